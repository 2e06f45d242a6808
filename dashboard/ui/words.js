// Words on the page and in addresses.

import { href } from "../route.js";
import { h } from "./dom.js";
import { whole, zText, zValue } from "./numbers.js";

/** @import { Settings } from "../route.js" */

const BASES = "ACGTRYKMBVDHSWN";
const COMPLEMENTS = "TGCAYRMKVBHDSWN";

/** Spaces and control characters get a visible sign, and so does a byte that is not text. @param {Spelled} spelled */
export function spell({ word, word_hex = "" }) {
  /** @param {string} pair */
  const byte = (pair) => (pair < "80" ? String.fromCharCode(parseInt(pair, 16)) : `\\x${pair}`);
  /** @param {string} blank */
  const sign = (blank) => (blank === " " ? "␣" : `\\u{${blank.codePointAt(0)?.toString(16)}}`);
  return (word ?? word_hex.replace(/../g, byte)).replace(/[ \p{Cc}\p{Cf}]/gu, sign);
}

/** @param {string} text @param {number} [most] */
export function shorten(text, most = 22) {
  const letters = [...text];
  const half = Math.floor(most / 2);
  return letters.length <= most ? text : `${letters.slice(0, half).join("")}…${letters.slice(2 - half).join("")}`;
}

/** @param {string} word */
export const brief = (word) => shorten(spell({ word }));

/** The word as one part of a path. @param {Spelled} spelled */
export const inPath = ({ word, word_hex = "" }) =>
  word === undefined ? word_hex.replace(/../g, "%$&") : encodeURIComponent(word);

/** The word that a view's settings name. @param {Record<string, string>} settings @returns {Spelled | null} */
export function wordOf({ word, word_hex }) {
  if (word) return { word };
  return /^([0-9a-f]{2})+$/.test(word_hex ?? "") ? { word_hex } : null;
}

/** @param {Spelled} spelled @param {Settings} settings */
export const wordHref = ({ word, word_hex }, settings) => href("word", { ...settings, word, word_hex });

/** @param {Spelled} spelled @param {string} address */
export function wordLink(spelled, address) {
  const text = spell(spelled);
  return h("a", { class: "word", href: address, title: shorten(text, 200) }, shorten(text));
}

/** @param {string} word */
const isPalindrome = (word) => [...word].every((base, at) => COMPLEMENTS[BASES.indexOf(base)] === word.at(-1 - at));

/** @param {string} text @param {string} title */
const badge = (text, title) => h("span", { class: "badge", title }, text);

/** @param {Counted} counted @param {Genome} genome */
export function marks({ word, count }, genome) {
  const palindrome = genome.alphabet === "dna" && word !== undefined && isPalindrome(word);
  return [
    palindrome && badge("palindrome", "Its own reverse complement, as most restriction sites are"),
    count === 0 && badge("absent", "It never occurs"),
  ];
}

/** The sign and the arrow say what the colour says. @param {Counted} counted */
export function score(counted) {
  const z = zValue(counted);
  return h("span", { class: z && Math.abs(z) >= 0.05 ? (z > 0 ? "over" : "under") : null }, zText(counted));
}

/** @param {Counted} counted */
export const countOf = ({ count }) => whole(count);

/** Words as people type or paste them. Only a line end parts those of a text, which may hold spaces and commas.
 * @param {string} text @param {boolean} isText */
export const splitWords = (text, isText) => text.split(isText ? /[\r\n]+/ : /[\s,;]+/).filter(Boolean);
