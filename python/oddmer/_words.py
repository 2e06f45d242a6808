"""Words and their names, from whatever holds them."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, SupportsBytes, TypeAlias

import numpy as np

from . import _native
from ._arguments import as_json, as_list, file, is_record, record_id
from ._errors import error, invalid, warn
from ._progress import Watch

Word: TypeAlias = str | bytes | SupportsBytes
Words: TypeAlias = Word | Iterable[Any] | Mapping[str, Word] | os.PathLike[str]


def encode(word: object) -> bytes:
    if isinstance(word, bytes):
        return word
    try:
        if isinstance(word, str):
            return word.encode()
        # A NumPy number can be made into bytes too.
        if isinstance(word, SupportsBytes | bytearray) and not isinstance(word, np.generic):
            return bytes(word)
    except ValueError as failure:
        raise error("invalid_word", f"the word cannot be read: {failure}") from None
    raise error("invalid_word", f"a word is a str, bytes or a Seq, not {repr(word)[:60]}")


class WordList(NamedTuple):
    words: list[bytes]
    names: list[str | None]


def _is_file(words: object, alphabet: str) -> bool:
    """A string is a word, unless it has an extension and names a file. In text it is always a word."""
    if isinstance(words, str):
        return alphabet != "text" and len(os.path.splitext(words)[1]) > 1 and os.path.isfile(os.path.expanduser(words))
    return isinstance(words, os.PathLike)


def _has_words(table: object) -> bool:
    return "word" in getattr(table, "columns", ())


def is_plain_list(words: object, alphabet: str) -> bool:
    """Whether its items are the words themselves, so that `word_list` can be spared."""
    return not (isinstance(words, Mapping) or _is_file(words, alphabet) or _has_words(words))


def _pairs(words: Any, alphabet: str) -> list[tuple[str | None, bytes]]:
    if _is_file(words, alphabet):
        pairs, warnings = _native.read_words(file(words, "words"), as_json(alphabet, "alphabet"), Watch("reading"))
        warn(warnings)
        return pairs
    if isinstance(words, Mapping):
        return [(str(name), encode(word)) for name, word in words.items()]
    if _has_words(words):
        column = as_list(words["word"])
        names = as_list(words["name"]) if "name" in words.columns else [None] * len(column)
        return [(n if isinstance(n, str) else None, encode(word)) for n, word in zip(names, column, strict=True)]
    return [(record_id(w), encode(w.seq)) if is_record(w) else (None, encode(w)) for w in as_list(words)]


def word_list(words: Words | None, alphabet: str, enzymes: bool = False) -> WordList:
    """The given words, and then the enzymes. `alphabet` says how a file is read."""
    if not isinstance(enzymes, bool | np.bool_):
        raise invalid("enzymes is True or False here; give your own sites as words")
    if words is None and not enzymes:
        raise invalid("there are no words; give some, or enzymes=True")
    pairs = [] if words is None else _pairs(words, alphabet)
    if enzymes:
        if alphabet != "dna":
            raise invalid("enzymes needs DNA; leave it out")
        pairs += _native.enzymes()
    return WordList([word for _, word in pairs], [name for name, _ in pairs])


def packed(words: object) -> tuple[bytes, int] | None:
    """The letters and the width of a NumPy array of bytes or of ASCII, with no Python object made for each word."""
    if type(words) is not np.ndarray or words.ndim != 1 or not words.nbytes or not words.dtype.isnative:
        return None
    if words.dtype.kind == "S":
        return words.tobytes(), words.itemsize
    if words.dtype.kind == "U" and (points := np.ascontiguousarray(words).view(np.uint32)).max() < 128:
        return points.astype(np.uint8).tobytes(), words.itemsize // 4
    return None
