"""The numbers of one quantity in an output, scaled and offset."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from mpmath import mpf
from numpy.typing import NDArray

from oracle.compare.names import key_columns
from oracle.numerics.precision import Real, parse_real
from oracle.problems.base import Quantity
from oracle.readers.table import Column, Table

Floats: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.intp]


def largest_magnitude(values: Floats) -> float:
    # Two plain passes need no fresh memory, which costs more than the arithmetic.
    if np.isfinite(largest := max(np.max(values, initial=0), -np.min(values, initial=0))):
        return abs(float(largest))
    return float(np.max(np.abs(values), where=np.isfinite(values), initial=0))


@dataclass(frozen=True)
class Source:
    """A column, and the `scale * value + offset` that turns it into a quantity."""

    column: Column
    scale: str = "1"
    offset: str = "0"

    @property
    def factor(self) -> float:
        return float(parse_real(self.scale, "--scale"))

    @property
    def shift(self) -> float:
        return float(parse_real(self.offset, "--offset"))

    def floats(self, rows: Rows | None) -> Floats:
        values = self.column.values if rows is None else self.column.at(rows)
        if (self.factor, self.shift) == (1, 0):
            return values
        with np.errstate(all="ignore"):
            return values * self.factor + self.shift

    def exact(self, row: int) -> Real:
        """Give a cell at the working precision, from its text where the file has text."""
        cell = float(self.column.values[row]) if self.column.text is None else self.column.text[row]
        return mpf(cell) * parse_real(self.scale, "--scale") + parse_real(self.offset, "--offset")


@dataclass(frozen=True)
class Series:
    """One quantity of the output. A scalar has no axis, and its `x` is empty."""

    quantity: Quantity
    table: Table
    source: Source
    axis: Source | None
    x: Floats
    y: Floats
    #: The table's row of each point, where they are not all there.
    rows: Rows | None = None
    #: Its x is no longer what `axis` gives, since stretches were joined.
    is_joined: bool = False
    #: Where each point lies, in a field.
    position: Floats | None = None
    position_source: Source | None = None

    def row(self, index: int) -> int:
        return int(index if self.rows is None else self.rows[index])

    def place(self, index: int) -> str:
        return self.table.place(self.row(index))

    def keys(self, index: int) -> dict[str, float | str]:
        """Give the node, element or point of a row, and its position in a field."""
        row, columns = self.row(index), key_columns(self.table)
        columns += [self.position_source.column] if self.position_source else []
        found = {c.name: c.cell(row) for c in columns}
        return {
            name: key for name, key in found.items() if isinstance(key, str) or np.isfinite(key)
        }

    def position_of(self, index: int) -> float | None:
        return None if self.position is None else float(self.position[index])

    def keep(self, chosen: NDArray[np.bool_]) -> "Series":
        if chosen.all():
            return self
        return replace(
            self,
            x=self.x[chosen] if self.axis else self.x,
            y=self.y[chosen],
            rows=np.flatnonzero(chosen) if self.rows is None else self.rows[chosen],
            position=None if self.position is None else self.position[chosen],
        )

    def _member_keys(self) -> list[Floats]:
        keys = [] if self.position is None else [self.position]
        for column in key_columns(self.table):
            if self.rows is not None and not np.isnan(picked := column.at(self.rows)).any():
                keys.append(picked)
                continue
            values = column.values
            if column.faults:
                numbers = {text: -1 - n for n, text in enumerate(set(column.faults.values()))}
                values = values.copy()
                values[list(column.faults)] = [numbers[text] for text in column.faults.values()]
            keys.append(values if self.rows is None else values[self.rows])
        return keys

    def block_size(self) -> int | None:
        """Count the rows at each time, if every time in turn lists the same nodes or elements."""
        size = int(np.argmax(self.x != self.x[0])) or len(self.x)
        if len(self.x) % size:
            return None
        times = self.x.reshape(-1, size)
        is_regular = (times == times[:, :1]).all() and all(
            (key.reshape(-1, size) == key[:size]).all() for key in self._member_keys()
        )
        return size if is_regular else None

    def members(self) -> Rows | None:
        """Number each row's node, element or point, if the rows follow several through time."""
        members, count = np.zeros(len(self.y), np.intp), 1
        for key in self._member_keys():
            codes, distinct = _ranks(key)
            members, count = _ranks(members * distinct + codes)
        if count == 1:
            return None
        # A row counter never recurs, and the place of a maximum has one row at each time.
        codes, times = _ranks(self.x)
        return (
            members if len(distinct_values(members * times + codes)) > max(times, count) else None
        )


def distinct_values(values: NDArray[Any]) -> NDArray[Any]:
    """Sort and thin out. On a million rows this takes a fraction of `np.unique`'s time."""
    ordered = np.sort(values)
    return np.compress(np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)], ordered)


def _ranks(values: NDArray[Any]) -> tuple[Rows, int]:
    distinct = distinct_values(values)
    return np.searchsorted(distinct, values), len(distinct)
