"""Generating functions, moments, distributions and waits, against exact reference values."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from conftest import LETTERS, reference, starts

import oddmer


def fractions(texts):
    return [Fraction(text) for text in texts]


@pytest.mark.parametrize("case", reference("waiting-times"))
def test_waits(case):
    wait = oddmer.waiting_time(case["words"], model=case["model"], moments=len(case["moments"]), exact=True)
    assert (wait.exact.moments, wait.exact.first) == (fractions(case["moments"]), fractions(case["first"]))
    assert {type(value) for value in wait.exact.moments} == {Fraction}
    assert wait.first == pytest.approx(np.array(fractions(case["first"]), dtype=float))


@pytest.mark.parametrize("case", reference("word-sets"))
def test_moments_and_joint_laws(case):
    asked = {"model": case["model"], "length": case["length"], "exact": True}
    moments = oddmer.moments(case["words"], **asked)
    covariance = [fractions(row) for row in case["covariance"]]
    assert (moments.exact.mean, moments.exact.covariance) == (fractions(case["mean"]), covariance)
    assert moments.covariance == pytest.approx(np.array(covariance, dtype=float))
    joint = oddmer.distribution(case["words"], joint=True, **asked).exact.joint
    assert [(one.counts, one.probability) for one in joint] == [
        (one["counts"], Fraction(one["probability"])) for one in case["joint"]
    ]


def test_a_dict_names_the_words():
    sites = {"EcoRI": "G^AATTC", "Dam": "GATC"}
    for answer in (oddmer.moments(sites), oddmer.waiting_time(sites), oddmer.distribution(sites, length=9)):
        assert (answer.names, answer.words) == (["EcoRI", "Dam"], ["GAATTC", "GATC"])
    assert oddmer.generating_function(sites.values()).names is None


def test_texts_with_no_two_heads_are_fibonaccis():
    z, x1 = sympy.symbols("z x1")
    function = oddmer.generating_function("HH", alphabet="HT", weights="count", series=5)
    assert sympy.cancel(function.to_sympy().subs(x1, 0) - (1 + z) / (1 - z - z**2)) == 0
    assert [term.coefficient for term in function.series if term.powers[1] == 0] == [1, 2, 3, 5, 8, 13]
    assert sympy.cancel(function.languages.n.to_sympy() - (1 + z) / (1 - z - z**2)) == 0


@pytest.mark.parametrize("tenth", [0.1, "1/10", Fraction(1, 10), Decimal("0.1"), np.float64(0.1)])
def test_a_probability_is_read_exactly(tenth):
    assert oddmer.waiting_time("aa", letters={"a": tenth, "b": "0.9"}, exact=True).exact.mean == 110


def test_lengths_and_levels():
    wait = oddmer.waiting_time("H", alphabet="HT", within=np.arange(1, 4), quantiles=0.9, exact=True)
    assert (wait.exact.within, wait.exact.quantiles) == (fractions(["1/2", "3/4", "7/8"]), [4])
    assert oddmer.moments("A", length=1e18).mean.tolist() == [2.5e17]


def test_a_fraction_of_more_digits_than_int_reads():
    wait = oddmer.waiting_time("a" * 60, letters={"a": Fraction(1, 10**100), "b": 1 - Fraction(1, 10**100)}, exact=True)
    assert wait.exact.mean == sum(10 ** (100 * power) for power in range(1, 61))
    assert (wait.mean, wait.log10_mean) == (math.inf, pytest.approx(6000))
    assert "Fraction(about 1.00e+6000)" in repr(wait)


def test_a_binomial_law():
    law = oddmer.distribution("H", alphabet="HT", length=10, observed=8, max_count=10, exact=True)
    assert law.exact.probabilities == [Fraction(math.comb(10, heads), 1024) for heads in range(11)]
    assert law.exact.p_at_least == Fraction(56, 1024)
    assert law.to_pandas().set_index("count").probability[5] == pytest.approx(252 / 1024)


def test_beside_an_index(phage):
    sites = starts(LETTERS, "GATC")
    wait = oddmer.waiting_time("GATC", index=phage)
    assert wait.observed.tolist() == [len(sites)]
    assert wait.gaps.observed_mean == pytest.approx(np.diff(sites).mean())
    assert wait.gaps.histogram.to_pandas().observed.sum() == len(sites) - 1
    assert oddmer.distribution("GATC", index=phage, model="m1").observed == len(sites)


def test_rounded_probabilities_warn():
    with pytest.warns(UserWarning, match="add"):
        wait = oddmer.waiting_time("a", letters={"a": 0.333, "b": 0.333, "c": 0.333}, exact=True)
    assert wait.exact.mean == 3
