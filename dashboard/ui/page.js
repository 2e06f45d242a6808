// One showing of a view: its settings, the life of its requests, and the panels that load their replies.

import { ask, curl } from "../api.js";
import { fill, h } from "./dom.js";
import { copyable, failed, loading } from "./feedback.js";

/** @import { Call } from "../api.js" */
/** @import { Child } from "./dom.js" */
/** @typedef {<Reply>(call: Call) => Promise<Reply>} Ask */
/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {string} [about] How to read it.
 * @property {Child} [tools]
 * @property {string} [key] Names all that the panel depends on. If the next page has the same, it keeps the panel.
 */

/** @param {string} title @param {Child} about @param {Child} [tools] */
export function heading(title, about, tools) {
  return h("div", { class: "heading" }, h("div", {}, h("h1", {}, title), h("p", {}, about)), tools);
}

/** @param {Panel} panel @param {Child[]} content */
export function card({ title, about, tools }, ...content) {
  const text = h("div", {}, h("h2", {}, title), about && h("p", {}, about));
  const header = h("header", {}, text, tools && h("div", { class: "buttons" }, tools));
  return h("section", { class: "card", "aria-label": title }, header, ...content);
}

/** @param {string[]} lines */
export const curlLines = (lines) => h("details", { class: "curl" }, h("summary", {}, "curl"), lines.map(copyable));

export class Page {
  #controller = new AbortController();
  /** @type {Map<string, HTMLElement>} */
  #loaded = new Map();
  #inherited;

  /** @param {Record<string, string>} settings @param {Health} health @param {Page} [previous] */
  constructor(settings, health, previous) {
    this.settings = settings;
    this.health = health;
    this.signal = this.#controller.signal;
    this.#inherited = previous ? previous.#loaded : this.#loaded;
  }

  /** Drops the requests that are under way, which stops the server's work on them. */
  leave() {
    this.#controller.abort();
  }

  /** @type {Ask} */
  ask = (call) => ask(call, this.signal);

  /** A card with loading and error states, and the curl lines of its first requests.
   * @param {Panel} panel @param {(ask: Ask) => Promise<Child>} load */
  panel(panel, load) {
    const kept = panel.key && this.#inherited.get(panel.key);
    if (panel.key && kept) {
      this.#loaded.set(panel.key, kept);
      return kept;
    }
    const body = h("div", { class: "body" });
    const footer = h("footer");
    const element = card(panel, body, footer);
    const run = async () => {
      /** @type {Call[]} */
      const calls = [];
      fill(body, loading());
      try {
        const content = await load((call) => {
          calls.push(call);
          return this.ask(call);
        });
        fill(body, content);
        if (panel.key) this.#loaded.set(panel.key, element);
      } catch (error) {
        if (!this.signal.aborted) fill(body, failed(error, run));
      }
      fill(footer, calls.length > 0 && curlLines(calls.slice(0, 2).map((call) => curl(call))));
    };
    run();
    return element;
  }
}
