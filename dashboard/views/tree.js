// A walk down the suffix tree.

import { indexPath } from "../api.js";
import { chart, label } from "../charts/chart.js";
import { colour, diverging, fullScale, scaleKey } from "../charts/palette.js";
import { href } from "../route.js";
import { h } from "../ui/dom.js";
import { note } from "../ui/feedback.js";
import { field, input, settingsForm } from "../ui/form.js";
import { genomePicker, withGenome } from "../ui/genome.js";
import { plural, twin, whole, zText, zValue } from "../ui/numbers.js";
import { heading } from "../ui/page.js";
import { figures, table } from "../ui/table.js";
import { countOf, inPath, score, shorten, spell, wordHref, wordLink, wordOf } from "../ui/words.js";

/** @import { Ask } from "../ui/page.js" */
/** @typedef {{branch: Branch, way: Spelled, id: string, parent: string}} Box `way` is a word that leads to it. */

/** A level is opened only if that takes no more requests than this. */
const MOST_OPENED = 20;
const LEVELS = 3;
const CRUMBS = 12;

/** @param {Spelled} spelled */
const hexOf = ({ word, word_hex = "" }) =>
  word === undefined
    ? word_hex
    : [...new TextEncoder().encode(word)].map((byte) => byte.toString(16).padStart(2, "0")).join("");

/** @param {Spelled} spelled @param {Genome} genome */
const treeHref = ({ word, word_hex }, genome) => href("tree", { index: genome.id, word, word_hex });

/** The word that leads to a child. Null below a node whose word is cut, as the letters in between are unknown.
 * @param {TreeNode} node @param {Branch} child @returns {Spelled | null} */
function wayTo(node, child) {
  if (node.word_cut) return null;
  if (node.word !== undefined && child.letter !== undefined) return { word: node.word + child.letter };
  return { word_hex: hexOf(node) + hexOf({ word: child.letter, word_hex: child.letter_hex }) };
}

/** @param {Ask} ask @param {Genome} genome @param {Spelled | null} way @returns {Promise<TreeNode>} */
const nodeAt = (ask, genome, way) => ask({ path: indexPath(genome.id, way ? `/node/${inPath(way)}` : "/node") });

/** The descendants of a node, a few levels down. @param {Ask} ask @param {Genome} genome @param {TreeNode} top */
async function descend(ask, genome, top) {
  /** @type {Box[]} */
  const boxes = [];
  let level = [{ node: top, id: "top" }];
  for (let depth = 1; level.length > 0; depth++) {
    const below = level.flatMap(({ node, id }) =>
      node.children.map((branch, at) => ({ branch, way: wayTo(node, branch) ?? node, id: `${id}-${at}`, parent: id })),
    );
    boxes.push(...below);
    // The words "." and ".." cannot be put in a path.
    const inner = below.filter(
      ({ branch, way }) => !branch.leaf && !branch.word_cut && !/^\.\.?$/.test(way.word ?? ""),
    );
    const opened = depth < LEVELS && inner.length <= MOST_OPENED ? inner : [];
    level = await Promise.all(opened.map(async ({ way, id }) => ({ node: await nodeAt(ask, genome, way), id })));
  }
  return boxes;
}

