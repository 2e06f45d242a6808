"""Telling paths from sequences, and writing sequences as the file that the library reads."""

import itertools
import os
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any, Protocol, SupportsBytes, TypeAlias

from ._arguments import File, as_list, file, is_record, is_word, record_id
from ._errors import error, invalid


class Record(Protocol):
    """What is used of Biopython's `SeqRecord`."""

    @property
    def id(self) -> str | None: ...
    @property
    def seq(self) -> SupportsBytes | None: ...


Item: TypeAlias = File | bytes | SupportsBytes | Record
Source: TypeAlias = Item | IO[str] | IO[bytes] | Iterable[Item] | Mapping[str, str | SupportsBytes | Record]

_BASES = re.compile(r"[ACGTUN]*", re.IGNORECASE)
_LONG_SEQUENCE = re.compile(r"[A-Z*?\s-]{20,}|(?i:[ACGTURYSWKMBDHVN\s-]{20,})")
_FILE_NAME = re.compile(r"\S*/\S*|.*\.\w{1,8}")
_LONGEST_PATH = 4096
_COMPRESSIONS = (".gz", ".bgz", ".bz2", ".xz", ".zst")


def is_path(item: object, alphabet: str | None = None) -> bool:
    """A short word that names no file is still a path, so that a misspelt name is not indexed as a protein."""
    if not isinstance(item, str):
        return isinstance(item, os.PathLike)
    if len(item) > _LONGEST_PATH or "\n" in (text := item.strip()) or text.startswith(">"):
        return False
    if os.path.lexists(item):
        return True
    if alphabet is not None:
        return bool(_FILE_NAME.fullmatch(text))
    return not (_BASES.fullmatch(text) or _LONG_SEQUENCE.fullmatch(text))


def name_of(path: str) -> str:
    """A file's name without its compression ending and one more extension."""
    stem, ending = os.path.splitext(os.path.basename(path))
    return os.path.splitext(stem)[0] if ending in _COMPRESSIONS else stem


def _bytes(letters: Any, name: str) -> bytes:
    if not is_word(letters):
        raise invalid(f"{name} must be a path, a str, a Seq or a SeqRecord, not {repr(letters)[:60]}")
    try:
        return letters.encode() if isinstance(letters, str) else bytes(letters)
    except ValueError as failure:
        raise error("invalid_input", f"{name}: {failure}") from None


def _fasta(name: str | None, item: Any, number: int) -> bytes:
    about, place = "", f"sequence {number}"
    if is_record(item):
        name = name or record_id(item)
        topology = getattr(item, "annotations", {}).get("topology")
        # The description of a record from FASTA may say that it is circular.
        about = f"[topology={topology}]" if topology else getattr(item, "description", "")
        item = item.seq
    letters = _bytes(item, place)
    if b">" in letters:
        if name is None and letters.lstrip().startswith(b">"):
            return letters + b"\n"
        raise error("invalid_input", f"{place} has a '>' among its letters")
    header = " ".join(["_".join((name or "").split()) or f"sequence{number}", *about.split()])
    return b">%b\n%b\n" % (_bytes(header, place), letters)


def _genbank(record: Any) -> bytes:
    try:
        return _bytes(record.format("genbank"), record.id)
    except ValueError as failure:
        raise error("invalid_input", f"{record.id}: its features cannot be read: {failure}") from None


def paths_or_content(source: Any, alphabet: str | None, with_features: bool) -> list[str] | bytes:
    """The files that `source` names, or else its sequences as the bytes of one file."""
    if hasattr(source, "readline"):
        try:
            return _bytes(source.read(), "the file's content")
        except UnicodeDecodeError as failure:
            raise error("invalid_input", f"the file is not text ({failure}); open it with 'rb'") from None
    named: list[tuple[str | None, Any]]
    if isinstance(source, Mapping):
        named = [(str(name), item) for name, item in source.items()]
    else:
        items = as_list(source)
        are_paths = [is_path(item, alphabet) for item in items]
        for item in itertools.compress(items, are_paths):
            if isinstance(item, str) and not os.path.lexists(file(item, "source")):
                raise error("not_found", f"{item[:200]!r}: no such file; to take it for letters, give a dict or a Seq")
        if items and all(are_paths):
            return [file(item, "source") for item in items]
        if any(are_paths):
            raise invalid(f"{items[are_paths.index(True)]} is a file, and others are sequences; give one kind")
        if isinstance(source, bytes) or isinstance(source, str) and "\n" in source:
            return _bytes(source, "source")
        named = [(None, item) for item in items]
    if not named:
        raise error("invalid_input", "there are no sequences")
    if alphabet == "text":
        return b"\n".join(_bytes(item.seq if is_record(item) else item, "each sequence") for _, item in named)
    if with_features and all(is_record(item) for _, item in named):
        return b"".join(_genbank(record) for _, record in named)
    return b"".join(_fasta(name, item, number) for number, (name, item) in enumerate(named, 1))


def check_files(inputs: list[str], output: str | None) -> None:
    """Refuses a file that would be counted twice, and an output whose loss would hurt."""
    seen = set()
    for path in inputs:
        if (real := os.path.realpath(path)) in seen:
            raise invalid(f"{path} is named twice; name each file once")
        seen.add(real)
    if output is not None and not os.path.isdir(folder := os.path.dirname(output) or "."):
        raise error("not_found", f"cannot write {output}: there is no folder {folder}")
    if output is not None and os.path.exists(output):
        if not os.path.isfile(output):
            raise invalid(f"path: {output} is not a regular file; name one, such as genome.odm")
        if any(os.path.exists(path) and os.path.samefile(path, output) for path in inputs):
            raise invalid(f"path: {output} is an input; name another file")
