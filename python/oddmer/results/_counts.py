"""Generating functions, moments and distributions of counts."""

from fractions import Fraction
from typing import Any

import numpy as np

from . import _display
from ._reply import Counts, Floats, Reply
from ._table import Columns, Frame

_LONGEST_FORMULA = 5000


class Term(Reply):
    """A term of a polynomial, with the power of each variable."""

    coefficient: Fraction
    powers: list[int]


class RationalFunction(Reply):
    """A quotient of polynomials in lowest terms. The first variable is `z`."""

    variables: list[str]
    numerator: list[Term]
    denominator: list[Term]
    text: str
    latex: str

    def to_sympy(self) -> Any:
        """The function as a SymPy expression, in plain symbols with the names of `variables`."""
        import sympy  # type: ignore[import-untyped, unused-ignore]

        symbols = [sympy.Symbol(name) for name in self.variables]

        def product(term: Term) -> Any:
            return sympy.Mul(sympy.Rational(*term.coefficient.as_integer_ratio()), *map(pow, symbols, term.powers))

        return sympy.Add(*map(product, self.numerator)) / sympy.Add(*map(product, self.denominator))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({_display.shortened(self.text, _LONGEST_FORMULA)})"

    def _repr_latex_(self) -> str | None:
        return f"$\\displaystyle {self.latex}$" if len(self.latex) <= _LONGEST_FORMULA else None


class Languages(Reply):
    """The generating functions of Régnier and Szpankowski's languages R, M, U and N, indexed as `members` is."""

    r: list[RationalFunction]
    m: list[list[RationalFunction]]
    u: list[RationalFunction]
    n: RationalFunction


class GeneratingFunction(RationalFunction):
    """The generating function of texts by their length, marked by `z`, and their counts, marked by `x1`, `x2`, ….

    `members` are the plain words that index `correlations`, `right_extensions` and `languages`.
    """

    words: list[str]
    names: list[str | None] | None
    strand: str
    method: str
    weights: str
    series: list[Term] | None
    series_text: str | None
    members: list[str] | None
    correlations: list[list[list[str]]] | None
    right_extensions: list[list[list[str]]] | None
    cluster_function: RationalFunction | None
    languages: Languages | None
    observed: Counts | None
    warnings: list[str]


class MomentValues(Reply):
    """Means, covariances and mixed moments, in the order of the words."""

    mean: Floats | None
    log10_mean: Floats | None
    covariance: Floats | None
    log10_covariance: Floats | None
    covariance_sign: Counts | None
    mixed: Floats | None
    log10_mixed: Floats | None


class ExactLimits(Reply):
    """The limits per letter as fractions. One is None where there is none, or it is too costly."""

    mean: list[Fraction | None]
    covariance: list[list[Fraction | None]]
    mixed: list[Fraction | None] | None


class ExactMoments(Reply):
    """The moments as fractions."""

    mean: list[Fraction] | None
    covariance: list[list[Fraction]] | None
    mixed: list[Fraction] | None
    per_letter: ExactLimits


class JointTest(Reply):
    """Whether the counts together fit the model, by a chi-square test of their Mahalanobis distance."""

    statistic: float | None
    log10_statistic: float | None
    degrees_of_freedom: int
    p_value: float | None
    log10_p_value: float | None


class Moments(MomentValues):
    """The moments of some words' counts. With no length there are only their limits `per_letter`."""

    words: list[str]
    names: list[str | None] | None
    strand: str
    length: int | None
    segments: int | None
    per_letter: MomentValues
    observed: Counts | None
    z: Floats | None
    log10_z: Floats | None
    joint_test: JointTest | None
    exact: ExactMoments | None
    warnings: list[str]


class Outcome(Reply):
    """Each word's count, and the chance of these counts."""

    counts: list[int]
    probability: float
    log10_probability: float | None


class ExactOutcome(Reply):
    """An outcome with its chance as a fraction."""

    counts: list[int]
    probability: Fraction


class ExactDistribution(Reply):
    """The law as fractions."""

    probabilities: list[Fraction]
    p_beyond: Fraction
    p_at_least: Fraction | None
    p_at_most: Fraction | None
    joint: list[ExactOutcome] | None


class Distribution(Frame):
    """The law of a total count: `probabilities` from 0 to `max_count`, then `p_beyond`, and the tails at `observed`."""

    words: list[str]
    names: list[str | None] | None
    strand: str
    length: int
    segments: int
    observed: int | None
    observed_counts: Counts | None
    p_at_least: float | None
    log10_p_at_least: float | None
    p_at_most: float | None
    log10_p_at_most: float | None
    method: str
    max_count: int
    probabilities: Floats
    log10_probabilities: Floats
    p_beyond: float
    log10_p_beyond: float | None
    joint: list[Outcome] | None
    exact: ExactDistribution | None
    warnings: list[str]

    def _columns(self) -> Columns:
        counts = np.arange(len(self.probabilities), dtype=np.int64)
        return {"count": counts, "probability": self.probabilities, "log10_probability": self.log10_probabilities}

    def _is_shown(self, name: str) -> bool:
        return name != "log10_probability"

    def _notes(self) -> list[str]:
        if self.p_at_least is None or self.p_at_most is None:
            return super()._notes()
        above = _display.number(self.p_at_least, self.log10_p_at_least)
        below = _display.number(self.p_at_most, self.log10_p_at_most)
        return [
            *super()._notes(),
            f"A count of {self.observed:,} or more has the chance {above}, and of that or less {below}.",
        ]
