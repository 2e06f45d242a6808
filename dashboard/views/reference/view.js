// The routes, as the server's OpenAPI document describes them.

import { curl } from "../../api.js";
import { href } from "../../route.js";
import { h } from "../../ui/dom.js";
import { copyable } from "../../ui/feedback.js";
import { card, heading } from "../../ui/page.js";
import { Schemas, prose } from "./schema.js";

/** @import { Field, Schema } from "./schema.js" */
/** @typedef {{description?: string, content?: Record<string, {schema?: Schema, example?: unknown}>}} Body */
/**
 * @typedef {object} Operation
 * @property {string} [summary]
 * @property {string} [description]
 * @property {string[]} [tags]
 * @property {(Field & {in: string, example?: unknown})[]} [parameters]
 * @property {Body} [requestBody]
 * @property {Record<string, Body>} responses
 */
/** @typedef {Operation & {method: string, path: string}} Route */
/**
 * @typedef {object} OpenApi
 * @property {{description?: string, version: string}} info
 * @property {Record<string, Record<string, Operation>>} paths
 * @property {{schemas: Record<string, Schema>}} components
 */

const JSON_TYPE = "application/json";

/** @param {Route} route @param {Schemas} schemas */
function example({ method, path, parameters = [], requestBody }, schemas) {
  /** @param {string} _ @param {string} name */
  const sample = (_, name) => String(parameters.find((given) => given.name === name)?.example ?? name.toUpperCase());
  const needed = parameters.filter((given) => given.in === "query" && given.required);
  const query = Object.fromEntries(needed.map(({ name }) => [name, sample("", name)]));
  const call = { method: method.toUpperCase(), path: path.replace(/\{(\w+)\}/g, sample), query };
  const { [JSON_TYPE]: json, "multipart/form-data": form } = requestBody?.content ?? {};
  if (!json) return curl(call, requestBody && (form ? "-F file=@genome.fa.gz" : "-T genome.fa.gz"));
  const schema = schemas.resolve(json.schema ?? {});
  const body = json.example ?? schema.example ?? schema.examples?.[0];
  return body ? curl({ ...call, body }) : curl(call, `-H 'Content-Type: ${JSON_TYPE}' -d @request.json`);
}

/** @param {Route} route @param {Schemas} schemas */
function description(route, schemas) {
  /** @param {string} title @param {Field[]} fields @param {boolean} isInput */
  const section = (title, fields, isInput) => [h("h3", {}, title), fields.length > 0 && schemas.table(fields, isInput)];
  /** @param {Body | undefined} body */
  const fieldsOf = (body) => schemas.fieldsOf(body?.content?.[JSON_TYPE]?.schema ?? {});
  const { parameters = [], requestBody, responses } = route;
  const replies = Object.entries(responses).filter(([status]) => status.startsWith("2"));
  return h(
    "div",
    { class: "stack" },
    route.description && prose(route.description),
    copyable(example(route, schemas)),
    parameters.length > 0 && section("Parameters", parameters, true),
    requestBody && section(`Body: ${Object.keys(requestBody.content ?? {}).join(", ")}`, fieldsOf(requestBody), true),
    replies.map(([status, reply]) => section(`Reply ${status}: ${reply.description}`, fieldsOf(reply), false)),
  );
}

/** @param {Route} route @param {Schemas} schemas @param {string | undefined} wanted The route in the address. */
function operation(route, schemas, wanted) {
  const name = `${route.method} ${route.path}`;
  const verb = h("span", { class: `badge ${route.method}` }, route.method.toUpperCase());
  const summary = h("summary", {}, verb, h("code", {}, route.path), route.summary);
  const details = h("details", { class: "operation", open: name === wanted }, summary);
  details.addEventListener("toggle", () => details.append(description(route, schemas)), { once: true });
  summary.addEventListener("click", () =>
    history.replaceState(null, "", href("api", { route: details.open ? null : name })),
  );
  if (name === wanted) requestAnimationFrame(() => details.scrollIntoView());
  return details;
}

/** @param {import("../../ui/page.js").Page} page */
export async function reference(page) {
  /** @type {OpenApi} */
  const { info, paths, components } = await page.ask({ path: "/openapi.json" });
  const schemas = new Schemas(components.schemas);
  /** @type {Map<string, Route[]>} */
  const groups = new Map();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, details] of Object.entries(methods)) {
      const tag = (details.tags?.[0] ?? "Other").replace(/^./, (letter) => letter.toUpperCase());
      groups.set(tag, [...(groups.get(tag) ?? []), { ...details, method, path }]);
    }
  }
  const source = h("a", { class: "button", href: "openapi.json" }, "openapi.json");
  return [
    heading("API", `Every route of oddmer ${info.version}. The dashboard uses nothing else.`, source),
    info.description && h("section", { class: "card" }, prose(info.description)),
    ...[...groups].map(([title, routes]) =>
      card(
        { title },
        routes.map((route) => operation(route, schemas, page.settings.route)),
      ),
    ),
  ];
}
