"""From Python's values to those that the compiled module takes."""

import json
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, SupportsBytes, TypeAlias, cast

import numpy as np

from ._errors import invalid

File: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = int | float | Fraction | Decimal | str
# As unions, since stubtest takes an alias of several literals for one.
Strand: TypeAlias = Literal["forward"] | Literal["both"]
Variance: TypeAlias = Literal["known"] | Literal["fitted"]
Direction: TypeAlias = Literal["over"] | Literal["under"] | Literal["both"]


def _plain(value: Any) -> object:
    if isinstance(value, Fraction | Decimal):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"{type(value).__name__} is not a type that it takes")


_encode_json = json.JSONEncoder(default=_plain, allow_nan=False).encode


def as_json(value: object, name: str) -> str:
    try:
        return _encode_json(value)
    except (TypeError, ValueError) as failure:
        raise invalid(f"{name}: {failure}") from None


def _whole(value: object) -> object:
    """So that `1e9` will do for a whole number."""
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**63 else value


def request(**fields: object) -> str:
    """The JSON of a request. A field that is None is left to the library's default."""
    given = {name: _whole(value) for name, value in fields.items() if value is not None}
    try:
        return _encode_json(given)
    except (TypeError, ValueError):
        # Once more field by field, to name the one at fault.
        for name, value in given.items():
            as_json(value, name)
        raise


def e_value(value: Number) -> str:
    """As text, which can hold `inf` and `1e-5000`."""
    return str(Decimal(value.numerator) / value.denominator if isinstance(value, Fraction) else value)


def listing(limit: int | None, max_e_value: Number) -> dict[str, str]:
    return {"limit": "all" if limit is None else str(_whole(limit)), "max_e_value": e_value(max_e_value)}


def file(path: object, name: str) -> str:
    if isinstance(path, str | os.PathLike):
        text = os.fsdecode(path)
        try:
            if b"\0" not in os.fsencode(text):
                return text if os.path.lexists(text) else os.path.expanduser(text)
        except UnicodeError:
            pass
    raise invalid(f"{name} must be a path, not {repr(path)[:60]}")


def is_word(value: object) -> bool:
    return isinstance(value, str | bytes | bytearray | SupportsBytes) and not isinstance(value, os.PathLike)


def is_record(value: object) -> bool:
    return hasattr(value, "seq") and hasattr(value, "id") and not hasattr(value, "columns")


def record_id(record: Any) -> str | None:
    return None if record.id == "<unknown id>" else cast(str | None, record.id)


def as_list(items: Any) -> list[Any]:
    """The items of any iterable. Anything else, a word and a record are one item."""
    if isinstance(items, np.ndarray):
        items = items.tolist()
    if is_word(items) or is_record(items) or not isinstance(items, Iterable):
        return [items]
    if hasattr(items, "columns"):
        raise invalid("this is a whole table; give one column of it")
    return list(items)
