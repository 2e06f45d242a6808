// Turns the view's settings into the requests about a set of words.

import { indexPath } from "../../api.js";
import { splitWords } from "../../ui/words.js";

/**
 * @typedef {object} Question
 * @property {string[]} words
 * @property {boolean} onGenome
 * @property {string | undefined} length Of the random text. A genome has its own.
 * @property {(route: string, more?: object) => import("../../api.js").Call} call
 */

export const DEFAULT_LENGTH = "1000";

/** The sources of random text that need no genome, with their labels. */
export const SOURCES = [
  ["dna", "DNA, equal letters"],
  ["protein", "Protein, equal letters"],
  ["coin", "A fair coin (H and T)"],
  ["own", "My own model"],
];

/** A model as JSON, as a MEME background file, as `a=1/3 b=2/3`, or as a run of equally likely letters.
 * @param {string} text @returns {unknown} */
function ownModel(text) {
  if (text === "") throw new Error("Describe the model above, for example as a=1/3 b=2/3.");
  if (text.startsWith("{")) return JSON.parse(text);
  if (/^(\S\s*=\s*[^\s,]+[\s,]*)+$/.test(text)) {
    const pairs = [...text.matchAll(/(\S)\s*=\s*([^\s,]+)/g)];
    return { letters: Object.fromEntries(pairs.map(([, letter, chance]) => [letter, chance])) };
  }
  return text.includes("\n") ? { meme: text } : { alphabet: text };
}

/** @param {Record<string, string>} settings @param {Genome | undefined} genome @returns {Question} */
export function questionOf({ words: typed = "", source = "dna", letters = "", model, strand, length }, genome) {
  const words = splitWords(typed, genome?.alphabet === "text");
  const isDna = genome ? genome.alphabet === "dna" : source === "dna";
  const document = () =>
    source === "own" ? ownModel(letters.trim()) : { alphabet: source === "coin" ? "HT" : source };
  return {
    words,
    onGenome: Boolean(genome),
    length: genome ? undefined : (length ?? DEFAULT_LENGTH),
    call: (route, more) => ({
      path: genome ? indexPath(genome.id, route) : route,
      body: { words, model: genome ? model : document(), strand: isDna ? strand : undefined, ...more },
    }),
  };
}
