// A scatter plot of words around the line y = x, with the flagged ones marked by shape and colour.

import { label } from "./chart.js";
import { colour } from "./palette.js";

/** @import { Trace } from "./chart.js" */
/** @typedef {{x: number, y: number, name: string, details: string, href: string, flag: number}} Dot
 * `flag` is 1 or −1 for a flagged word above or below the line, and otherwise 0. */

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
    hoverinfo: "skip",
  };
}

/**
 * @param {Dot[]} dots @param {Histogram | null} histogram
 * @param {[string, string]} names Of the words above the line, and below it.
 * @param {(value: number) => number} place Where a value lies on either axis.
 * @returns {{traces: Trace[], range: [number, number]}}
 */
export function cloud(dots, histogram, [above, below], place) {
  const edges = histogram ? [...histogram.x_edges, ...histogram.y_edges] : [];
  const places = [...dots.flatMap(({ x, y }) => [x, y]), ...edges].map(place);
  const [low, high] = [Math.min(...places), Math.max(...places)];
  const margin = (high - low) * 0.05 || 0.5;
  /** @type {[number, number]} */
  const range = [low - margin, high + margin];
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
  const size = dots.length > 500 ? 6 : 9;
  const line = { color: colour("muted"), width: 1, dash: "dot" };
  const traces = [
    ...(histogram ? [shading(histogram, place)] : []),
    group(0, "Not flagged", { color: colour("faint"), size: size - 2 }),
    group(1, above, { color: colour("over-mark"), symbol: "triangle-up", size }),
    group(-1, below, { color: colour("under-mark"), symbol: "triangle-down", size }),
    { type: "scatter", mode: "lines", x: range, y: range, line, hoverinfo: "skip", showlegend: false },
  ];
  return { traces, range };
}
