// Tables, their pages, and rows of figures.

import { changed } from "../route.js";
import { h } from "./dom.js";
import { whole } from "./numbers.js";

/** @import { Child } from "./dom.js" */
/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row, at: number) => Child} cell
 * @property {boolean} [numeric]
 * @property {boolean} [minor] Left out on a narrow screen.
 * @property {string} [about]
 * @property {string} [href] Where a click on the title leads, to sort by it.
 * @property {"ascending" | "descending"} [sorted]
 */

/** @template Row @param {Row[]} rows @param {Column<Row>[]} columns */
export function table(rows, columns) {
  const styles = columns.map(({ numeric, minor }) =>
    [numeric && "numeric", minor && "minor"].filter(Boolean).join(" "),
  );
  /** @param {Column<Row>} column @param {number} place */
  const head = ({ title, about, href, sorted }, place) =>
    h(
      "th",
      { scope: "col", class: styles[place], title: about, "aria-sort": sorted },
      href ? h("a", { href, id: `sort-${title}` }, title) : title,
    );
  /** @param {Row} row @param {number} at */
  const line = (row, at) =>
    h(
      "tr",
      {},
      columns.map(({ cell }, place) => h("td", { class: styles[place] }, cell(row, at))),
    );
  const element = h("table", {}, h("thead", {}, h("tr", {}, columns.map(head))), h("tbody", {}, rows.map(line)));
  return h("div", { class: "scroll" }, element);
}

/** Links that change the setting `offset`. @param {number} offset @param {number} size @param {number} total */
export function pager(offset, size, total) {
  if (offset === 0 && total <= size) return null;
  /** @param {string} label @param {number} to @param {boolean} possible */
  const link = (label, to, possible) =>
    h("a", { class: "button", id: `page-${label}`, href: possible && changed({ offset: to || null }) }, label);
  const shown = offset < total ? `${whole(offset + 1)}–${whole(Math.min(offset + size, total))}` : "None";
  return h(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    h("span", {}, `${shown} of ${whole(total)}`),
    link("Previous", Math.max(0, Math.min(offset, total) - size), offset > 0),
    link("Next", offset + size, offset + size < total),
  );
}

/** @param {[string, Child][]} pairs A name and a value each. */
export function figures(pairs) {
  const items = pairs.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));
  return h("dl", { class: "figures" }, items);
}
