"""Takes the compared numbers out of an output, scaled and offset."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from mpmath import mpf
from numpy.typing import NDArray

from oracle.compare import lookup
from oracle.compare.options import DiffOptions
from oracle.errors import InputError, require, unknown
from oracle.numerics.precision import Real, parse_real
from oracle.problems.base import Problem, Quantity
from oracle.readers.table import Column, Output, Table

Floats: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.intp]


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
        values = self.column.values if rows is None else self.column.values[rows]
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

    def row(self, index: int) -> int:
        return int(index if self.rows is None else self.rows[index])

    def place(self, index: int) -> str:
        return self.table.place(self.row(index))

    def keep(self, chosen: NDArray[np.bool_]) -> "Series":
        if chosen.all():
            return self
        rows = np.flatnonzero(chosen) if self.rows is None else self.rows[chosen]
        return replace(self, x=self.x[chosen] if self.axis else self.x, y=self.y[chosen], rows=rows)


def extract(
    output: Output, problem: Problem, options: DiffOptions
) -> tuple[list[Series], list[str]]:
    """Give the series to compare, and warnings."""
    results = {quantity.name: quantity for quantity in (*problem.quantities, *problem.scalars)}
    names = [*results, *([problem.axis.name] if problem.axis else [])]
    for flag in ("map", "scale", "offset"):
        for name in getattr(options, flag):
            if name not in names:
                raise unknown("quantity", name, names, f"of {problem.id} in --{flag}")
    tables = lookup.find_tables(output, options.table)
    found = {
        name: lookup.find_column(output, tables, name, column)
        for name, column in options.map.items()
        if name in results
    }
    warnings = []
    if found:
        used = [column for _, column in found.values()]
        for quantity in (results[name] for name in results if name not in found):
            for _, column in lookup.candidates(tables, quantity, names)[:1]:
                if not any(column is other for other in used):
                    warnings.append(
                        f"the column {column.name!r} is not compared, since --map leaves "
                        f"{quantity.name} out"
                    )
    else:
        found = _by_name(output, tables, list(results.values()), names)
    for name in {*options.scale, *options.offset} & results.keys() - found.keys():
        raise InputError(f"{name} is scaled or offset but has no column; add --map {name}=COLUMN")
    series = [_series(output, problem, results[name], found, options) for name in found]
    for name in options.where:
        if not any(lookup.columns_named([one.table], name) for one in series):
            lookup.find_column(output, [one.table for one in series], "--where", name)
    return series, warnings


def _by_name(
    output: Output, tables: Sequence[Table], results: Sequence[Quantity], names: Sequence[str]
) -> dict[str, lookup.Found]:
    matches = {q.name: lookup.match_column(output, tables, q, names) for q in results}
    found = {name: match for name, match in matches.items() if match}
    columns = [(table, column) for table in tables for column in table.columns]
    if not found and len(columns) == len(names) == 1:
        return {names[0]: columns[0]}
    if not found:
        shown = ", ".join(list(dict.fromkeys(column.name for _, column in columns))[:12])
        raise InputError(
            f"{output.name}: no column is named like {', '.join(matches)}; "
            f"say which to compare, as in --map {results[0].name}=COLUMN (there are: {shown})"
        )
    return found


def _source(column: Column, name: str, options: DiffOptions) -> Source:
    source = Source(column, options.scale.get(name, "1"), options.offset.get(name, "0"))
    # A zero would turn any output into the offset, and so could pass it.
    require(0 < abs(source.factor) < np.inf, f"--scale {name} must be a finite number, and not 0")
    require(np.isfinite(source.shift), f"--offset {name} is too large")
    return source


def _series(
    output: Output,
    problem: Problem,
    quantity: Quantity,
    found: dict[str, lookup.Found],
    options: DiffOptions,
) -> Series:
    table, column = found[quantity.name]
    rows = _selected(output, table, options)
    name, curve = quantity.name, quantity.peak_of or ""
    if (
        curve in found
        and found[curve][1] is column
        and name not in {*options.scale, *options.offset}
    ):
        name = curve
    source = _source(column, name, options)
    if quantity in problem.scalars or problem.axis is None:
        return Series(quantity, table, source, None, np.empty(0), source.floats(rows), rows)
    axis = _source(_axis_column(output, table, problem.axis, options), problem.axis.name, options)
    series = Series(quantity, table, source, axis, axis.floats(rows), source.floats(rows), rows)
    # A formula's argument may come in any order, unless it is time.
    is_history = "/" not in problem.id or "time" in problem.axis.aliases
    return _one_stretch(output, series, options.segment) if is_history else series


def _axis_column(output: Output, table: Table, axis: Quantity, options: DiffOptions) -> Column:
    if axis.name in options.map:
        return lookup.find_column(output, [table], axis.name, options.map[axis.name])[1]
    column = lookup.match_axis(output, table, axis)
    if column is None:
        shown = ", ".join(column.name for column in table.columns[:12])
        raise InputError(
            f"{output.name}: no column is named like the axis {axis.name} ({axis.description}); "
            f"say which it is with --map {axis.name}=COLUMN (there are: {shown})"
        )
    return column


def _selected(output: Output, table: Table, options: DiffOptions) -> Rows | None:
    chosen = np.ones(len(table) if options.where else 0, bool)
    for name, text in options.where.items():
        for _, column in lookup.columns_named([table], name)[:1]:
            try:
                chosen &= column.values == float(parse_real(text, name))
            except InputError:
                labelled = [row for row, cell in column.faults.items() if cell == text]
                chosen &= np.isin(np.arange(len(table)), labelled)
            require(chosen.any(), f"{output.name}: --where leaves no row with {name} = {text}")
    return None if chosen.all() else np.flatnonzero(chosen)


def _one_stretch(output: Output, series: Series, segment: str | None) -> Series:
    """Refuse an axis that runs backwards, unless `segment` says what that means."""
    x = series.x
    if segment == "all" or (segment is None and not (x[1:] < x[:-1]).any()):
        return series
    restarts = np.flatnonzero(x[1:] < x[:-1]) + 1
    if segment is None:
        if not (x[1:] > x[:-1]).any() and len(restarts) > 1:
            return series
        first = restarts[0]
        assert series.axis
        raise InputError(
            f"{output.name}, {series.place(first)}: {series.axis.column.name} restarts, from "
            f"{x[first - 1]:.9g} to {x[first]:.9g}, which makes {len(restarts) + 1} stretches; "
            "--segment N takes one, --segment join adds up step times, --segment all takes the "
            "rows as they are, and --where COLUMN=VALUE picks one node or point"
        )
    stretch = np.searchsorted(restarts, np.arange(len(x)), side="right")
    if segment == "join":
        assert series.axis
        ends = np.cumsum([0, *(x[restarts - 1] - series.axis.shift)])
        return replace(series, x=x + ends[stretch], is_joined=True)
    count = len(restarts) + 1
    require(
        segment in map(str, range(1, count + 1)),
        f"--segment takes join, all, or a number up to {count} for {output.name}, not {segment!r}",
    )
    return series.keep(stretch == int(segment) - 1)
