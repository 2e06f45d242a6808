// A set of words in a random text.

import { href } from "../../route.js";
import { h } from "../../ui/dom.js";
import { empty } from "../../ui/feedback.js";
import { field, input, select, settingsForm, textarea } from "../../ui/form.js";
import { listGenomes } from "../../ui/genome.js";
import { MODELS, modelField, strandField } from "../../ui/models.js";
import { heading } from "../../ui/page.js";
import { covariances, distribution } from "./counts.js";
import { generatingFunction } from "./formula.js";
import { DEFAULT_LENGTH, SOURCES, questionOf } from "./question.js";
import { race, waitingCurve } from "./waiting.js";

/** An id cannot hold a colon, so no genome is taken for another source. */
const GENOME = "genome:";
const CHAINS = MODELS.filter((model) => model !== "max");

/** @param {Genome[]} genomes */
function invitation(genomes) {
  const dna = genomes.find(({ alphabet }) => alphabet === "dna");
  /** @param {string} text @param {Record<string, string>} settings */
  const example = (text, settings) => h("a", { href: href("sets", settings) }, text);
  const examples = [
    example("A coin race: HHT against THH", { words: "HHT THH", source: "coin", length: "100" }),
    example("The three stop codons", { words: "TAA TAG TGA" }),
    dna && example(`Restriction sites in ${dna.id}`, { words: "GAATTC GGATCC AAGCTT", source: GENOME + dna.id }),
  ];
  const advice = [h("p", {}, "Or start from an example:"), h("div", { class: "buttons" }, examples)];
  return h("section", { class: "card" }, empty("Type a few words", advice));
}

/** @param {Record<string, string>} settings @param {Genome | undefined} genome @param {Genome[]} genomes */
function form({ words, source = "dna", letters, model = "m0", strand, length, observed }, genome, genomes) {
  const sources = [...SOURCES, ...genomes.map(({ id }) => [GENOME + id, `Like ${id}`])];
  const apart = genome?.alphabet === "text" ? "One on each line." : "Separated by spaces, commas or lines.";
  const own = "Such as a=1/3 b=2/3; or equally likely letters, a MEME background file, or a model in JSON.";
  const count = { type: "number", min: 0 };
  const fields = [
    field("Words", apart, textarea("words", words, { rows: 1 })),
    field("Random text", "Where the letters come from.", select("source", source, sources)),
    !genome && source === "own" && field("Model", own, textarea("letters", letters, { rows: 1 })),
    genome && modelField(model, CHAINS),
    (genome ? genome.alphabet === "dna" : source === "dna") && strandField(strand),
    !genome && field("Length", "Letters in the text.", input("length", length ?? DEFAULT_LENGTH, count)),
    !genome && field("Seen", "A total to test, if you have one.", input("observed", observed, count)),
  ];
  return settingsForm(fields, { button: "Compute", class: "card controls first-wide" });
}

/** @param {import("../../ui/page.js").Page} page */
export async function sets(page) {
  const { settings } = page;
  const genomes = await listGenomes(page);
  const genome = genomes.find(({ id }) => GENOME + id === settings.source);
  const question = questionOf(settings, genome);
  const top = [
    heading("Word sets", "What chance does with a few words: their counts, their waits, and which wins a race."),
    form(settings, genome, genomes),
  ];
  // An unknown name must not reach the server, which would read it as a list of letters.
  if (!genome && settings.source && !SOURCES.some(([name]) => name === settings.source)) {
    return [...top, h("section", { class: "card" }, empty("No such source of text", "Choose another above."))];
  }
  if (question.words.length === 0) return [...top, invitation(genomes)];
  return [
    ...top,
    h("div", { class: "columns" }, race(page, question), waitingCurve(page, question)),
    h("div", { class: "columns" }, distribution(page, question), covariances(page, question)),
    generatingFunction(page, question),
  ];
}
