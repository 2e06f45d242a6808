// The server's key. It is kept for this tab only, and never put in an address.

import { confirm } from "./dialog.js";
import { h } from "./dom.js";

const NAME = "oddmer-key";
/** Requests that are refused together share one prompt. @type {Promise<boolean> | null} */
let prompt = null;

/** @returns {{Authorization?: string}} */
export function authorization() {
  const key = sessionStorage.getItem(NAME);
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/** Resolves to whether a key was given. @param {boolean} wasWrong */
export function askForKey(wasWrong) {
  prompt ??= show(wasWrong).finally(() => (prompt = null));
  return prompt;
}

/** @param {boolean} wasWrong */
async function show(wasWrong) {
  // A header cannot hold other characters.
  const input = h("input", { type: "password", required: true, pattern: "[ -~]+", autocomplete: "current-password" });
  const given = await confirm(
    "This server needs a key",
    "Use this key",
    h("p", {}, "Whoever runs the server has it. It is kept until you close this tab."),
    wasWrong && h("p", { class: "warning", role: "alert" }, "The server refused the last key."),
    h("label", { class: "field" }, h("span", {}, "Key"), input),
  );
  if (given) sessionStorage.setItem(NAME, input.value.trim());
  return given;
}
