// A scatter plot of words around the line y = x, with the flagged ones marked by shape and colour.

import { label } from "./chart.js";
import { colour } from "./palette.js";

/** @typedef {{x: number, y: number, name: string, details: string, href: string, flag: number}} Dot
 * `flag` is 1 or −1 for a flagged word above or below the line, and otherwise 0. */

/** @typedef {[number, number]} Range */

const NARROWEST = 0.5;
const NAMED = 8;

/** The words that the server has binned. @param {Histogram} histogram @param {(edge: number) => number} place */
function shading({ x_edges, y_edges, counts }, place) {
  return {
    type: "heatmap",
    x: x_edges.map(place),
    y: y_edges.map(place),
    z: counts.map((row) => row.map((count) => (count ? Math.log10(count) : null))),
    colorscale: [
      [0, colour("line")],
      [1, colour("muted")],
    ],
    showscale: false,
    // With no gap at all, plotly.js sets a style attribute, which the policy forbids.
    xgap: 0.01,
    hoverinfo: "skip",
  };
}

/** @param {number[]} places @returns {Range} */
function rangeOf(places) {
  const [low, high] = [Math.min(...places), Math.max(...places)];
  const margin = Math.max((high - low) * 0.06, (NARROWEST - (high - low)) / 2);
  return [low - margin, high + margin];
}

/** Labels for the flagged words farthest from the line, as far as they do not run into each other.
 * @param {Dot[]} dots @param {(value: number) => number} place @param {Range} xRange @param {Range} yRange */
function names(dots, place, xRange, yRange) {
  const [width, height] = [xRange[1] - xRange[0], yRange[1] - yRange[0]];
  const flagged = dots.filter(({ flag }) => flag).map((dot) => ({ ...dot, x: place(dot.x), y: place(dot.y) }));
  flagged.sort((a, b) => Math.abs(b.y - b.x) - Math.abs(a.y - a.x));
  /** @type {Dot[]} */
  const named = [];
  for (const dot of flagged.slice(0, NAMED)) {
    const isNear = (/** @type {Dot} */ other) =>
      Math.abs(other.x - dot.x) < width / 5 && Math.abs(other.y - dot.y) < height / 25;
    if (!named.some(isNear)) named.push(dot);
  }
  const font = { size: 11, color: colour("text") };
  return named.map(({ x, y, name, flag }) => {
    const share = (x - xRange[0]) / width;
    // Away from the line, unless that is over the edge.
    const isRight = share < 0.2 || (flag < 0 && share < 0.85);
    return {
      x,
      y,
      text: label(name),
      font,
      bgcolor: colour("veil"),
      borderpad: 0,
      showarrow: false,
      xanchor: isRight ? "left" : "right",
      xshift: isRight ? 4 : -4,
    };
  });
}

/**
 * @param {Dot[]} dots @param {Histogram | null} histogram
 * @param {[string, string]} names Of the words above the line, and below it.
 * @param {(value: number) => number} place Where a value lies on either axis.
 */
export function cloud(dots, histogram, [above, below], place) {
  const xRange = rangeOf([...dots.map(({ x }) => x), ...(histogram?.x_edges ?? [])].map(place));
  const yRange = rangeOf([...dots.map(({ y }) => y), ...(histogram?.y_edges ?? [])].map(place));
  const ends = [Math.min(xRange[0], yRange[0]), Math.max(xRange[1], yRange[1])];
  /** @param {number} flag @param {string} name @param {object} marker */
  const group = (flag, name, marker) => {
    const members = dots.filter((dot) => dot.flag === flag);
    return {
      type: "scatter",
      mode: "markers",
      name,
      marker,
      x: members.map(({ x }) => place(x)),
      y: members.map(({ y }) => place(y)),
      text: members.map((dot) => `${label(dot.name)}<br>${dot.details}`),
      customdata: members.map((dot) => dot.href),
      hoverinfo: "text",
    };
  };
  const size = dots.length > 500 ? 7 : 10;
  const line = { color: colour("muted"), width: 1, dash: "dot" };
  const traces = [
    ...(histogram ? [shading(histogram, place)] : []),
    group(0, "Not flagged", { color: colour("faint"), size: size - 3 }),
    group(1, above, { color: colour("over-mark"), symbol: "triangle-up", size }),
    group(-1, below, { color: colour("under-mark"), symbol: "triangle-down", size }),
    { type: "scatter", mode: "lines", x: ends, y: ends, line, hoverinfo: "skip", showlegend: false },
  ];
  return { traces, xRange, yRange, annotations: names(dots, place, xRange, yRange) };
}
