"""Counts, positions, the tree and reports, against brute force and reference values."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from conftest import LAMBDA, LETTERS, random_text, reference, reverse_complement, starts

import oddmer
from oddmer import Index


@pytest.mark.parametrize("seed", range(12))
def test_counts_and_positions_of_random_words(seed):
    draw = random.Random(seed)
    texts = [random_text(f"{seed} {n}", draw.randint(1, 200), draw.choice(["ACGT", "AT"])) for n in range(3)]
    index, strand, mismatches = Index.build(texts), ["forward", "both"][seed % 2], seed % 3 // 2
    words = [random_text(f"{seed} word {n}", draw.randint(3, 6)) for n in range(30)] + ["ANT", "TANNA"]

    def places(word):
        forms = {word, reverse_complement(word)} if strand == "both" else {word}
        found = {(n, at + 1) for n, text in enumerate(texts) for form in forms for at in starts(text, form, mismatches)}
        return sorted(found)

    right, options = [places(word) for word in words], {"strand": strand, "mismatches": mismatches}
    assert index.counts(words, **options).tolist() == [len(found) for found in right]
    assert [index.count(word, **options) for word in words] == [len(found) for found in right]
    listed = [(row.word, row.record_index, row.start, row.end) for row in index.positions(words, **options)]
    assert listed == [(w, n, at, at + len(w) - 1) for w, found in zip(words, right, strict=True) for n, at in found]


@pytest.mark.parametrize(
    "holder",
    [
        list,
        tuple,
        iter,
        np.array,
        lambda words: np.array(words, dtype="S"),
        lambda words: np.array(words, dtype=">U9"),
        lambda words: np.repeat(words, 2)[::2],
        lambda words: np.array(words, dtype=object),
        lambda words: [word.encode() for word in words],
        lambda words: [Seq(word) for word in words],
        lambda words: dict(enumerate(words)),
        pd.Series,
        pl.Series,
    ],
)
def test_words_come_in_any_container(phage, holder):
    words = ["GATC", "GAATTC", "A", "GANTC"]
    counts = phage.counts(holder(words))
    assert counts.dtype == np.int64
    assert counts.tolist() == [len(starts(LETTERS, word)) for word in words]


def test_a_list_of_many_batches(phage):
    words = ["".join(letters) for letters in itertools.product("ACGT", repeat=8)]
    right = dict.fromkeys(words, 0)
    for at in range(len(LETTERS) - 7):
        right[LETTERS[at : at + 8]] += 1
    assert phage.counts(words).tolist() == phage.counts(np.array(words)).tolist() == list(right.values())
    assert phage.counts([]).tolist() == []
    words[40_000] = "GAT!"
    with pytest.raises(ValueError, match="^word 40001: "):
        phage.counts(words)


def test_positions_past_the_librarys_page():
    run = Index.build("A" * 1_000_010 + "C")
    assert np.array_equal(run.positions("A", offset=3)["start"], np.arange(4, 1_000_011))
    page = run.positions("AA", limit=2, offset=5)
    assert (page.total, page["start"].tolist()) == (1_000_009, [6, 7])


def test_a_walk_of_the_tree_meets_every_branching_word():
    text = random_text(1, 80)
    index, met, pending = Index.build(text), {}, [""]
    while pending:
        children = [child for child in index.node(pending.pop()).children if not child.leaf]
        met |= {child.word: child.count for child in children}
        pending += [child.word for child in children]
    words = {text[start:end] for start in range(80) for end in range(start + 1, 81)}
    following = {word: {text[at + len(word) :][:1] for at in starts(text, word)} for word in words}
    assert met == {word: len(starts(text, word)) for word in words if len(following[word]) > 1}


def overlaps_itself(word):
    return any(word.startswith(word[shift:]) for shift in range(1, len(word)))


@pytest.mark.parametrize(("name", "tolerance"), [("substring-m0", 1e-9), ("substring-fitted", 1e-3)])
def test_reports_match_the_reference(phage, name, tolerance):
    cases = [case for case in reference(name) if case["genome"] == "lambda" and case["expected"]]
    if name == "substring-fitted":
        # The reference has plug-in values, from which those of a word that overlaps itself are corrected.
        cases = [case for case in cases if not overlaps_itself(case["word"])]
    assert len(cases) >= 9
    for case in cases:
        options = {"strand": case["strand"], "model": case.get("model", "m0")}
        options["variance"] = "fitted" if "model" in case else "known"
        report = phage.report(case["word"], **options)
        assert (report.count, report.expected) == (case["count"], pytest.approx(case["expected"], rel=tolerance))
        assert report.variance == pytest.approx(case["variance"], rel=tolerance)
        assert phage.reports([case["word"]], **options)[0] == report


def test_a_number_beyond_a_float_still_compares(phage):
    word = LETTERS[:2000]
    log10 = math.log10(len(LETTERS) - 1999) + sum(
        math.log10(LETTERS.count(b) / len(LETTERS)) * word.count(b) for b in "ACGT"
    )
    for report in (phage.report(word), phage.reports([word])[0]):
        assert (report.expected, report.p_value, report.z) == (0, 0, math.inf)
        assert report.log10_expected == pytest.approx(log10)
        assert f"e{math.floor(log10)}," in repr(report)
    assert phage.reports([word, "GAATTC"]).to_pandas().query("p_value < 1e-9").word.tolist() == [word]


def test_prefixes_and_frames(phage):
    assert phage.report("GAAT", prefixes=True).prefixes["count"].tolist() == [
        len(starts(LETTERS, "GAAT"[:n])) for n in (1, 2, 3, 4)
    ]
    frames = tuple(sum(at % 3 == frame for at in starts(LETTERS, "GATC")) for frame in range(3))
    assert phage.reports("GATC", phase=3)[0].frames == frames
    assert phage.report("GATC", phase=3).frames == frames


def test_a_background(phage):
    report = phage.report("GGCC", background="G" * 100 + "C" * 100 + "AT" * 100, variance="known")
    assert report.expected == pytest.approx((len(LETTERS) - 3) / 256)


def test_named_words(phage, tmp_path):
    (tmp_path / "sites.csv").write_text("enzyme,site\nEcoRI,G^AATTC\nHindIII,AAGCTT\n")
    for words in (tmp_path / "sites.csv", {"EcoRI": "GAATTC", "HindIII": "AAGCTT"}):
        assert [(row.name, row.count) for row in phage.reports(words)] == [("EcoRI", 5), ("HindIII", 6)]
        assert phage.positions(words)["name"].tolist() == ["EcoRI"] * 5 + ["HindIII"] * 6
    assert {row.name: row.count for row in phage.reports(enzymes=True, strand="both")}["BamHI"] == 5


def test_collections(phage, lambda_file, peaks_file):
    peaks = peaks_file.read_text().split()[1::2]
    words = {"AP-1": "TGACTCA", "Dam": "GATC"}
    right = [[len(starts(LETTERS, word)), sum(len(starts(peak, word)) for peak in peaks)] for word in words.values()]
    for genomes in ([phage, peaks_file], [lambda_file, str(peaks_file)], {"lambda": LAMBDA, "peaks": peaks_file}):
        matrix = oddmer.matrix(genomes, words, score="count")
        assert (matrix.indexes, matrix.names, matrix.values.tolist()) == (["lambda", "peaks"], list(words), right)
        assert matrix.to_pandas().set_index("name").total.to_dict() == {"AP-1": sum(right[0]), "Dam": sum(right[1])}
        survey = oddmer.survey(genomes, words)
        assert [(row.name, row.index) for row in survey] == list(itertools.product(words, ["lambda", "peaks"]))
        assert (survey["count"].reshape(2, 2).tolist(), survey.total["count"].tolist()) == (right, [*map(sum, right)])


def test_names_come_from_records_tables_and_files(phage, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "sites.tsv").write_text("EcoRI\tGAATTC\nHindIII\tAAGCTT\n")
    names, words = ["EcoRI", "HindIII"], ["GAATTC", "AAGCTT"]
    columns = {"word": words, "name": names, "seq": words, "id": words}
    records = [SeqRecord(Seq(word), id=name) for name, word in zip(names, words, strict=True)]
    for given in (records, pd.DataFrame(columns), pl.DataFrame(columns), phage.reports(records), "~/sites.tsv"):
        assert [(row.name, row.count) for row in phage.reports(given)] == [("EcoRI", 5), ("HindIII", 6)]
        assert phage.counts(given).tolist() == [5, 6]
    assert Index.build({"a": "see ~/sites.tsv"}, alphabet="text").counts("~/sites.tsv").tolist() == [1]


def test_a_scan_can_be_located(phage):
    found = phage.scan(limit=3.0, max_e_value=Fraction(1, 1000))
    assert (len(found), found.max_e_value) == (3, pytest.approx(0.001))
    assert phage.positions(found)["start"].tolist() == [at + 1 for row in found for at in starts(LETTERS, row.word)]
