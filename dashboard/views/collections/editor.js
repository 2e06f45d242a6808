// Makes, changes and deletes collections.

import { ask } from "../../api.js";
import { go, href } from "../../route.js";
import { confirm } from "../../ui/dialog.js";
import { h } from "../../ui/dom.js";
import { action, toast } from "../../ui/feedback.js";
import { field, input } from "../../ui/form.js";
import { card } from "../../ui/page.js";
import { ID_RULE } from "../genomes/drop.js";

/** @typedef {{id: string, indexes: string[]}} Collection */

/** @param {string} id */
export const collectionPath = (id) => `/collection/${encodeURIComponent(id)}`;

/** @param {string} id */
export function deleteButton(id) {
  return action("Delete", async () => {
    if (!(await confirm(`Delete the collection ${id}?`, "Delete", h("p", {}, "Its genomes stay.")))) return;
    await ask({ method: "DELETE", path: collectionPath(id) });
    go(href("collections"));
  });
}

/** @param {Genome[]} genomes @param {string[]} taken The names in use. @param {Collection} [collection] */
export function editor(genomes, taken, collection) {
  const name = input("name", collection?.id, { ...ID_RULE, required: true, readonly: Boolean(collection) });
  const members = new Set(collection?.indexes);
  const boxes = genomes.map(({ id }) => h("input", { type: "checkbox", value: id, checked: members.has(id) }));
  const choices = h(
    "div",
    { class: "choices" },
    boxes.map((box) => h("label", {}, box, box.value)),
  );
  const save = async () => {
    const indexes = boxes.filter((box) => box.checked).map((box) => box.value);
    if (indexes.length === 0) throw new Error("Tick at least one genome.");
    if (!collection && taken.includes(name.value)) throw new Error(`There is a collection ${name.value} already.`);
    await ask({ method: "PUT", path: collectionPath(name.value), body: { indexes } });
    go(href("collections", { collection: name.value }));
  };
  /** @param {boolean} checked */
  const tickAll = (checked) => () => boxes.forEach((box) => (box.checked = checked));
  const buttons = [
    h("button", { class: "primary" }, "Save"),
    action("All", tickAll(true)),
    action("None", tickAll(false)),
  ];
  const form = h(
    "form",
    { class: "stack" },
    field("Name", ID_RULE.title, name),
    h("fieldset", { class: "field" }, h("legend", {}, "Genomes"), choices),
    h("div", { class: "buttons" }, buttons),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    save().catch(toast);
  });
  const about = "A collection is a named set of genomes. An upload can also fill one, through its options.";
  return card({ title: collection ? `Change ${collection.id}` : "New collection", about }, form);
}
