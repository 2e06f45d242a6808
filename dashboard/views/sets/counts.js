// How the words' counts vary, each and in total.

import { chart, titled } from "../../charts/chart.js";
import { colour, tint } from "../../charts/palette.js";
import { h } from "../../ui/dom.js";
import { note, warnings } from "../../ui/feedback.js";
import { number, twin, whole } from "../../ui/numbers.js";
import { figures, table } from "../../ui/table.js";
import { brief } from "../../ui/words.js";

/** @import { Page } from "../../ui/page.js" */
/** @import { Column } from "../../ui/table.js" */
/** @import { Question } from "./question.js" */

/** The server's bound on `max_count`. */
const MOST_COUNTS = 200_000;
const MOST_COLUMNS = 24;
const MOST_POINTS = 400;

/** @param {Maybe[]} values */
const sum = (values) => values.reduce((/** @type {number} */ total, value) => total + (value ?? 0), 0);

/** @param {Moments} moments @param {number} row @param {number} column */
function covarianceCell({ covariance, log10_covariance: logs, covariance_sign }, row, column) {
  const sign = covariance_sign?.[row][column] ?? Math.sign(covariance[row][column] ?? 0);
  const text = number(covariance[row][column], logs[row][column], sign < 0);
  if (row === column) return h("span", { class: "cell strong" }, text);
  const correlation =
    sign * 10 ** ((logs[row][column] ?? 0) - ((logs[row][row] ?? 0) + (logs[column][column] ?? 0)) / 2);
  return tint(h("span", { class: "cell", title: `Correlation ${number(correlation)}` }, text), correlation, 1);
}

/** @param {Page} page @param {Question} question */
export function covariances(page, question) {
  const about = "Orange counts rise together; blue ones compete for letters.";
  return page.panel({ title: "Means and covariances", about }, async (ask) => {
    /** @type {Moments} */
    const moments = await ask(question.call("/moments", { length: question.length }));
    const { words, mean, log10_mean, observed, joint_test } = moments;
    /** @type {Column<string>[]} */
    const seen = observed ? [{ title: "Seen", numeric: true, cell: (_, at) => whole(observed[at]) }] : [];
    /** @type {Column<string>[]} */
    const matrix = words.slice(0, MOST_COLUMNS).map((word, column) => ({
      title: brief(word),
      numeric: true,
      cell: (_, at) => covarianceCell(moments, at, column),
    }));
    return [
      warnings(moments.warnings),
      table(words, [
        { title: "Word", cell: (word) => h("span", { class: "word" }, brief(word)) },
        ...seen,
        { title: "Mean", numeric: true, cell: (_, at) => number(mean[at], log10_mean[at]) },
        ...matrix,
      ]),
      words.length > MOST_COLUMNS && note(`The first ${MOST_COLUMNS} columns are shown.`),
      joint_test && note(`The counts taken together have a p-value of ${twin(joint_test, "p_value")} (chi-squared).`),
    ];
  });
}

/** @param {Distribution} law @param {number} from The least count worth showing, unless fewer were observed. */
function lawChart({ probabilities, log10_probabilities, observed }, from) {
  const step = Math.ceil((probabilities.length - from) / MOST_POINTS);
  const counts = probabilities.map((_, count) => count).filter((count) => count >= from && (count - from) % step === 0);
  const shade = colour("series");
  const area = { type: "scatter", mode: "lines", fill: "tozeroy", line: { color: shade, width: 2 } };
  const trace = {
    ...(counts.length > 120 ? area : { type: "bar", marker: { color: shade } }),
    x: counts,
    y: counts.map((count) => probabilities[count] ?? 0),
    hovertext: counts.map((count) => `${whole(count)}: ${number(probabilities[count], log10_probabilities[count])}`),
    hoverinfo: "text",
  };
  const layout = { bargap: 0.1, xaxis: { ...titled("Total count"), showgrid: false }, yaxis: titled("Probability") };
  if (observed === undefined) return chart("The distribution of the total count", [trace], layout, 260);
  const color = colour("over");
  const [first, last] = [Math.min(from, observed), Math.max(probabilities.length - 1, observed)];
  const margin = Math.max(1, (last - first) * 0.06);
  const marked = {
    ...layout,
    xaxis: { ...layout.xaxis, range: [first - margin, last + margin] },
    shapes: [{ type: "line", x0: observed, x1: observed, yref: "paper", y0: 0, y1: 1, line: { color, width: 2 } }],
    annotations: [
      { x: observed, yref: "paper", y: 1, yanchor: "bottom", text: "Seen", showarrow: false, font: { color } },
    ],
  };
  return chart(`The distribution of the total count, of which ${observed} was seen`, [trace], marked, 260);
}

/** @param {Page} page @param {Question} question */
export function distribution(page, question) {
  const about = "The exact chance of each total, with all the words counted together.";
  return page.panel({ title: "Distribution of the count", about }, async (ask) => {
    const { length, onGenome } = question;
    /** @type {Moments} */
    const moments = await page.ask(question.call("/moments", { length }));
    const mean = sum(moments.mean);
    const deviation = Math.sqrt(Math.max(0, sum(moments.covariance.flat())));
    const max_count = Math.ceil(mean + 5 * deviation + 3);
    if (max_count > MOST_COUNTS) {
      const expected = `The total is ${number(mean)} on average, with a standard deviation of ${number(deviation)}.`;
      return note(`${expected} Its exact distribution is given only up to a count of ${whole(MOST_COUNTS)}.`);
    }
    const observed = !onGenome && page.settings.observed ? Number(page.settings.observed) : undefined;
    /** @type {Distribution} */
    const law = await ask(question.call("/distribution", { length, observed, max_count }));
    const tails =
      law.observed !== undefined &&
      figures([
        ["Seen", whole(law.observed)],
        ["Chance of at least that", twin(law, "p_at_least")],
        ["Chance of at most that", twin(law, "p_at_most")],
      ]);
    return [lawChart(law, Math.max(0, Math.floor(mean - 5 * deviation - 3))), tails];
  });
}
