// The generating function, set as a fraction.

import { h } from "../../ui/dom.js";
import { copyable, note } from "../../ui/feedback.js";
import { number, whole } from "../../ui/numbers.js";
import { brief } from "../../ui/words.js";

const MOST_TERMS = 30;
/** A longer fraction is shown rounded. */
const LONGEST_EXACT = 15;

/** @param {string} digits A whole number, which may be far beyond a double. */
const log10Of = (digits) => Math.log10(Number(`0.${digits.slice(0, 17)}`)) + digits.length;

/** @param {string} fraction Without a sign. */
function coefficient(fraction) {
  if (fraction.length <= LONGEST_EXACT) return fraction.includes("/") ? `(${fraction})` : fraction;
  const [above, below = "1"] = fraction.split("/");
  const log10 = log10Of(above) - log10Of(below);
  return number(Math.abs(log10) < 300 ? 10 ** log10 : null, log10);
}

/** @param {string} name Such as `z` or `x12`. @param {number} [power] */
const variable = (name, power = 1) =>
  h("span", {}, h("i", {}, name[0]), name.length > 1 && h("sub", {}, name.slice(1)), power > 1 && h("sup", {}, power));

/** @param {Term[]} terms @param {string[]} variables */
function polynomial(terms, variables) {
  const shown = terms.slice(0, MOST_TERMS).map((term, at) => {
    const size = term.coefficient.replace("-", "");
    const sign = size === term.coefficient ? (at > 0 ? "+ " : "") : "− ";
    const factors = term.powers.flatMap((power, place) => (power > 0 ? [variable(variables[place], power)] : []));
    return h(
      "span",
      { class: "term" },
      sign,
      (size !== "1" || factors.length === 0) && `${coefficient(size)} `,
      factors,
    );
  });
  const rest = terms.length - shown.length;
  return h("div", {}, shown, rest > 0 && h("span", { class: "term" }, `+ … (${whole(rest)} more)`));
}

/** @param {import("../../ui/page.js").Page} page @param {import("./question.js").Question} question */
export function generatingFunction(page, question) {
  const about = "Each coefficient of its series is the chance of given counts in a text of a given length.";
  return page.panel({ title: "Generating function", about }, async (ask) => {
    const extras = { correlations: false, right_extensions: false, cluster_function: false, languages: false };
    /** @type {GeneratingFunction} */
    const { words, variables, numerator, denominator, text, latex } = await ask(
      question.call("/generating-function", extras),
    );
    const fraction = h(
      "div",
      { class: "fraction" },
      polynomial(numerator, variables),
      polynomial(denominator, variables),
    );
    const meanings = words.map((word, at) => [", ", variable(variables[at + 1]), ` counts ${brief(word)}`]);
    const isRounded = [...numerator, ...denominator].some((term) => term.coefficient.length > LONGEST_EXACT);
    return [
      h("div", { class: "formula" }, h("span", {}, h("i", {}, "F"), " ="), fraction),
      note(
        variable("z"),
        " counts letters",
        meanings,
        ".",
        isRounded && " Long fractions are rounded here, and exact below.",
      ),
      h("details", {}, h("summary", {}, "As text for SymPy"), copyable(text)),
      h("details", {}, h("summary", {}, "As LaTeX"), copyable(latex)),
    ];
  });
}
