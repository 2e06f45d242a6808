// Modal questions.

import { h } from "./dom.js";

/** @param {string} title @param {string} verb The label of the button that agrees.
 * @param {import("./dom.js").Child[]} content @returns {Promise<boolean>} */
export function confirm(title, verb, ...content) {
  const cancel = h("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const buttons = h("div", { class: "buttons" }, cancel, h("button", { class: "primary", value: "yes" }, verb));
  const form = h("form", { method: "dialog" }, h("h2", {}, title), ...content, buttons);
  const dialog = h("dialog", { "aria-label": title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
