// Who comes first, and how long that takes.

import { chart, label, titled } from "../../charts/chart.js";
import { colour } from "../../charts/palette.js";
import { h } from "../../ui/dom.js";
import { warnings } from "../../ui/feedback.js";
import { number, twin } from "../../ui/numbers.js";
import { figures, table } from "../../ui/table.js";
import { brief } from "../../ui/words.js";

/** @import { Page } from "../../ui/page.js" */
/** @import { Question } from "./question.js" */

const PERCENTS = Array.from({ length: 99 }, (_, at) => at + 1);
/** The chart shows the likeliest winners; the table has all. */
const BARS = 8;

/** @param {Wait} wait @param {number} at */
function chance({ first, log10_first }, at) {
  const share = first[at];
  if (share !== null && share >= 0.9995 && share < 1 - 1e-12) return "over 99.9%";
  return share !== null && (share === 0 || share >= 0.001) ? `${number(share * 100)}%` : number(share, log10_first[at]);
}

/** @param {Wait} wait */
function winners(wait) {
  const places = wait.words.map((_, at) => at).sort((a, b) => (wait.first[b] ?? 0) - (wait.first[a] ?? 0));
  const shown = places.slice(0, BARS);
  const rows = shown.map((_, row) => row);
  const trace = {
    type: "bar",
    orientation: "h",
    x: shown.map((at) => wait.first[at] ?? 0),
    y: rows,
    marker: { color: colour("series") },
    hovertext: shown.map((at) => chance(wait, at)),
    hoverinfo: "text",
  };
  const ticktext = shown.map((at) => `${label(brief(wait.words[at]))} `);
  const layout = {
    xaxis: { range: [0, 1.02], tickformat: ".0%" },
    yaxis: { tickvals: rows, ticktext, autorange: "reversed", showgrid: false },
  };
  return chart("Each word's chance to come first", [trace], layout, 80 + 40 * shown.length);
}

/** @param {Page} page @param {Question} question */
export function race(page, question) {
  const about = "Letters are drawn until one of the words appears. Words that end together both count.";
  return page.panel({ title: "Who comes first", about }, async (ask) => {
    /** @type {Wait} */
    const wait = await ask(question.call("/waiting-time"));
    /** @param {string} _ @param {number} at */
    const mean = (_, at) => number(wait.mean_given_first[at], wait.log10_mean_given_first[at]);
    const list = table(wait.words, [
      { title: "Word", cell: (word) => h("span", { class: "word" }, brief(word)) },
      { title: "Comes first", numeric: true, cell: (_, at) => chance(wait, at) },
      { title: "Mean wait if it does", numeric: true, cell: mean },
    ]);
    return [warnings(wait.warnings), winners(wait), list];
  });
}

/** @param {Page} page @param {Question} question */
export function waitingCurve(page, question) {
  return page.panel({ title: "Waiting time", about: "The chance that one of the words has appeared." }, async (ask) => {
    /** @type {Wait} */
    const wait = await ask(question.call("/waiting-time", { quantiles: PERCENTS.map((percent) => percent / 100) }));
    /** @param {number} percent */
    const letters = (percent) => number(wait.quantiles[percent - 1], wait.log10_quantiles[percent - 1]);
    // A long word's wait does not fit a double, so the axis then counts in a power of ten.
    const middle = Math.floor(wait.log10_quantiles[49] ?? 0);
    const unit = middle >= 12 ? middle : 0;
    const x = unit ? wait.log10_quantiles.map((log10) => 10 ** ((log10 ?? 0) - unit)) : wait.quantiles;
    const trace = {
      type: "scatter",
      mode: "lines",
      x: [0, ...x],
      y: [0, ...PERCENTS.map((percent) => percent / 100)],
      line: { color: colour("series"), width: 2.5, shape: middle < 2 ? "hv" : "linear" },
      hovertext: ["", ...PERCENTS.map((percent) => `at least ${percent}% within ${letters(percent)} letters`)],
      hoverinfo: "text",
    };
    const layout = {
      xaxis: titled(unit ? `Letters drawn, in units of ${number(null, unit)}` : "Letters drawn"),
      yaxis: { range: [0, 1.02], tickformat: ".0%" },
    };
    return [
      chart("The chance that a word has appeared, by the number of letters drawn", [trace], layout, 240),
      figures([
        ["Mean wait", twin(wait, "mean")],
        ["Median", letters(50)],
        ["95% within", letters(95)],
      ]),
    ];
  });
}
