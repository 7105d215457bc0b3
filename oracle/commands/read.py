import json
import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from oracle.commands.options import format_option, read_options
from oracle.commands.output import note, print_csv
from oracle.readers.options import ReadOptions
from oracle.reports import layout
from oracle.reports.text import printable

if TYPE_CHECKING:
    from oracle.readers.table import Cells, Output, Table

_EDGE_ROWS = 5
_BATCH_CELLS = 50_000


def _pieces(table: "Table", spans: Sequence[range] | None = None) -> Iterator[Sequence["Cells"]]:
    """A few rows at a time: whole columns would take many times a field file's size."""
    from oracle.readers.table import in_spans, side_by_side

    spans = spans or in_spans(len(table), max(_BATCH_CELLS // len(table.columns), 1))
    return side_by_side(table.columns, spans)


def _batches(table: "Table") -> Iterator[list[list[float | None]]]:
    for pieces in _pieces(table):
        columns = [piece.values.tolist() for piece in pieces]
        yield [[v if math.isfinite(v) else None for v in row] for row in zip(*columns, strict=True)]


def _json(output: "Output", tables: Sequence["Table"]) -> Iterator[str]:
    yield f'{{"reader": {json.dumps(output.reader)}, "tables": ['
    for number, table in enumerate(tables):
        heading = {"title": table.title, "columns": [column.name for column in table.columns]}
        yield ", " * bool(number) + json.dumps(heading)[:-1] + ', "rows": ['
        for index, rows in enumerate(_batches(table)):
            yield ", " * bool(index) + json.dumps(rows)[1:-1]
        yield "]}"
    yield f'], "warnings": {json.dumps(list(output.warnings))}}}\n'


def _preview(table: "Table", every_row: bool) -> str:
    def shown(piece: "Cells") -> list[str]:
        return [piece.faults.get(n, f"{value:.10g}") for n, value in enumerate(piece.values)]

    hidden = 0 if every_row else max(len(table) - 2 * _EDGE_ROWS, 0)
    edges = [range(_EDGE_ROWS), range(_EDGE_ROWS + hidden, len(table))] if hidden else None
    cells = [row for some in _pieces(table, edges) for row in zip(*map(shown, some), strict=True)]
    lines = layout.table([column.name for column in table.columns], cells).split("\n")
    if hidden:
        lines.insert(-_EDGE_ROWS, f"... {hidden} more rows (--all shows them)")
    return "\n".join(lines)


@click.command()
@click.argument("file")
@read_options
@click.option("--table", "chosen", metavar="N|TITLE", help="Only this table of the file.")
@click.option("--all", "every_row", is_flag=True, help="Show every row on the terminal.")
@format_option
def command(file: str, chosen: str | None, every_row: bool, form: str, **options: Any) -> None:
    """Show the tables and columns found in a solver's output. FILE may be - for standard input.

    \b
      creep-oracle read examples/calculix/relaxation.dat
    """
    from oracle.readers.choosing import TableChoice
    from oracle.readers.reading import read_file

    output = read_file(file, ReadOptions(**options))
    selection = TableChoice(output, chosen)
    tables = selection.tables
    # A damaged array shows only when it is decoded, and must do so before anything is printed.
    previews = [_preview(table, every_row) for table in tables if form == "table"]
    if form != "table":
        deque(chain.from_iterable(map(_pieces, tables)), maxlen=0)
    for warning in output.warnings:
        note(f"warning: {warning}")
    for reason, rows in output.left_out.items():
        note(f"rows left out, {reason}: {rows}")
    if form == "json":
        for piece in _json(output, tables):
            click.echo(piece, nl=False)
    elif form == "csv":
        if len(tables) > 1:
            note(f"{len(tables)} tables follow, with an empty line between; --table picks one")
        for table in tables:
            click.echo("" if table is tables[0] else "\n", nl=False)
            print_csv(
                [column.name for column in table.columns], chain.from_iterable(_batches(table))
            )
    else:
        click.echo(printable(f"{output.name}, read as {output.reader}"))
        for table, preview in zip(tables, previews, strict=True):
            click.echo(printable(f"\n{selection.label(table)}: {len(table)} rows"))
            click.echo(preview)
