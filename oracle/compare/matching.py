"""Pairs quantities with columns: those that the user maps, or whose names leave no doubt."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oracle.compare import names
from oracle.compare.names import Found
from oracle.compare.options import DiffOptions
from oracle.compare.selection import Selection
from oracle.compare.series import Series, Source
from oracle.compare.stream import Stream
from oracle.compare.stretches import one_stretch
from oracle.errors import InputError, require, unknown
from oracle.numerics.precision import parse_real
from oracle.problems.base import Problem, Quantity
from oracle.readers.table import Column, Table

_SAME_TIME = 6e-6


def mappable(problem: Problem) -> list[str]:
    """Give the names that `--map`, `--scale` and `--offset` take."""
    declared = (*problem.quantities, *problem.scalars, problem.axis)
    return [q.name for q in declared if q] + ([problem.position] if problem.position else [])


@dataclass(frozen=True)
class Matcher:
    selection: Selection
    problem: Problem
    options: DiffOptions
    #: The axis value of a profile, which then needs no column for it.
    at: str | None = None

    @property
    def _file(self) -> str:
        return self.selection.output.name

    def match(self) -> list[Stream]:
        """Give the quantities to compare."""
        problem, options, known = self.problem, self.options, mappable(self.problem)
        results = {q.name: q for q in (*problem.quantities, *problem.scalars)}
        for flag in ("map", "scale", "offset"):
            for name in getattr(options, flag):
                if name not in known:
                    raise unknown("quantity", name, known, f"of {problem.id} in --{flag}")
        found = {
            name: self._named(self.selection.tables, name, column)
            for name, column in options.map.items()
            if name in results
        } or self._by_name(list(results.values()))
        adjusted = {*options.scale, *options.offset}
        for name in adjusted & results.keys() - found.keys():
            raise InputError(
                f"{name} is scaled or offset but has no column; add --map {name}=COLUMN"
            )
        matched = []
        for name, (table, column) in found.items():
            curve = results[name].peak_of or ""
            # A peak read from its curve's column is scaled as that is.
            is_shared = curve in found and found[curve][1] is column and name not in adjusted
            matched.append(self.stream(results[name], table, column, curve if is_shared else name))
        tables = [stream.blank.table for stream in matched]
        for name in options.where:
            if not names.columns_named(tables, name):
                self._named(tables, "--where", name)
        return matched

    def stream(self, quantity: Quantity, table: Table, column: Column, scaled_as: str) -> Stream:
        axis, rows = self.problem.axis, self.selection.rows(table)
        source = self._source(column, scaled_as)
        if quantity in self.problem.scalars or axis is None:
            return Stream.of(Series(quantity, table, source), rows)
        position = self._position(table)
        blank = Series(quantity, table, source, self._axis(table, axis), position)
        stream = Stream.of(blank.placed(range(0)), rows)
        if self.at is not None:
            at = float(parse_real(self.at, axis.name))
            then = stream.keep(lambda piece: ~(np.abs(piece.x - at) > _SAME_TIME * abs(at)))
            require(then.size, f"{self._file} has no row at {axis.name} = {self.at}")
            return then
        # A formula's argument may come in any order, unless it is time.
        is_history = "/" not in self.problem.id or "time" in axis.aliases
        return one_stretch(self._file, stream, self.options.segment) if is_history else stream

    def _source(self, column: Column, name: str) -> Source:
        options = self.options
        source = Source(
            column, options.scale.get(name, column.scale), options.offset.get(name, "0")
        )
        # A zero would turn any output into the offset, and so could pass it.
        is_usable = 0 < abs(source.factor) < np.inf
        require(is_usable, f"--scale {name} must be a finite number, and not 0")
        require(np.isfinite(source.shift), f"--offset {name} is too large")
        return source

    def _axis(self, table: Table, axis: Quantity) -> Source:
        if column := self._mapped_or(table, axis.name, names.axis_columns(table, axis)):
            return self._source(column, axis.name)
        if self.at is not None:
            return Source(Column("", np.broadcast_to(0.0, len(table))), offset=self.at)
        shown = ", ".join(column.name for column in table.columns[:12])
        instant = f", or give one instant with --set {axis.name}=" * bool(self.problem.position)
        raise InputError(
            f"{self._file}: no column is named like the axis {axis.name} ({axis.description}); "
            f"say which it is with --map {axis.name}=COLUMN{instant} (there are: {shown})"
        )

    def _position(self, table: Table) -> Source | None:
        if (name := self.problem.position) is None:
            return None
        sure = [(table, c) for c in table.columns if c.name.partition(" ")[0] in (name, "radius")]
        if column := self._mapped_or(table, name, sure):
            return self._source(column, name)
        is_adjusted = name in {*self.options.scale, *self.options.offset}
        require(not is_adjusted, f"{name} is scaled or offset, so it needs --map {name}=COLUMN")
        return None

    def _mapped_or(self, table: Table, name: str, sure: Sequence[Found]) -> Column | None:
        if name in self.options.map:
            return self._named([table], name, self.options.map[name])[1]
        return self._only(sure, name, f"--map {name}=COLUMN")[1] if sure else None

    def _named(self, tables: Sequence[Table], quantity: str, name: str) -> Found:
        """Find the column that `--map quantity=name` means."""
        found = names.columns_named(tables, name)
        title, colon, rest = name.partition(":")
        if not found and colon:
            found = names.columns_named(self.selection.titled(title), rest)
        if not found:
            known = [column.name for table in tables for column in table.columns]
            is_part = len(tables) < len(self.selection.output.tables)
            where = f" of {self.selection.label(tables[0])}" * is_part
            raise unknown("column", name, known, f"for {quantity}{where} in {self._file}")
        return self._only(found, f"the column {name!r}", f"--map {quantity}=#N")

    def _only(self, found: Sequence[Found], what: str, option: str) -> Found:
        if len(found) == 1:
            return found[0]
        if all(table is found[0][0] for table, _ in found):
            shown = ", ".join(repr(column.name) for _, column in found[:6])
            raise InputError(f"{self._file}: {what} could be {shown}; choose one with {option}")
        labels = dict.fromkeys(self.selection.label(table) for table, _ in found[:6])
        raise InputError(
            f"{self._file}: {what} is in several tables: {', '.join(labels)}; "
            "choose one with --table N, or write the column as N:COLUMN"
        )

    def _by_name(self, results: Sequence[Quantity]) -> dict[str, Found]:
        tables, known = self.selection.tables, mappable(self.problem)
        found = {
            quantity.name: self._only(sure, quantity.name, f"--map {quantity.name}=COLUMN")
            for quantity in results
            if (sure := names.sure_columns(tables, quantity, known))
        }
        if found:
            return found
        columns = [(table, column) for table in tables for column in table.columns]
        refused = [c.name for _, c in columns[:100] if names.is_no_result(c, results[0])]
        if len(columns) == len(known) == 1 and not refused:
            return {known[0]: columns[0]}
        shown = ", ".join(list(dict.fromkeys(column.name for _, column in columns))[:12])
        why = f"; {refused[0]!r} is named as a reference or an error" if refused else ""
        raise InputError(
            f"{self._file}: no column is named like {', '.join(q.name for q in results)}{why}; "
            f"say which to compare, as in --map {results[0].name}=COLUMN (there are: {shown})"
        )
