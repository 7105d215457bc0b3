"""The tables and rows of an output that `--table` and `--where` choose."""

from collections.abc import Iterator, Mapping

import numpy as np

from oracle.compare.names import bare, columns_named
from oracle.compare.series import Floats, Marks, largest_magnitude
from oracle.errors import InputError
from oracle.numerics.precision import parse_real
from oracle.readers.choosing import TableChoice
from oracle.readers.table import Column, Output, Table, in_spans, side_by_side

_COORDINATES = frozenset(("x", "y", "z", "r", "coorx", "coory", "coorz"))
#: A share of the body's size. Coordinates are printed to six digits, or stored as float32.
_SAME_PLACE = 6e-6
_SAME_NUMBER = 6e-7


class Selection(TableChoice):
    def __init__(
        self, output: Output, table: str | None = None, where: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(output, table)
        self.where = where or {}
        self._rows: dict[int, Marks | None] = {}

    def rows(self, table: Table) -> Marks | None:
        """Mark the chosen rows, or give None for all."""
        if id(table) not in self._rows:
            self._rows[id(table)] = self._find_rows(table)
        return self._rows[id(table)]

    def _find_rows(self, table: Table) -> Marks | None:
        chosen = np.ones(len(table) if self.where else 0, bool)
        for name, text in self.where.items():
            for _, column in columns_named([table], name)[:1]:
                kept = _has(table, column, text)
                kept &= chosen
                if not kept.any():
                    raise InputError(
                        f"{self.output.name}: --where leaves no row with {name} = {text}"
                        + _nearest(column, chosen, text)
                    )
                chosen = kept
        return None if chosen.all() else chosen


def _number(text: str) -> float | None:
    try:
        return float(parse_real(text, "--where"))
    except InputError:
        return None


def _has(table: Table, column: Column, text: str) -> Marks:
    marks = np.zeros(len(table), bool)
    if (wanted := _number(text)) is None:
        cells = column.faults.items()
        marks[[row for row, cell in cells if text in (cell, cell.replace(" ", "_"))]] = True
        return marks
    if bare(column.name) in _COORDINATES:
        axes = [other for other in table.columns if bare(other.name) in _COORDINATES]
        margin = _SAME_PLACE * max(map(largest_magnitude, _pieces(*axes)))
    else:
        is_listed = any((values == wanted).any() for values in _pieces(column))
        is_exact = is_listed or not any(np.nansum(values % 1) for values in _pieces(column))
        margin = 0 if is_exact else _SAME_NUMBER * abs(wanted)
    for span, values in zip(in_spans(len(table)), _pieces(column), strict=True):
        marks[span.start : span.stop] = np.abs(values - wanted) <= margin
    return marks


def _pieces(*columns: Column) -> Iterator[Floats]:
    """Whole, the numbers and positions of a field file's rows can take more than the file."""
    for pieces in side_by_side(columns, in_spans(columns[0].size)):
        yield from (piece.values for piece in pieces)


def _nearest(column: Column, chosen: Marks, text: str) -> str:
    if (wanted := _number(text)) is None:
        return ""
    near = []
    for span, values in zip(in_spans(len(chosen)), _pieces(column), strict=True):
        if len(known := values[chosen[span.start : span.stop] & np.isfinite(values)]):
            near.append(known[np.argmin(np.abs(known - wanted))])
    return f"; the nearest is {min(near, key=lambda v: abs(v - wanted)):.9g}" if near else ""
