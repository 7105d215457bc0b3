"""Accounts for what a verdict does not rest on: other quantities, columns and rows."""

import math
from collections.abc import Iterator

from oracle.compare import names
from oracle.compare.comparison import Comparison
from oracle.compare.matching import mappable
from oracle.compare.result import Tried
from oracle.errors import OracleError
from oracle.problems.base import Quantity
from oracle.readers.table import Column, Table

_MOST_TRIED = 24


def not_compared(comparison: Comparison) -> list[str]:
    compared = {stream.blank.quantity.name for stream in comparison.everything}
    declared = (*comparison.problem.quantities, *comparison.problem.scalars)
    return [quantity.name for quantity in declared if quantity.name not in compared]


def rows_left_out(comparison: Comparison) -> dict[str, int]:
    """Count the rows of numbers that are in no compared table."""
    selection = comparison.matcher.selection
    used = {id(stream.blank.table) for stream in comparison.everything}
    unused = [table for table in selection.output.tables if id(table) not in used]
    counts = {f"in {selection.label(table)}": len(table) for table in unused[:4]}
    if rest := unused[4:]:
        counts[f"in {len(rest)} more tables"] = sum(map(len, rest))
    return {**selection.output.left_out, **counts}


def _likely(comparison: Comparison) -> Iterator[tuple[list[Quantity], Table, Column, bool]]:
    """Give each unused column, what it may hold, and whether its name leaves no doubt of that."""
    problem, tables = comparison.problem, comparison.matcher.selection.tables
    sources = [s for one in comparison.everything for s in (one.blank.source, one.blank.axis) if s]
    taken = {id(source.column) for source in sources}
    for quantity in (*problem.quantities, *problem.scalars):
        for table, column in names.sure_columns(tables, quantity, mappable(problem)):
            if id(column) not in taken:
                taken.add(id(column))
                yield [quantity], table, column, True
    for table in tables:
        for column in (column for column in table.columns if id(column) not in taken):
            if held := [q for q in problem.quantities if names.may_hold(column, q)]:
                yield held, table, column, False


def _try(comparison: Comparison, quantity: Quantity, table: Table, column: Column) -> Tried:
    try:
        stream = comparison.matcher.stream(quantity, table, column.borrowed(), quantity.name)
        judged = comparison.judge(stream)
        # An equivalent stress or strain has no sign.
        if not judged.agrees and all((piece.y >= 0).all() for piece in stream.pieces()):
            mirrored = comparison.judge(stream.negated())
            judged = mirrored if mirrored.agrees else judged
        agrees = judged.agrees and not comparison.shortfall(stream)
    except OracleError:
        return Tried(quantity.name, column.name, None, None)
    return Tried(quantity.name, column.name, agrees, judged.result.max_rel_error)


def try_likely_columns(comparison: Comparison) -> tuple[list[Tried], list[str]]:
    """Judge them on the side, and give warnings."""
    likely, missing = list(_likely(comparison)), not_compared(comparison)
    tried, warnings = [], []
    for quantities, table, column, is_sure in likely[:_MOST_TRIED]:
        trials = (_try(comparison, quantity, table, column) for quantity in quantities)
        one = min(trials, key=lambda trial: (not trial.would_pass, trial.max_rel_error or math.inf))
        name = one.quantity
        tried.append(one)
        if is_sure and name in missing:
            text = f"the column {column.name!r} is not compared, since --map leaves {name} out"
        elif one.would_pass is False:
            text = f"the column {column.name!r} may hold {name}, but is not compared"
        else:
            continue
        if one.would_pass is False:
            size = (
                f", with an error of {100 * one.max_rel_error:.3g} %" if one.max_rel_error else ""
            )
            text += f"; it would fail{size}, and --map {name}={column.name} judges it"
        warnings.append(text)
    if untried := likely[_MOST_TRIED:]:
        warnings.append(
            f"{len(untried)} more columns, from {untried[0][2].name!r} on, may hold a quantity, "
            "and were neither compared nor tried"
        )
    return tried, warnings