/** @param {TreeNode} top @param {Box[]} below @param {Genome} genome */
function icicle(top, below, genome) {
  const boxes = [{ branch: top, way: top, id: "top", parent: "" }, ...below];
  const scores = boxes.map(({ branch }) => zValue(branch));
  const scale = fullScale(scores);
  const names = boxes.map(({ branch }) => (branch.length === 0 ? "All words" : label(shorten(spell(branch), 14))));
  const trace = {
    type: "icicle",
    ids: boxes.map(({ id }) => id),
    parents: boxes.map(({ parent }) => parent),
    labels: names,
    values: boxes.map(({ branch }) => branch.count),
    customdata: boxes.map(({ way }) => treeHref(way, genome)),
    hovertext: boxes.map(({ branch }, at) => `${names[at]}<br>seen ${whole(branch.count)}<br>z ${zText(branch)}`),
    hoverinfo: "text",
    branchvalues: "total",
    sort: false,
    tiling: { orientation: "v" },
    pathbar: { visible: false },
    leaf: { opacity: 1 },
    textposition: "middle center",
    textfont: { color: colour("text"), size: 14 },
    marker: {
      colors: scores.map((z) => Math.max(-scale, Math.min(scale, z ?? 0))),
      colorscale: diverging(),
      cmin: -scale,
      cmax: scale,
      line: { color: colour("surface"), width: 1 },
      showscale: false,
    },
  };
  const layout = { margin: { l: 0, r: 0, t: 4, b: 4 }, uniformtext: { minsize: 11, mode: "hide" } };
  const description = "The node and those below it. The table that follows lists its children.";
  return [chart(description, [trace], layout, 320), scaleKey(scale)];
}

/** Links to the prefixes of the node's word, or the last of them. @param {TreeNode} node @param {Genome} genome */
function crumbs(node, genome) {
  const letters = node.word === undefined ? (node.word_hex?.match(/../g) ?? []) : [...node.word];
  /** @param {string[]} part @returns {Spelled} */
  const joined = (part) => (node.word === undefined ? { word_hex: part.join("") } : { word: part.join("") });
  const from = Math.max(0, letters.length - CRUMBS);
  const links = letters
    .slice(from)
    .map((letter, at) => wordLink(joined([letter]), treeHref(joined(letters.slice(0, from + at + 1)), genome)));
  const root = h("a", { href: treeHref({}, genome) }, "Root");
  return h("nav", { class: "crumbs", "aria-label": "Way from the root" }, root, from > 0 && h("span", {}, "…"), links);
}

/** @param {TreeNode} node @param {Genome} genome */
function children(node, genome) {
  /** @param {Branch} child */
  const name = (child) => {
    const way = wayTo(node, child);
    const link = way ? wordLink(child, treeHref(way, genome)) : `…${child.letter ?? child.letter_hex}`;
    return [link, child.leaf && h("span", { class: "badge" }, "unique")];
  };
  /** @param {Branch} child */
  const report = (child) => !child.word_cut && h("a", { href: wordHref(child, { index: genome.id }) }, "Open");
  return table(node.children, [
    { title: "Goes on as", cell: name },
    { title: "Length", minor: true, numeric: true, cell: (child) => whole(child.length) },
    { title: "Seen", numeric: true, cell: countOf },
    { title: "Expected", minor: true, numeric: true, cell: (child) => twin(child, "expected") },
    { title: "z", numeric: true, cell: score },
    { title: "Report", numeric: true, cell: report },
  ]);
}

export const tree = withGenome((page, genome, genomes) => {
  const way = wordOf(page.settings);
  const about =
    "Each box is a word, above the ways it goes on. Width is its count; colour is its z from letter frequencies.";
  const walk = page.panel({ title: "Click a word to walk down", about }, async (ask) => {
    const node = await nodeAt(ask, genome, way);
    const below = await descend(page.ask, genome, node);
    const facts = figures([
      ["Length", whole(node.length)],
      ["Seen", countOf(node)],
      ["Expected", twin(node, "expected")],
      ["z", score(node)],
    ]);
    return [
      crumbs(node, genome),
      node.length > 0 && facts,
      node.leaf ? note("This word occurs once, so it goes on in only one way.") : icicle(node, below, genome),
      node.children.length > 0 && children(node, genome),
      node.length > 0 && node.ends > 0 && note(`At a gap or a record's end: ${plural(node.ends, "occurrence")}.`),
      node.word_cut && note("Only the first 1,000 letters are shown. To go deeper, type the whole word above."),
    ];
  });
  const start = field("Start at", "Empty is the root.", input("word", way?.word, { class: "word" }));
  return [
    heading("Tree", "Every word of the genome, grouped by how it begins.", genomePicker(genome, genomes)),
    settingsForm(start, { button: "Go", class: "card controls first-wide", resets: ["word_hex"] }),
    walk,
  ];
});
