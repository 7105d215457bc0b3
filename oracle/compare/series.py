"""Some rows of one quantity in an output, scaled and offset."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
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
Marks: TypeAlias = NDArray[np.bool_]

_SAMPLED = 300


def largest_magnitude(values: Floats) -> float:
    # Two plain passes need no fresh memory, which costs more than the arithmetic.
    if np.isfinite(largest := max(np.max(values, initial=0), -np.min(values, initial=0))):
        return abs(float(largest))
    return float(np.max(np.abs(values), where=np.isfinite(values), initial=0))


def last_value(x: Floats) -> float:
    if np.isfinite(last := np.max(x, initial=-np.inf)):
        return float(last)
    return float(np.max(x, where=np.isfinite(x), initial=-np.inf))


@dataclass(frozen=True)
class Source:
    """A column, and the `scale * value + offset` that turns it into a quantity."""

    column: Column
    scale: str = "1"
    offset: str = "0"
    sign: int = 1

    @cached_property
    def factor(self) -> float:
        return self.sign * float(parse_real(self.scale, "--scale"))

    @cached_property
    def shift(self) -> float:
        return self.sign * float(parse_real(self.offset, "--offset"))

    @cached_property
    def sampled(self) -> Floats:
        """Some distinct cells from all over the column, as printed, and none zero."""
        size = self.column.size
        values = self.column.at(np.arange(0, size, max(1, size // _SAMPLED)))
        return distinct_values(values[np.isfinite(values) & (values != 0)])

    def floats(self, rows: Rows | range) -> Floats:
        values = self.column.at(rows)
        if (self.factor, self.shift) == (1, 0):
            return values
        with np.errstate(all="ignore"):
            return values * self.factor + self.shift

    def exact(self, row: int) -> Real:
        """Give a cell at the working precision, from its text where the file has text."""
        cell = self.column.cell(row) if self.column.text is None else self.column.text[row]
        scale, offset = parse_real(self.scale, "--scale"), parse_real(self.offset, "--offset")
        return self.sign * (mpf(cell) * scale + offset)


@dataclass(frozen=True)
class Series:
    """A scalar has no axis, and its `x` is empty. So is `y` until `with_values` reads it."""

    quantity: Quantity
    table: Table
    source: Source
    axis: Source | None = None
    position_source: Source | None = None
    #: The table's row of each point, ascending.
    rows: Rows = field(default_factory=lambda: np.empty(0, np.intp))
    x: Floats = field(default_factory=lambda: np.empty(0))
    y: Floats = field(default_factory=lambda: np.empty(0))
    #: Where each point lies, in a field.
    position: Floats | None = None
    #: Its x is no longer what `axis` gives, since stretches were joined.
    is_joined: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def placed(self, rows: Rows | range) -> "Series":
        """Read the times and positions of some rows of the table."""
        return replace(
            self,
            rows=np.arange(rows.start, rows.stop) if isinstance(rows, range) else rows,
            x=self.axis.floats(rows) if self.axis else self.x,
            position=self.position_source.floats(rows) if self.position_source else None,
        )

    def with_values(self) -> "Series":
        if len(self.y) == len(self):
            return self
        span = range(self.rows[0], self.rows[-1] + 1)
        return replace(self, y=self.source.floats(span if len(span) == len(self) else self.rows))

    def place(self, index: int) -> str:
        return self.table.place(int(self.rows[index]))

    def keys(self, index: int) -> dict[str, float | str]:
        return self.keys_in_row(int(self.rows[index]))

    def keys_in_row(self, row: int) -> dict[str, float | str]:
        """Give the node, element or point of a row of the table, and its position in a field."""
        columns = key_columns(self.table)
        columns += [self.position_source.column] if self.position_source else []
        found = {c.name: c.cell(row) for c in columns}
        return {
            name: key for name, key in found.items() if isinstance(key, str) or np.isfinite(key)
        }

    def position_of(self, index: int) -> float | None:
        return None if self.position is None else float(self.position[index])

    def keep(self, chosen: Marks) -> "Series":
        return self if chosen.all() else self.taken(np.flatnonzero(chosen))

    def taken(self, indices: Rows) -> "Series":
        return replace(self, **{k: v[indices] for k, v in self._arrays().items() if len(v)})

    def followed_by(self, others: Iterable["Series"]) -> "Series":
        parts = list(filter(len, [self, *others])) or [self]
        if len(parts) == 1:
            return parts[0]
        whole: dict[str, Any] = {
            key: np.concatenate([getattr(part, key) for part in parts]) for key in self._arrays()
        }
        return replace(self, **whole)

    def _arrays(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if isinstance(value, np.ndarray)}


def distinct_values(values: NDArray[Any]) -> NDArray[Any]:
    """Sort and thin out. On a million rows this takes a fraction of `np.unique`'s time."""
    ordered = np.sort(values)
    return np.compress(np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)], ordered)
