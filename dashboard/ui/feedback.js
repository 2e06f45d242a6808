// Loading, empty and error states, and buttons that report how their work went.

import { h, part } from "./dom.js";

/** @import { Child } from "./dom.js" */

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

export const loading = () => h("div", { class: "state loading", role: "status" }, "Working…");

/** @param {string} title @param {Child[]} advice */
export const empty = (title, ...advice) => h("div", { class: "state" }, h("strong", {}, title), ...advice);

/** @param {unknown} error @param {() => void} retry */
export function failed(error, retry) {
  const again = h("button", { type: "button", onclick: retry }, "Try again");
  const cause = h("p", {}, messageOf(error));
  return h("div", { class: "state error", role: "alert" }, h("strong", {}, "No answer"), cause, again);
}

/** @param {string[]} texts */
export const warnings = (texts) => texts.map((text) => h("p", { class: "warning" }, text));

/** @param {Child[]} text */
export const note = (...text) => h("p", { class: "note" }, ...text);

/** A message that stays until it is dismissed. @param {unknown} error */
export function toast(error) {
  const close = h("button", { type: "button", class: "quiet", onclick: () => message.remove() }, "Dismiss");
  const message = h("div", { class: "toast" }, h("span", {}, messageOf(error)), close);
  part("#toasts").replaceChildren(message);
}

/** A button that is busy while its work runs.
 * @param {string} label @param {() => unknown} work @param {Record<string, unknown>} [attributes] */
export function action(label, work, attributes = {}) {
  const onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    try {
      await work();
    } catch (error) {
      toast(error);
    }
    button.ariaBusy = null;
  };
  const button = h("button", { type: "button", onclick, ...attributes }, label);
  return button;
}

/** Text to take elsewhere. @param {string} text */
export function copyable(text) {
  const block = h("pre", { tabindex: 0 }, text);
  const copy = action("Copy", async () => {
    getSelection()?.selectAllChildren(block);
    // Only a secure page has a clipboard, and a lab's server often speaks plain HTTP.
    if (!navigator.clipboard) return toast("The text is selected: copy it with the keyboard.");
    await navigator.clipboard.writeText(text);
    copy.textContent = "Copied";
  });
  return h("div", { class: "copyable" }, block, copy);
}
