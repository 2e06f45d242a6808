// Colours for charts, read from the style sheet. Blue and orange stay apart with every common colour blindness.

import { h } from "../ui/dom.js";
import { number } from "../ui/numbers.js";

/** A custom property of theme.css, as `rgb(...)` in the present theme. @param {string} name */
export function colour(name) {
  const probe = document.body.appendChild(h("span"));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

/** From avoided through expected to favoured. @returns {[number, string][]} */
export const diverging = () => [
  [0, colour("under-fill")],
  [0.5, colour("neutral-fill")],
  [1, colour("over-fill")],
];

/** The size of score that gets the full colour. It is at least 4, so that noise stays pale. @param {Maybe[]} scores */
export const fullScale = (scores) =>
  scores.reduce((/** @type {number} */ most, z) => (z && Number.isFinite(z) ? Math.max(most, Math.abs(z)) : most), 4);

/** Colours an element as `diverging` would. @param {HTMLElement} element @param {Maybe} z @param {number} scale */
export function tint(element, z, scale) {
  const share = Math.min(1, Math.abs(z ?? 0) / scale) * 100;
  element.style.background = `color-mix(in srgb, var(--${(z ?? 0) < 0 ? "under" : "over"}-fill) ${share}%, var(--neutral-fill))`;
  return element;
}

/** The legend of `diverging`. The one of plotly.js sets style attributes, which the policy forbids.
 * @param {number} scale */
export function scaleKey(scale) {
  const size = number(Math.round(scale));
  return h("div", { class: "scale note" }, `Too rare, z −${size}`, h("span"), `+${size}, too frequent`);
}
