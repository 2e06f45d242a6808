// JSON schemas from the OpenAPI document, as tables of fields.

import { h } from "../../ui/dom.js";
import { table } from "../../ui/table.js";

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string | string[]} [type]
 * @property {string} [description]
 * @property {unknown[]} [enum]
 * @property {unknown} [example]
 * @property {unknown[]} [examples]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {Schema[]} [allOf]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [anyOf]
 */
/** @typedef {{name: string, schema: Schema, description?: string, required?: boolean}} Field */

/** Paragraphs, with `code` in backticks. @param {string} [text] */
export function prose(text = "") {
  /** @param {string} paragraph */
  const spans = (paragraph) => paragraph.split("`").map((part, at) => (at % 2 ? h("code", {}, part) : part));
  return h(
    "div",
    { class: "prose" },
    text.split("\n\n").map((paragraph) => h("p", {}, spans(paragraph))),
  );
}

/** @param {Schema} schema */
const choicesOf = (schema) => (schema.oneOf ?? schema.anyOf ?? []).filter(({ type }) => type !== "null");

export class Schemas {
  #named;

  /** @param {Record<string, Schema>} named */
  constructor(named) {
    this.#named = named;
  }

  /** @param {Schema} schema @returns {Schema} */
  resolve(schema) {
    const choices = choicesOf(schema);
    if (choices.length === 1) return this.resolve(choices[0]);
    return schema.$ref ? this.resolve(this.#named[schema.$ref.split("/").at(-1) ?? ""] ?? {}) : schema;
  }

  /** @param {Schema} given @returns {string} */
  typeOf(given) {
    const schema = this.resolve(given);
    if (schema.enum) return schema.enum.filter((value) => value !== null).join(" | ");
    if (schema.items) return `list of ${this.typeOf(schema.items)}`;
    const choices = choicesOf(schema).map((choice) => this.typeOf(choice));
    return [...new Set(choices.length > 0 ? choices : [schema.type ?? "object"].flat())].join(" | ");
  }

  /** @param {Schema} given @returns {Field[]} */
  fieldsOf(given) {
    const schema = this.resolve(given);
    if (schema.items) return this.fieldsOf(schema.items);
    const own = Object.entries(schema.properties ?? {}).map(([name, field]) => ({
      name,
      schema: field,
      description: field.description ?? choicesOf(field)[0]?.description ?? this.resolve(field).description,
      required: schema.required?.includes(name),
    }));
    return [...[...(schema.allOf ?? []), ...choicesOf(schema)].flatMap((part) => this.fieldsOf(part)), ...own];
  }

  /** Inner fields are drawn when opened, as a schema may hold itself.
   * @param {Field[]} fields @param {boolean} isInput @returns {HTMLElement} */
  table(fields, isInput) {
    /** @param {Field} field */
    const meaning = ({ description, schema }) => {
      const inner = this.fieldsOf(schema);
      const details = h("details", {}, h("summary", {}, "Fields"));
      details.addEventListener("toggle", () => details.append(this.table(inner, isInput)), { once: true });
      return [prose(description), inner.length > 0 && details];
    };
    /** @param {Field} field */
    const name = (field) => [
      h("code", {}, field.name),
      isInput && field.required && h("span", { class: "badge" }, "required"),
    ];
    return table(fields, [
      { title: "Name", cell: name },
      { title: "Type", cell: (field) => h("span", { class: "note" }, this.typeOf(field.schema)) },
      { title: "Meaning", cell: meaning },
    ]);
  }
}
