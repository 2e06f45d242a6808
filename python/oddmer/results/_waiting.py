"""Waiting times."""

from fractions import Fraction

from ._reply import Counts, Floats, Reply
from ._table import Table


class Visits(Reply):
    """Visits to the `states` of the search. In a matrix, a row is the state to start from and a column that visited."""

    states: list[str]
    start: int
    mean: Floats
    log10_mean: Floats
    variance: Floats
    log10_variance: Floats
    probability: Floats
    log10_probability: Floats
    states_visited: Floats
    log10_states_visited: Floats


class GapBin(Reply):
    """The gaps with a length from `from_` to `to`. The last bin has no `to`."""

    from_: int
    to: int | None
    observed: int
    expected: float


class Gaps(Reply):
    """The distances between occurrences in an index. A variation is a standard deviation over its mean."""

    count: int
    observed_mean: float | None
    observed_variance: float | None
    observed_variation: float | None
    expected_mean: float | None
    log10_expected_mean: float | None
    expected_variance: float | None
    log10_expected_variance: float | None
    expected_variation: float | None
    histogram: Table[GapBin]


class ExactVisits(Reply):
    """The visits as fractions."""

    mean: list[list[Fraction]]
    variance: list[list[Fraction]]
    probability: list[list[Fraction]]
    states_visited: list[Fraction]


class ExactGaps(Reply):
    """The model's side of the gaps as fractions."""

    expected_mean: Fraction
    expected_variance: Fraction


class ExactWaitingTime(Reply):
    """The numbers of a wait as fractions."""

    mean: Fraction
    variance: Fraction
    moments: list[Fraction]
    first: list[Fraction]
    mean_given_first: list[Fraction | None]
    within: list[Fraction] | None
    quantiles: list[Fraction] | None
    comparison_moments: list[Fraction] | None
    visits: ExactVisits | None
    gaps: ExactGaps | None


class WaitingTime(Reply):
    """The law of a wait. `first` has each word's chance to come first, and `moments` the raw moments from the first."""

    words: list[str]
    names: list[str | None] | None
    mean: float
    log10_mean: float | None
    variance: float
    log10_variance: float | None
    moments: Floats
    log10_moments: Floats
    first: Floats
    log10_first: Floats
    mean_given_first: Floats
    log10_mean_given_first: Floats
    within: Floats | None
    log10_within: Floats | None
    quantiles: Floats | None
    log10_quantiles: Floats | None
    comparison_moments: Floats | None
    log10_comparison_moments: Floats | None
    visits: Visits | None
    observed: Counts | None
    gaps: Gaps | None
    exact: ExactWaitingTime | None
    warnings: list[str]
