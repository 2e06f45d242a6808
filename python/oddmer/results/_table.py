"""Answers that are tables."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from .._errors import warn
from . import _display
from ._reply import Reply, layout, load, nearest, without_none

if TYPE_CHECKING:
    import pandas
    import polars

#: Text is an array of objects. Whole numbers that may be missing are a masked array.
Columns: TypeAlias = dict[str, NDArray[Any]]
Row = TypeVar("Row", bound=Reply, covariant=True)
T = TypeVar("T", bound="Table[Any]")

_ROWS_AT_ONCE = 4096
#: These are left out of a table in which no row has them.
_OCCASIONAL = {"name", "word", "word_hex", "letter_hex", "matched", "mismatches", "bits"}


def column(values: Sequence[Any], hint: Any = str) -> NDArray[Any]:
    if hint == int | None:
        missing = [value is None for value in values]
        return np.ma.array([value or 0 for value in values], mask=missing, dtype=np.int64)
    if (kind := without_none(hint)) in (int, float, bool):
        return np.array(values, dtype=kind)
    return np.fromiter(values, dtype=object, count=len(values))


def labels(names: Sequence[str | None], repeats: int | Sequence[int] = 1) -> Columns:
    """The column of the words' names, if any has one."""
    return {"name": column(names).repeat(repeats)} if any(names) else {}


class Frame(Reply):
    """An answer with columns, which displays itself as a table."""

    _SHOWN_ROWS: ClassVar[int] = 20

    def _columns(self) -> Columns:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(next(iter(self._columns().values())))

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a pandas frame."""
        import pandas

        def typed(values: NDArray[Any]) -> Any:
            if isinstance(values, np.ma.MaskedArray):
                return pandas.array(values.tolist(), dtype="Int64")
            return pandas.array(values, dtype="string") if _is_text(values) else values

        return pandas.DataFrame({name: typed(values) for name, values in self._columns().items()})

    def to_polars(self) -> "polars.DataFrame":
        """The table as a Polars frame. What is undefined is null."""
        import polars

        def typed(name: str, values: NDArray[Any]) -> polars.Series:
            if isinstance(values, np.ma.MaskedArray):
                return polars.Series(name, values.tolist(), polars.Int64)
            if values.dtype == object:
                kind = polars.String if _is_text(values) else polars.List(polars.String)
                return polars.Series(name, values.tolist(), kind)
            return polars.Series(name, values, nan_to_null=True)

        return polars.DataFrame([typed(name, values) for name, values in self._columns().items()])

    def _is_shown(self, name: str) -> bool:
        return True

    def _cells(self) -> dict[str, list[_display.Cell]]:
        head = {name: values[: self._SHOWN_ROWS].tolist() for name, values in self._columns().items()}
        return {
            name: list(map(_display.cell, values, head.get(f"log10_{name}", [None] * len(values))))
            for name, values in head.items()
            if self._is_shown(name)
        }

    def _notes(self) -> list[str]:
        if len(self) > self._SHOWN_ROWS:
            return [f"The first {self._SHOWN_ROWS} of {len(self):,} rows."]
        return [] if len(self) else ["No rows."]

    def __repr__(self) -> str:
        return _display.text_table(self._cells(), self._notes())

    def _repr_html_(self) -> str:
        return _display.html_table(self._cells(), self._notes())


def _is_text(values: NDArray[Any]) -> bool:
    return values.dtype == object and not (len(values) and isinstance(values[0], list))


class Table(Frame, Generic[Row]):
    """Rows of one type. `table[0]` is a row, `table[:5]` a list of rows and `table["count"]` a column as an array."""

    _kind: type[Row]
    _data: Columns
    #: The rows, if they hold more than the columns do.
    _rows: list[Row] | None = None

    @classmethod
    def _of_rows(cls: type[T], kind: type[Reply], rows: list[Any], fields: Mapping[str, Any] = {}, **ready: Any) -> T:
        """It has a column for each field that is a number, a text or a list of texts."""
        data = {}
        for name, hint in layout(kind).hints.items():
            values = [getattr(row, name) for row in rows]
            is_absent = name in _OCCASIONAL and set(values) == {None}
            if without_none(hint) in (int, float, bool, str, list[str]) and not is_absent:
                data[name.rstrip("_")] = column(values, hint)
        return load(cls, fields, _kind=kind, _data=data, _rows=rows, **ready)

    def _columns(self) -> Columns:
        return self._data

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return list(self._data)

    def _is_shown(self, name: str) -> bool:
        return not name.startswith("log10_") and name not in getattr(self._kind, "_UNSHOWN", ())

    def _notes(self) -> list[str]:
        total = getattr(self, "total", None)
        if isinstance(total, int) and total > len(self):
            return [" ".join([*super()._notes(), f"There are {total:,} in all, which limit=None lists."])]
        return super()._notes()

    def _slice(self, part: slice) -> list[Row]:
        if self._rows is not None:
            return self._rows[part]
        rows = []
        for values in zip(*(values[part].tolist() for values in self._data.values()), strict=True):
            cells = {name: value for name, value in zip(self._data, values, strict=True) if value == value}
            if cells.get("frame_1") is not None:
                cells["frames"] = (cells["frame_1"], cells["frame_2"], cells["frame_3"])
            rows.append(load(self._kind, cells))
        return rows

    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: slice) -> list[Row]: ...
    @overload
    def __getitem__(self, key: SupportsIndex) -> Row: ...
    def __getitem__(self, key: str | slice | SupportsIndex) -> NDArray[Any] | list[Row] | Row:
        if isinstance(key, str):
            if key not in self._data:
                raise KeyError(f"there is no column {key!r}; the columns are {', '.join(self._data)}")
            return self._data[key].copy()
        if isinstance(key, slice):
            return self._slice(key)
        if np.ndim(key):  # type: ignore[arg-type, unused-ignore]
            raise TypeError("a table gives a row, a slice or a column; for other selections use to_pandas()")
        if not -len(self) <= (place := operator.index(key)) < len(self):
            raise IndexError(f"there is no row {place} in a table of {len(self)}")
        return self._slice(slice(place, place + 1 or None))[0]

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self), _ROWS_AT_ONCE):
            yield from self._slice(slice(start, start + _ROWS_AT_ONCE))


def table(kind: type[T], row: type[Reply], given: Mapping[str, Any], fields: Mapping[str, Any] = {}, **ready: Any) -> T:
    """A table from the compiled module's columns, and the other `fields` of its reply. It gives their warnings."""
    data: Columns = {}
    for name, values in given.items():
        if isinstance(values, list):
            first = next((value for value in values if value is not None), "")
            values = column(values, int | None if isinstance(first, int) else str)
        data[name] = nearest(values, given[f"log10_{name}"]) if f"log10_{name}" in given else values
    warn(fields.get("warnings", ()))
    return load(kind, fields, _kind=row, _data=data, **ready)
