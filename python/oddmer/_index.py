"""A genome's index, and the questions that it answers."""

import os
from pathlib import Path
from typing import Any, Literal

import numpy as np

from . import _native, _sources
from ._arguments import Direction, File, Number, Strand, Variance, as_list, e_value, file, listing, request
from ._errors import InputError, MissingFileError, error, invalid, warn
from ._progress import Progress, Watch
from ._sources import Source
from ._words import Word, Words, encode, is_plain_list, packed, word_list
from .results import Anomalies, Dyads, Findings, Motifs, Node, Position, Positions, Record, Summary, Table, WordReport
from .results._reply import Counts, load
from .results._table import labels, table


class Index:
    """The annotated suffix tree of a genome. Get one from `Index.build` or `Index.open`.

    Threads may share it. One that has a file can be pickled, and the copy opens that file again.

    In DNA and protein a word may be a pattern, such as `GANTC`, `CC[AT]GG` or `CGGN{11}CCG`. `words` is one word, an
    iterable of words or `SeqRecord`s, a dict from names to words, a table with a column `word`, or a word list's path.
    """

    __module__ = "oddmer"
    _handle: _native.Handle
    _path: str | None
    _name: str
    _summary: Summary

    def __init__(self, *_: object) -> None:
        raise TypeError("use Index.build(source) for sequences, or Index.open(path) for an index file")

    @classmethod
    def _of(cls, handle: _native.Handle, path: str | None, name: str) -> "Index":
        index = object.__new__(cls)
        index._handle, index._path, index._name = handle, path and os.path.realpath(path), name
        index._summary = load(Summary, _native.summary(handle))
        return index

    @classmethod
    def build(
        cls,
        source: "Source | Index",
        path: File | None = None,
        *,
        alphabet: Literal["dna", "protein", "text"] | None = None,
        mask: Literal["none", "lowercase", "repeats"] = "none",
        topology: Literal["linear", "circular"] | None = None,
        regions: File | None = None,
        feature: str | None = None,
        upstream: int | None = None,
        memory: int | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> "Index":
        """Indexes sequences as one genome.

        Args:
            source: A path, an open file, a string of letters or of FASTA, a `Seq` or a `SeqRecord`; an iterable of
                paths or of sequences; a dict from names to sequences; or an index to take regions from.
            path: The index file to write. Without it the index is temporary, and goes when it is no longer used.
            alphabet: By default DNA or protein is detected.
            mask: Takes soft-masked letters, or the later copies of repeats, for a gap.
            topology: That of every record. By default each has the one that it states, or else is linear.
            regions: A BED, narrowPeak, GFF3 or GTF file. Only its intervals are taken, each on its own strand.
            feature: Takes only the features of this type, such as `CDS`, from `regions` or the source's annotation.
            upstream: Takes this many letters before each region or feature, in place of its own.
            memory: A bound on the build's memory, in bytes. By default what is free.
            threads: By default one for each core.
            progress: True or False for a bar on standard error, or a function of the stage and the part that is done.
                By default long work has a bar in a terminal and in a notebook.
        """
        output = None if path is None else file(path, "path")
        intervals = None if regions is None else file(regions, "regions")
        given: _native.Handle | list[str] | bytes
        if isinstance(source, Index):
            given, inputs, name = source._handle, [source._path] if source._path else [], source._name
        else:
            given = _sources.paths_or_content(source, alphabet, feature is not None and regions is None)
            inputs = given if isinstance(given, list) else []
            name = _sources.name_of(inputs[0]) if inputs else "sequences"
        _sources.check_files(inputs, output)
        _sources.check_files([intervals] if intervals else [], output)
        reading = request(
            alphabet=alphabet, mask=mask, topology=topology, feature=feature, upstream=upstream, memory=memory
        )
        with Watch("reading", progress, threads) as watch:
            handle = _native.build(given, output, intervals, reading, watch)
        index = cls._of(handle, output, _sources.name_of(output) if output else name)
        warn(index.summary.warnings)
        return index

    @classmethod
    def open(cls, path: File) -> "Index":
        """Opens an index file. It is used in place, so this is quick for any size."""
        name = file(path, "path")
        with Watch("opening") as watch:
            return cls._of(_native.open(name, watch), name, _sources.name_of(name))

    @property
    def summary(self) -> Summary:
        """What the index holds."""
        return self._summary

    def records(self) -> Table[Record]:
        """The name and length of each record, in the order of the source."""
        return table(Table, Record, _native.records(self._handle))

    def verify(self) -> None:
        """Checks every byte of the index, and raises `InputError` if any is damaged."""
        with Watch("verifying") as watch:
            _native.verify(self._handle, watch)

    def count(self, word: Word, *, strand: Strand = "forward", mismatches: int = 0) -> int:
        """How often a word occurs. Occurrences may overlap.

        With `strand="both"` its reverse complement counts too, and a palindrome once. `mismatches`, up to 3, counts
        every word within that many substitutions.
        """
        with Watch("counting") as watch:
            return _native.count(self._handle, encode(word), request(strand=strand, mismatches=mismatches), watch)

    def counts(self, words: Words, *, strand: Strand = "forward", mismatches: int = 0) -> Counts:
        """The `count` of each word, as an array. Plain words on the forward strand are by far the quickest."""
        matching = request(strand=strand, mismatches=mismatches)
        with Watch("counting") as watch:
            if array := packed(words):
                return _native.counts_of_array(self._handle, *array, matching, watch)
            if not is_plain_list(words, self._summary.alphabet):
                words = word_list(words, self._summary.alphabet).words
            return _native.counts(self._handle, words if type(words) is list else as_list(words), matching, watch)

    def report(
        self,
        word: Word,
        *,
        model: str = "m0",
        variance: Variance | None = None,
        background: "Index | Source | None" = None,
        strand: Strand = "forward",
        mismatches: int = 0,
        phase: int | None = None,
        prefixes: bool = False,
    ) -> WordReport:
        """Counts a word, and holds the count against a model.

        Args:
            model: `uniform`, `m0` for the letter frequencies, a Markov order such as `m2`, or `max` for the word's
                length less 2.
            variance: By default `known` for `uniform` and for `m0` with no background, and otherwise `fitted`.
            background: Another genome to fit the model on.
            strand: With `both`, the reverse complement counts too.
            mismatches: Counts every word within this many substitutions, up to 3.
            phase: 3 fits the model for each position in the codon, for genes in frame.
            prefixes: Adds the report of each prefix.
        """
        options = request(
            model=model, variance=variance, strand=strand, mismatches=mismatches, phase=phase, prefixes=prefixes
        )
        with Watch("counting") as watch:
            fields, rows = _native.report(self._handle, encode(word), (options, self._other(background)), watch)
        return load(WordReport, fields, prefixes=None if rows is None else table(Table, WordReport, rows))

    def reports(
        self,
        words: Words | None = None,
        *,
        enzymes: bool = False,
        model: str = "m0",
        variance: Variance | None = None,
        background: "Index | Source | None" = None,
        strand: Strand = "forward",
        mismatches: int = 0,
        phase: int | None = None,
    ) -> Table[WordReport]:
        """The `report` of each word, with the model fitted once. `enzymes` adds the sites of restriction enzymes."""
        asked = word_list(words, self._summary.alphabet, enzymes)
        options = request(model=model, variance=variance, strand=strand, mismatches=mismatches, phase=phase)
        with Watch("counting") as watch:
            rows = _native.reports(self._handle, asked.words, (options, self._other(background)), watch)
        return table(Table, WordReport, labels(asked.names) | rows)

    def positions(
        self,
        words: Words | None = None,
        *,
        enzymes: bool = False,
        strand: Strand = "forward",
        mismatches: int = 0,
        limit: int | None = None,
        offset: int = 0,
    ) -> Positions:
        """Where each word occurs, in sequence order. Positions start from 1 and include their end.

        `limit` and `offset` apply to each word, and by default all are listed. The other arguments are as in `reports`.
        """
        asked = word_list(words, self._summary.alphabet, enzymes)
        matching, page = request(strand=strand, mismatches=mismatches), request(limit=limit, offset=offset)
        with Watch("locating") as watch:
            total, sizes, rows = _native.positions(self._handle, asked.words, matching, page, watch)
        spelled = np.array([word.decode(errors="backslashreplace") for word in asked.words], dtype=object)
        rows = labels(asked.names, sizes) | {"word": spelled.repeat(sizes)} | rows
        return table(Positions, Position, rows, {"total": total})

    def node(self, word: Word = "") -> Node:
        """The node or leaf of the suffix tree at or just below a word, with its children. By default the root."""
        try:
            with Watch("walking") as watch:
                return load(Node, _native.node(self._handle, encode(word), watch))
        except MissingFileError:
            raise error("not_found", "the word does not occur, so it has no node", InputError) from None

    def scan(
        self,
        *,
        model: str | None = None,
        variance: Variance | None = None,
        background: "Index | Source | None" = None,
        strand: Strand = "forward",
        phase: int | None = None,
        min_length: int | None = None,
        max_length: int | None = None,
        direction: Direction = "both",
        min_count: int | None = None,
        max_count: int | None = None,
        max_e_value: Number = 0.001,
        sort: Literal["significance", "z", "effect"] = "significance",
        limit: int | None = 100,
        offset: int = 0,
        threads: int | None = None,
    ) -> Anomalies:
        """The words that occur too often or too rarely, at every length.

        Args:
            model: As in `report`, as are `variance`, `background` and `phase`. By default `max`, or with a background
                `m0`.
            strand: With `both`, a word and its reverse complement are one row, of at most 12 letters.
            min_length, max_length: By default all lengths that the model supports.
            min_count, max_count: Leave out words that are seen less or more often. `max_count=0` lists absent words.
            max_e_value: `math.inf` for no threshold. A string such as `"1e-5000"` can be below any float.
            limit: The most rows, or None for all. The result's `total` says how many pass.
        """
        asked = request(
            model=model,
            variance=variance,
            strand=strand,
            phase=phase,
            min_length=min_length,
            max_length=max_length,
            direction=direction,
            min_count=min_count,
            max_count=max_count,
            sort=sort,
            offset=offset,
            **listing(limit, max_e_value),
        )
        with Watch("scanning", threads=threads) as watch:
            fields, rows = _native.scan(self._handle, self._other(background), asked, watch)
        return table(Anomalies, WordReport, rows, fields)

    def dyads(
        self,
        *,
        half: int = 3,
        min_spacer: int = 1,
        max_spacer: int = 20,
        strand: Strand | None = None,
        direction: Direction = "both",
        max_e_value: Number = 0.001,
        limit: int | None = 100,
        offset: int = 0,
        threads: int | None = None,
    ) -> Dyads:
        """The pairs of words of `half` letters, with a spacer between them, that occur too often or too rarely.

        `strand` is `both` by default for DNA. The arguments after it are as in `scan`.
        """
        asked = request(
            half=half,
            min_spacer=min_spacer,
            max_spacer=max_spacer,
            strand=strand,
            direction=direction,
            offset=offset,
            **listing(limit, max_e_value),
        )
        with Watch("scanning", threads=threads) as watch:
            fields, rows = _native.dyads(self._handle, asked, watch)
        return table(Dyads, WordReport, rows, fields)

    def motifs(
        self,
        *,
        control: "Index | Source | None" = None,
        known: File | None = None,
        strand: Strand | None = None,
        limit: int = 5,
        max_e_value: Number = 0.05,
        min_width: int = 5,
        max_width: int = 30,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Motifs:
        """The motifs of a set of sequences, such as ChIP-seq peaks or promoters, best first.

        Args:
            control: Sequences to hold the set against. By default shuffles of the set.
            known: A file of matrices in MEME or JASPAR format, to name the motifs after.
            strand: By default `both` for DNA. Use `forward` for RNA.
        """
        asked = request(
            strand=strand, limit=limit, max_e_value=e_value(max_e_value), min_width=min_width, max_width=max_width
        )
        other, matrices = self._other(control), None if known is None else file(known, "known")
        with Watch("searching", progress, threads) as watch:
            fields, sites, writer = _native.motifs(self._handle, other, matrices, asked, watch)
        return Motifs._of(fields, sites, writer, self._name)

    def explain(
        self,
        *,
        limit: int = 10,
        kind: Literal["avoided", "favoured", "skewed", "repeat", "tandem", "composition"] | None = None,
        enzymes: Words | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Findings:
        """The few causes of the genome's odd words: avoided sites, motifs, replication, repeats and composition.

        Args:
            limit: The most findings of each kind, up to 100.
            kind: Only findings of this kind.
            enzymes: Your own names and sites to name avoided sites after, as a dict or the path of a word list.
        """
        if isinstance(enzymes, str):
            enzymes = Path(enzymes)
        own = word_list([] if enzymes is None else enzymes, self._summary.alphabet)
        sites = [(name or word.decode(errors="replace"), word) for word, name in zip(*own, strict=True)]
        with Watch("searching", progress, threads) as watch:
            fields, writer = _native.explain(self._handle, sites, request(limit=limit, kind=kind, map=True), watch)
        return Findings._of(fields, "".join(self._summary.frequencies), writer, self._name)

    def _other(self, genome: "Index | Source | None") -> _native.Handle | None:
        """A background or a control. Sequences are read in the alphabet of this index."""
        return None if genome is None else as_index(genome, self._summary.alphabet)._handle

    def __repr__(self) -> str:
        about = self._summary
        records = "1 record" if about.records == 1 else f"{about.records:,} records"
        return f"<oddmer.Index {self._name!r}: {about.letters:,} letters of {about.alphabet} in {records}>"

    def __copy__(self) -> "Index":
        return self

    def __deepcopy__(self, _: object) -> "Index":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        if self._path is None:
            raise invalid(
                "a temporary index cannot be pickled; give it a file, as in Index.build(source, 'genome.odm')"
            )
        return _reopen, (self._path, self._summary)


def _reopen(path: str, summary: Summary) -> Index:
    index = Index.open(path)
    if index.summary != summary:
        raise error("conflict", f"{path} now holds another index than the one that was pickled; open it again")
    return index


def as_index(genome: Index | Source, alphabet: Any = None) -> Index:
    """An index as it is, an index file opened, or anything else indexed for the time being."""
    if isinstance(genome, Index):
        return genome
    if _sources.is_path(genome, alphabet) and _native.is_index(path := file(genome, "the genome")):
        return Index.open(path)
    return Index.build(genome, alphabet=alphabet)
