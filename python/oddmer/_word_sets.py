"""What a model of random text says of a set of words."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np

from . import _native
from ._arguments import Number, Strand, request
from ._errors import error, invalid, warn
from ._index import Index, as_index
from ._progress import Watch
from ._sources import Source
from ._words import Words, word_list
from .results import Distribution, GeneratingFunction, Moments, WaitingTime
from .results._reply import Reply, load

Model: TypeAlias = str | Mapping[str, Any]
R = TypeVar("R", bound=Reply)


def _ask(
    question: Callable[[_native.Handle | None, str, Watch], dict[str, Any]],
    reply: type[R],
    words: Words,
    source: tuple[Model | None, str | None, Mapping[str, Number] | None, Index | Source | None],
    **fields: object,
) -> R:
    model, alphabet, letters, genome = source
    if alphabet is not None or letters is not None:
        if model is not None:
            raise invalid("give either model, or alphabet and letters")
        model = {name: value for name, value in [("alphabet", alphabet), ("letters", letters)] if value is not None}
    index = None if genome is None else as_index(genome)
    # This says only how a file of words is read.
    layout = index.summary.alphabet if index else "dna" if model is None else "text"
    asked = word_list(words, layout)
    try:
        texts = [word.decode() for word in asked.words]
    except UnicodeDecodeError:
        raise error("invalid_word", "a word is not UTF-8") from None
    with Watch("computing") as watch:
        answer = question(index._handle if index else None, request(words=texts, model=model, **fields), watch)
    warn(answer["warnings"])
    return load(reply, answer, names=asked.names if any(asked.names) else None)


def _several(numbers: Number | Iterable[Number]) -> Iterable[Number]:
    return [numbers] if isinstance(numbers, str) or not isinstance(numbers, Iterable) else numbers


def generating_function(
    words: Words,
    *,
    model: Model | None = None,
    alphabet: str | None = None,
    letters: Mapping[str, Number] | None = None,
    index: Index | Source | None = None,
    strand: Strand = "forward",
    method: Literal["clusters", "automaton"] | None = None,
    weights: Literal["probability", "count", "symbolic"] = "probability",
    series: int | None = None,
    correlations: bool | None = None,
    right_extensions: bool | None = None,
    cluster_function: bool | None = None,
    languages: bool | None = None,
) -> GeneratingFunction:
    """The exact F(z, x1, …, xr), in which z marks a text's length and xi its occurrences of word i.

    Args:
        model, alphabet, letters, index, strand: As in `moments`.
        method: By default whichever is cheaper. Both give the same function.
        weights: A text weighs its probability, 1, or the product of a symbol for each of its letters.
        series: Adds the series up to this power of z.
        correlations, right_extensions, cluster_function, languages: Whether to add each part. By default it is there
            for up to 8 plain words, where it is defined and quick.
    """
    return _ask(
        _native.generating_function,
        GeneratingFunction,
        words,
        (model, alphabet, letters, index),
        strand=strand,
        method=method,
        weights=weights,
        series=series,
        correlations=correlations,
        right_extensions=right_extensions,
        cluster_function=cluster_function,
        languages=languages,
    )


def moments(
    words: Words,
    *,
    model: Model | None = None,
    alphabet: str | None = None,
    letters: Mapping[str, Number] | None = None,
    index: Index | Source | None = None,
    strand: Strand = "forward",
    length: Number | None = None,
    mixed: Iterable[Iterable[int]] = (),
    exact: bool = False,
) -> Moments:
    """The means and covariances of the words' counts in random text.

    Args:
        model: A dict such as `{"transitions": {...}}`, or with an index a name such as `m2`. By default uniform DNA, or
            with an index `m0`.
        alphabet: In place of `model`: `dna`, `protein`, or equally likely letters such as `HT`.
        letters: In place of `model`: each letter's probability, such as `{"a": "1/3", "b": Fraction(2, 3)}`.
        index: A genome to fit the model on and to compare with.
        strand: With `both`, a word's count includes its reverse complement.
        length: The letters in the text, up to 1e18. By default the index's segments, or only the limits per letter.
        mixed: Adds E[N1^a N2^b …] for each list of exponents.
        exact: Repeats the numbers as fractions, in the result's `exact`.
    """
    source = (model, alphabet, letters, index)
    reply = _ask(_native.moments, Moments, words, source, strand=strand, length=length, mixed=mixed, exact=exact)
    if reply.z is not None and reply.observed is not None and reply.mean is not None:
        reply.z[np.isinf(reply.z) & (reply.observed < reply.mean)] = -np.inf
    return reply


def distribution(
    words: Words,
    *,
    model: Model | None = None,
    alphabet: str | None = None,
    letters: Mapping[str, Number] | None = None,
    index: Index | Source | None = None,
    strand: Strand = "forward",
    length: Number | None = None,
    observed: Number | None = None,
    max_count: int | None = None,
    joint: bool = False,
    exact: bool = False,
) -> Distribution:
    """The law of the words' total count in random text.

    Args:
        model, alphabet, letters, index, strand, length, exact: As in `moments`.
        observed: Gives both tails at this count. By default the count in the index.
        max_count: The last count whose probability is listed, up to 200,000. By default 1,000.
        joint: Adds the joint law of the words' counts, for short texts.
    """
    return _ask(
        _native.distribution,
        Distribution,
        words,
        (model, alphabet, letters, index),
        strand=strand,
        length=length,
        observed=observed,
        max_count=max_count,
        joint=joint,
        exact=exact,
    )


def waiting_time(
    words: Words,
    *,
    model: Model | None = None,
    alphabet: str | None = None,
    letters: Mapping[str, Number] | None = None,
    index: Index | Source | None = None,
    strand: Strand = "forward",
    moments: int = 2,
    after: str | None = None,
    within: Number | Iterable[Number] = (),
    quantiles: Number | Iterable[Number] = (),
    comparisons: bool = False,
    visits: bool = False,
    bins: int | None = None,
    exact: bool = False,
) -> WaitingTime:
    """How many random letters are drawn until one of the words has just ended, and which comes first.

    Args:
        model, alphabet, letters, index, strand, exact: As in `oddmer.moments`.
        moments: How many raw moments to give, up to 100.
        after: Text that has been seen already.
        within: Lengths. For each, the chance that the wait is no longer.
        quantiles: Chances. For each, the least length within which the wait is over with that chance.
        comparisons: Adds the moments of the comparisons that a Knuth-Morris-Pratt search for one word makes.
        visits: Adds the visits to each state of the search.
        bins: With an index, the most bins in the histogram of the gaps between occurrences. By default 30.
    """
    return _ask(
        _native.waiting_time,
        WaitingTime,
        words,
        (model, alphabet, letters, index),
        strand=strand,
        moments=moments,
        after=after,
        within=_several(within),
        quantiles=_several(quantiles),
        comparisons=comparisons,
        visits=visits,
        bins=bins,
        exact=exact,
    )
