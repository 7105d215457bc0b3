"""Finds the tables and columns that a user names, or that a quantity's name leaves no doubt of."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from oracle.errors import InputError, unknown
from oracle.readers.table import Column, Output, Table

if TYPE_CHECKING:
    from oracle.problems.base import Quantity

Found = tuple[Table, Column]

_UNIT = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\])\s*$")
_NUMBERED = re.compile(r"#(\d{1,9})", re.ASCII)
_REPEAT_MARK = re.compile(r" #\d+$")


def _bare(name: str) -> str:
    """Drop the unit, the letter case and the punctuation: `Creep Strain (-)` is `creepstrain`."""
    return re.sub(r"[\s_.\"']|(?<=\w)-", "", _UNIT.sub("", _REPEAT_MARK.sub("", name))).casefold()


def table_label(output: Output, table: Table) -> str:
    number = next(n for n, other in enumerate(output.tables, 1) if other is table)
    return f"table {number}" + (f" ({table.title})" if table.title else "")


def _titled(output: Output, wanted: str) -> list[Table]:
    if number := _NUMBERED.fullmatch("#" + wanted.removeprefix("#")):
        return [table for n, table in enumerate(output.tables, 1) if n == int(number[1])]
    exact = [table for table in output.tables if table.title.casefold() == wanted.casefold()]
    return exact or [
        table for table in output.tables if wanted.casefold() in table.title.casefold()
    ]


def find_tables(output: Output, wanted: str | None) -> list[Table]:
    tables = list(output.tables) if wanted is None else _titled(output, wanted)
    if not tables:
        labels = [table_label(output, table) for table in output.tables]
        raise unknown("table", str(wanted), labels, f"in {output.name}")
    return tables


def _first_matches(tables: Sequence[Table], *tests: Callable[[Column], bool]) -> list[Found]:
    for test in tests:
        if found := [(t, column) for t in tables for column in t.columns if test(column)]:
            return found
    return []


def columns_named(tables: Sequence[Table], name: str) -> list[Found]:
    if number := _NUMBERED.fullmatch(name):
        index = int(number[1]) - 1
        return [(t, t.columns[index]) for t in tables if 0 <= index < len(t.columns)]
    return _first_matches(
        tables,
        lambda column: column.name == name,
        lambda column: column.name.casefold() == name.casefold(),
        lambda column: _bare(name) in map(_bare, (column.name, *column.aliases)),
    )


def _only(output: Output, found: Sequence[Found], what: str, option: str) -> Found:
    if len(found) == 1:
        return found[0]
    if all(table is found[0][0] for table, _ in found):
        names = ", ".join(repr(column.name) for _, column in found[:6])
        raise InputError(f"{output.name}: {what} could be {names}; choose one with {option}")
    labels = list(dict.fromkeys(table_label(output, table) for table, _ in found[:6]))
    raise InputError(
        f"{output.name}: {what} is in several tables: {', '.join(labels)}; "
        "choose one with --table N, or write the column as N:COLUMN"
    )


def find_column(output: Output, tables: Sequence[Table], quantity: str, name: str) -> Found:
    """Find the column that `--map quantity=name` means."""
    found = columns_named(tables, name)
    title, colon, rest = name.partition(":")
    if not found and colon:
        found = columns_named(_titled(output, title), rest)
    if not found:
        names = [column.name for table in tables for column in table.columns]
        where = f" of {table_label(output, tables[0])}" * (len(tables) < len(output.tables))
        raise unknown("column", name, names, f"for {quantity}{where} in {output.name}")
    return _only(output, found, f"the column {name!r}", f"--map {quantity}=#N")


def candidates(tables: Sequence[Table], quantity: "Quantity", rivals: Sequence[str]) -> list[Found]:
    """List the columns that bear the quantity's name, or else one of its aliases.

    Letter case is ignored unless it is all that tells the quantity from one of its `rivals`.
    """
    own, aliases = _bare(quantity.name), set(map(_bare, quantity.aliases))
    if any(name != quantity.name and _bare(name) == own for name in rivals):
        return _first_matches(tables, lambda c: _UNIT.sub("", c.name) == quantity.name)
    return _first_matches(
        tables,
        lambda column: _bare(column.name) == own,
        lambda column: bool(aliases & set(map(_bare, (column.name, *column.aliases)))),
    )


def match_column(
    output: Output, tables: Sequence[Table], quantity: "Quantity", rivals: Sequence[str]
) -> Found | None:
    found = candidates(tables, quantity, rivals)
    return _only(output, found, quantity.name, f"--map {quantity.name}=COLUMN") if found else None


def match_axis(output: Output, table: Table, axis: "Quantity") -> Column | None:
    if "time" in axis.aliases:
        for column in table.columns:
            if column.name == table.time_column:
                return column
    names = set(map(_bare, (axis.name, *axis.aliases)))
    found = _first_matches([table], lambda column: _bare(column.name) in names)
    if len(found) > 1:
        # Beside a column called time, T is a temperature.
        found = [entry for entry in found if _UNIT.sub("", entry[1].name) != "T"] or found
    return _only(output, found, axis.name, f"--map {axis.name}=COLUMN")[1] if found else None
