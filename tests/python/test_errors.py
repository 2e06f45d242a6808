"""Bad input raises an error that has a code and names the cause."""

import inspect
import io
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from conftest import DATA, LAMBDA

import oddmer
from oddmer import Index

CASES = [
    (lambda g: g.count("GA!C"), "invalid_word", "'!'"),
    (lambda g: g.count(""), "invalid_word", "empty"),
    (lambda g: g.count(7), "invalid_word", "not 7"),
    (lambda g: g.counts(["GATC", None]), "invalid_word", "not None"),
    (lambda g: g.counts(np.arange(3)), "invalid_word", "not 0"),
    (lambda g: g.counts(["\ud800"]), "invalid_word", "surrogate"),
    (lambda g: g.counts(g.records().to_pandas()), "invalid_parameter", "one column"),
    (lambda g: Index.build(pd.DataFrame({"ACGT": ["GG"]})), "invalid_parameter", "one column"),
    (lambda g: Index.build(io.TextIOWrapper(io.BytesIO(b"\x1f\x8b"), "utf-8")), "invalid_input", "'rb'"),
    (lambda g: Index.build(LAMBDA, memory="1G"), "invalid_parameter", "^memory: .*a whole number"),
    (lambda g: g.scan(min_length=2.5), "invalid_parameter", "^min_length: .*a whole number"),
    (lambda g: g.reports(), "invalid_parameter", "no words"),
    (lambda g: g.report("GATC", model="m9"), "invalid_model", "order is too high"),
    (lambda g: g.report("GATC", model="markov"), "invalid_parameter", "^model: "),
    (lambda g: g.report("GATC", strand="+"), "invalid_parameter", "^strand: .*forward"),
    (lambda g: g.report("GATC", mismatches=-1), "invalid_parameter", "^mismatches: "),
    (lambda g: g.report("GATC", phase=object()), "invalid_parameter", "^phase: "),
    (lambda g: g.scan(limit=-1), "invalid_parameter", "^limit: "),
    (lambda g: g.scan(max_e_value=math.nan), "invalid_parameter", "^max_e_value: "),
    (lambda g: g.scan(threads=0), "invalid_parameter", "threads"),
    (lambda g: g.node("GATC" * 9), "not_found", "does not occur"),
    (lambda g: g.explain(limit=1).format("pdf"), "invalid_parameter", "pdf"),
    (lambda g: oddmer.matrix([g, g], "GATC"), "invalid_parameter", "two genomes"),
    (lambda g: oddmer.matrix({"total": g}, "GATC"), "invalid_parameter", "own column"),
    (lambda g: Index.open(LAMBDA), "damaged_index", "lambda.fa"),
    (lambda g: Index.open("a\0b"), "invalid_parameter", "must be a path"),
    (lambda g: Index.build([]), "invalid_input", "no sequences"),
    (lambda g: Index.build(5), "invalid_parameter", "not 5"),
    (lambda g: Index.build([LAMBDA, "ACGT"]), "invalid_parameter", "one kind"),
    (lambda g: Index.build([LAMBDA, LAMBDA]), "invalid_parameter", "twice"),
    (lambda g: Index.build({"a": "AC\n>b\nGT"}), "invalid_input", "'>'"),
    (lambda g: Index.build(SeqRecord(Seq(None, 9))), "invalid_input", "undefined"),
    (lambda g: Index.build(DATA / "inputs" / "refused" / "cut-short.fa.gz"), "invalid_input", "cut short"),
    (lambda g: Index.build(LAMBDA, memory=1000), "too_large", "memory"),
    (lambda g: pickle.dumps(Index.build("ACGT")), "invalid_parameter", "temporary"),
    (lambda g: oddmer.waiting_time("a", letters={"a": 0, "b": 1}), "unreachable", '"a"'),
    (lambda g: oddmer.waiting_time("A", model="m0", alphabet="dna"), "invalid_parameter", "either"),
    (lambda g: oddmer.moments("A", length=math.inf), "invalid_parameter", "^length: "),
]


@pytest.mark.parametrize(("call", "code", "cause"), CASES)
def test_value_errors(phage, call, code, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        call(phage)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.code, str(copy)) == (oddmer.InputError, code, str(caught.value))


def test_file_errors(phage, tmp_path):
    missing = tmp_path / "missing.odm"
    for call in (Index.open, Index.build, phage.reports, lambda path: oddmer.survey([phage, path], "GATC")):
        with pytest.raises(FileNotFoundError, match="missing.odm") as caught:
            call(missing)
        assert (isinstance(caught.value, oddmer.FileError), caught.value.code) == (True, "not_found")
    with pytest.raises(FileNotFoundError, match="no folder .*missing.odm"):
        Index.build("ACGT", missing / "genome.odm")
    with pytest.raises(OSError, match="too long") as caught:
        Index.build("ACGT", tmp_path / ("x" * 300))
    assert caught.value.code == "io"


def test_a_damaged_index(lambda_file, tmp_path):
    damaged = bytearray(lambda_file.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    (tmp_path / "damaged.odm").write_bytes(damaged)
    with pytest.raises(ValueError, match="damaged") as caught:
        Index.open(tmp_path / "damaged.odm").verify()
    assert caught.value.code == "damaged_index"


@pytest.mark.filterwarnings("ignore")
def test_any_value_of_any_argument_is_answered_or_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = [
        None,
        True,
        -1,
        0,
        3,
        2**64,
        10**400,
        0.5,
        math.nan,
        "",
        "x",
        "ACGT",
        "\ud800",
        b"\xff",
        [],
        [[]],
        [None],
    ]
    values += [
        {},
        {1: 2},
        {"a": object()},
        Fraction(1, 3),
        np.int8(2),
        np.zeros((1, 1)),
        np.array("A"),
        object(),
    ]
    index, draw = Index.build(["GATTACAGATTACA", "CCGGATCC"]), random.Random(0)
    methods = [index.count, index.counts, index.report, index.reports, index.positions, index.node, Index.build]
    methods += [oddmer.moments, oddmer.distribution, oddmer.waiting_time, oddmer.generating_function]
    calls = [(method, ["GAT"]) for method in methods] + [(index.scan, []), (index.dyads, []), (index.explain, [])]
    calls += [(oddmer.matrix, [[index], "GAT"]), (oddmer.compare, [index, index]), (index.motifs, [])]
    answered = refused = 0
    for call, arguments in calls:
        for place, name in enumerate(inspect.signature(call).parameters):
            for value in draw.sample(values, 8):
                given = [value if number == place else old for number, old in enumerate(arguments)]
                try:
                    call(*given, **({name: value} if place >= len(given) else {}))
                    answered += 1
                except (oddmer.InputError, oddmer.FileError):
                    refused += 1
    assert answered > 50
    assert refused > 500
