// Forms whose fields are the settings of the view.

import { changed, go } from "../route.js";
import { h } from "./dom.js";

/** @import { Child } from "./dom.js" */

/** @param {string} label @param {string} hint What it means, in one line. @param {Child[]} controls */
export function field(label, hint, ...controls) {
  return h("label", { class: "field" }, h("span", {}, label), h("div", {}, ...controls), hint && h("small", {}, hint));
}

/** A value that no option has, as from an edited address, becomes one.
 * @param {string} name @param {string} value @param {string[][]} options A value and its label each. */
export function select(name, value, options) {
  const all = options.some(([option]) => option === value) ? options : [...options, [value]];
  const items = all.map(([option, label]) =>
    h("option", { value: option, selected: option === value }, label ?? option),
  );
  return h("select", { name, id: `field-${name}` }, items);
}

/** @param {string} name @param {string | undefined} value @param {Record<string, unknown>} [attributes] */
export function input(name, value, attributes = {}) {
  return h("input", { name, id: `field-${name}`, value, autocomplete: "off", spellcheck: "false", ...attributes });
}

/** @param {string} name @param {string | undefined} value @param {Record<string, unknown>} [attributes] */
export function textarea(name, value, attributes = {}) {
  return h("textarea", { name, id: `field-${name}`, rows: 2, spellcheck: "false", ...attributes }, value);
}

/** @param {HTMLFormElement} form */
export const valuesOf = (form) =>
  Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));

/**
 * A choice from a list applies at once; what is typed applies on Enter or by the button.
 * @param {Child} fields
 * @param {{button?: string, class?: string, resets?: string[]}} [options] `resets` names settings that a change voids.
 */
export function settingsForm(fields, { button, class: style = "card controls", resets = [] } = {}) {
  const apply = () => {
    const voided = Object.fromEntries(["offset", ...resets].map((name) => [name, null]));
    go(changed({ ...voided, ...valuesOf(form) }));
  };
  const submit = button && h("button", { class: "primary", id: "apply" }, button);
  const form = h("form", { class: style }, fields, submit);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    apply();
  });
  form.addEventListener("change", ({ target }) => {
    if ((target instanceof HTMLSelectElement || !button) && form.checkValidity()) apply();
  });
  return form;
}
