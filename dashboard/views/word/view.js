// All about one word.

import { changed, href } from "../../route.js";
import { h } from "../../ui/dom.js";
import { empty } from "../../ui/feedback.js";
import { field, input, settingsForm } from "../../ui/form.js";
import { genomePicker, withGenome } from "../../ui/genome.js";
import { modelField, strandField } from "../../ui/models.js";
import { heading } from "../../ui/page.js";
import { wordLink, wordOf } from "../../ui/words.js";
import { gaps } from "./gaps.js";
import { places } from "./places.js";
import { pyramid } from "./pyramid.js";
import { summary, underEachModel } from "./report.js";

/** @param {Genome} genome */
function invitation(genome) {
  const examples = genome.alphabet === "dna" ? ["GATC", "GAATTC", "GCTGGTGG", "GANTC"] : [];
  const links = examples.map((word) => wordLink({ word }, changed({ word })));
  const scan = h("a", { href: href("anomalies", { index: genome.id }) }, "the anomalies");
  const advice = h("p", {}, "Or pick one from ", scan, links.length > 0 ? ", or from these:" : ".");
  return h("section", { class: "card" }, empty("Type a word", advice, h("div", { class: "buttons" }, links)));
}

export const word = withGenome((page, genome, genomes) => {
  const { model = "m0", strand } = page.settings;
  const isDna = genome.alphabet === "dna";
  const typed = wordOf(page.settings);
  const word = typed?.word && genome.alphabet !== "text" ? { word: typed.word.replace(/\s/g, "") } : typed;
  const hint = isDna ? "IUPAC codes such as N and R stand for their letters." : "Any run of letters.";
  const fields = [
    field("Word", hint, input("word", word?.word, { class: "word", required: !word })),
    modelField(model),
    isDna && strandField(strand),
  ];
  const top = [
    heading("One word", "How often it occurs, where, and whether that is odd.", genomePicker(genome, genomes)),
    settingsForm(fields, { button: "Look up", class: "card controls first-wide" }),
  ];
  if (!word || word.word === "") return [...top, invitation(genome)];
  const length = word.word_hex ? word.word_hex.length / 2 : new TextEncoder().encode(word.word).length;
  const subject = { genome, word, length, model, strand };
  return [
    ...top,
    summary(page, subject),
    h("div", { class: "columns" }, underEachModel(page, subject), pyramid(page, subject)),
    h("div", { class: "columns" }, places(page, subject), gaps(page, subject)),
  ];
});
