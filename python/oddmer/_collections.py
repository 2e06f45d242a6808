"""Questions about several genomes."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _native, _sources
from ._arguments import File, Number, Strand, Variance, as_json, as_list, file, listing, request
from ._errors import invalid, warn
from ._index import Index, as_index
from ._progress import Watch
from ._sources import Source
from ._words import WordList, Words, word_list
from .results import Comparison, Difference, Matrix, Survey, Table, WordReport
from .results._reply import load
from .results._table import labels, table

Genomes: TypeAlias = Iterable[Index | File] | Mapping[str, Index | File]


def compare(
    first: Index | Source,
    second: Index | Source,
    *,
    length: int | None = None,
    model: str = "max",
    variance: Variance | None = None,
    strand: Strand = "forward",
    max_e_value: Number = 0.001,
    limit: int | None = 100,
    offset: int = 0,
    threads: int | None = None,
) -> Comparison:
    """The words of one length that set two genomes apart. Each has its own fit of the model.

    `length` is 6 by default for DNA, and 3 for protein. The other arguments are as in `Index.scan`.
    """
    asked = request(
        length=length, model=model, variance=variance, strand=strand, offset=offset, **listing(limit, max_e_value)
    )
    one, other = as_index(first), as_index(second)
    with Watch("comparing", threads=threads) as watch:
        fields, rows = _native.compare(one._handle, other._handle, asked, watch)
    return table(Comparison, Difference, rows, fields)


def _prepare(
    indexes: Genomes, words: Words | None, enzymes: bool, background: Index | Source | None
) -> tuple[list[tuple[str, _native.Handle | str]], WordList, _native.Handle | None]:
    """The named members, the words and the background. The first member is opened, as it gives the alphabet."""
    named: Iterable[tuple[Any, Index | File]]
    named = indexes.items() if isinstance(indexes, Mapping) else ((None, genome) for genome in as_list(indexes))
    members: dict[str, _native.Handle | str] = {}
    first = None
    for name, genome in named:
        member = genome._handle if isinstance(genome, Index) else file(genome, "each of indexes")
        if name is None:
            name = genome._name if isinstance(genome, Index) else _sources.name_of(str(member))
        if str(name) in members:
            raise invalid(f"two genomes have the name {name!r}; give a dict with a name for each")
        if first is None:
            first = genome if isinstance(genome, Index) else as_index(Path(genome))
            member = first._handle
        members[str(name)] = member
    if first is None:
        raise invalid("indexes is empty; give at least one genome")
    return list(members.items()), word_list(words, first.summary.alphabet, enzymes), first._other(background)


def survey(
    indexes: Genomes,
    words: Words | None = None,
    *,
    enzymes: bool = False,
    model: str = "m0",
    variance: Variance | None = None,
    background: Index | Source | None = None,
    strand: Strand = "forward",
    mismatches: int = 0,
    phase: int | None = None,
) -> Survey:
    """The report of each word in each genome, and in all of them together.

    `indexes` has indexes, or the paths of index or sequence files, which are opened one at a time. Each is named after
    its file, or by its key in a dict. The other arguments are as in `Index.reports`.
    """
    options = request(model=model, variance=variance, strand=strand, mismatches=mismatches, phase=phase)
    members, asked, other = _prepare(indexes, words, enzymes, background)
    with Watch("counting") as watch:
        rows, totals, warnings = _native.survey(members, asked.words, (options, other), watch)
    total = table(Table, WordReport, labels(asked.names) | totals)
    return table(Survey, WordReport, labels(asked.names, len(members)) | rows, {"warnings": warnings}, total=total)


def matrix(
    indexes: Genomes,
    words: Words | None = None,
    *,
    score: Literal["z", "count", "expected", "log2_ratio", "log10_p_value", "signed_log10_p"] = "z",
    enzymes: bool = False,
    model: str = "m0",
    variance: Variance | None = None,
    background: Index | Source | None = None,
    strand: Strand = "forward",
    mismatches: int = 0,
    phase: int | None = None,
) -> Matrix:
    """One `score` for each word in each genome. The other arguments are as in `survey`."""
    options = request(model=model, variance=variance, strand=strand, mismatches=mismatches, phase=phase)
    members, asked, other = _prepare(indexes, words, enzymes, background)
    if taken := {"name", "word", "total"} & {name for name, _ in members}:
        raise invalid(f"a matrix has its own column {taken.pop()!r}; give a dict with another name for that genome")
    with Watch("counting") as watch:
        fields, warnings = _native.matrix(members, asked.words, (options, other), as_json(score, "score"), watch)
    warn(warnings)
    return load(Matrix, fields, names=asked.names if any(asked.names) else None, warnings=warnings)
