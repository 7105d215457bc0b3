"""What every reader returns: tables of named float64 columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

_PIECE_ROWS = 1 << 16


class Cells(NamedTuple):
    """Some rows of a column. `faults` counts from the first of them."""

    values: NDArray[np.float64]
    faults: Mapping[int, str]


def in_spans(rows: int, size: int = _PIECE_ROWS) -> list[range]:
    return [range(start, min(start + size, rows)) for start in range(0, rows, size)]


@dataclass(frozen=True)
class Column:
    """One column. A cell that is empty or not a number is NaN in `values`."""

    name: str
    values: NDArray[np.float64]
    unit: str = ""
    #: The text of each cell that is not a number, by row index. An empty cell is "".
    faults: Mapping[int, str] = field(default_factory=dict)
    #: Each cell as plain decimal text, kept only on request, for tolerances beyond float64.
    text: Sequence[str] | None = None
    #: Shorter names that the format gives the column, such as SXX in MTest.
    aliases: Sequence[str] = ()
    #: The significant digits that every cell is printed with, trailing zeros too, if that is fixed.
    digits: int | None = None
    #: What the cells must be multiplied by to give what the name says, as decimal text.
    scale: str = "1"

    @property
    def size(self) -> int:
        return len(self.values)

    def pieces(self, spans: Iterable[range]) -> Iterator[Cells]:
        """The rows of each span in turn. A lazy column decodes no others, and keeps none."""
        for span in spans:
            values = self.values[span.start : span.stop]
            rows = np.flatnonzero(~np.isfinite(values)).tolist() if self.faults else []
            texts = ((row, self.faults.get(span.start + row)) for row in rows)
            yield Cells(values, {row: text for row, text in texts if text is not None})

    def at(self, rows: NDArray[np.intp] | range) -> NDArray[np.float64]:
        """The values of some rows. A lazy column keeps only what it had to unpack."""
        return self.values[slice(rows.start, rows.stop) if isinstance(rows, range) else rows]

    def borrowed(self) -> "Column":
        """The column for one use: a lazy one does not keep what that decodes."""
        return self

    def cell(self, row: int) -> float | str:
        """One row's value, or its text if it is not a number."""
        (value,) = self.at(np.array([row])).tolist()
        if np.isfinite(value):
            return float(value)
        return next(self.pieces([range(row, row + 1)])).faults.get(0, value)


def side_by_side(columns: Iterable[Column], spans: Sequence[range]) -> Iterator[Sequence[Cells]]:
    """The rows of each span in turn, from every column."""
    return zip(*(column.pieces(spans) for column in columns), strict=True)


class Decoder(Protocol):
    def whole(self) -> Cells: ...
    def cursor(self, *, keeps: bool = False) -> Callable[[range], Cells]:
        """Give a reader of rows. One that `keeps` what it unpacks is quick on a second pass."""


class LazyColumn(Column):
    """A column of a field file, decoded when its values or faults are first asked for.

    So damage that only decoding shows raises its `InputError` then, and not on reading.
    """

    _decoder: Decoder

    @classmethod
    def of(cls, outline: Column, size: int, decoder: Decoder) -> Column:
        """`outline` is the column without values and faults."""
        column = object.__new__(cls)
        known = {k: v for k, v in vars(outline).items() if k not in Cells._fields}
        vars(column).update(known, size=size, _decoder=decoder)
        return column

    @cached_property
    def size(self) -> int:
        return len(self.values)

    def pieces(self, spans: Iterable[range]) -> Iterator[Cells]:
        if "values" in vars(self):
            return super().pieces(spans)
        return map(self._decoder.cursor(), spans)

    @cached_property
    def _cursor(self) -> Callable[[range], Cells]:
        return self._decoder.cursor(keeps=True)

    def at(self, rows: NDArray[np.intp] | range) -> NDArray[np.float64]:
        if "values" in vars(self):
            return super().at(rows)
        if not len(rows):
            return np.empty(0)
        if isinstance(rows, range):
            return self._cursor(rows).values
        if (rows[1:] < rows[:-1]).any():
            order = np.argsort(rows)
            return self.at(rows[order])[np.argsort(order)]
        groups = np.split(rows, np.flatnonzero(np.diff(rows // _PIECE_ROWS)) + 1)
        return np.concatenate([self.at(range(g[0], g[-1] + 1))[g - g[0]] for g in groups])

    def borrowed(self) -> Column:
        return self if "values" in vars(self) else self.of(self, self.size, self._decoder)

    def __getattr__(self, name: str) -> object:
        if name not in Cells._fields:
            raise AttributeError(name)
        vars(self).update(self._decoder.whole()._asdict())
        return vars(self)[name]

    def __reduce__(self) -> tuple[type[Column], tuple[object, ...]]:
        return Column, tuple(getattr(self, name) for name in self.__dataclass_fields__)


@dataclass(frozen=True)
class Table:
    """Columns of equal length."""

    columns: Sequence[Column]
    title: str = ""
    #: The file's line number of each row, from 1, where the format has lines.
    lines: Sequence[int] | NDArray[np.int64] | None = None
    #: The column that the format itself declares to be time.
    time_column: str | None = None
    #: The columns that the format itself declares to name a node, an element or a point.
    key_columns: Sequence[str] = ()

    def __len__(self) -> int:
        return self.columns[0].size if self.columns else 0

    def place(self, row: int) -> str:
        """Name a row as the user would find it."""
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"


@dataclass(frozen=True)
class Output:
    """A solver's output file, read."""

    name: str
    reader: str
    tables: Sequence[Table]
    #: What the reader skipped or assumed.
    warnings: Sequence[str] = ()
    #: The hash of the file's bytes as stored, when `ReadOptions.hashed` asks for it.
    sha256: str | None = None
    #: How many rows of numbers are in no table, by the reason.
    left_out: Mapping[str, int] = field(default_factory=dict)
    #: What shows that the file lacks its end, though all that it holds is whole. It bars a pass.
    unfinished: str | None = None
