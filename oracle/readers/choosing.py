"""The tables of an output that `--table` chooses."""

import re

from oracle.errors import unknown
from oracle.readers.table import Output, Table

#: A table or a column by its place.
NUMBERED = re.compile(r"#(\d{1,9})", re.ASCII)


class TableChoice:
    def __init__(self, output: Output, table: str | None = None) -> None:
        self.output = output
        self.tables = list(output.tables) if table is None else self.titled(table)
        if not self.tables:
            raise unknown("table", str(table), map(self.label, output.tables), f"in {output.name}")

    def label(self, table: Table) -> str:
        return f"table {self.number(table)}" + (f" ({table.title})" if table.title else "")

    def number(self, table: Table) -> int:
        return next(n for n, other in enumerate(self.output.tables, 1) if other is table)

    def titled(self, wanted: str) -> list[Table]:
        tables = self.output.tables
        if number := NUMBERED.fullmatch("#" + wanted.removeprefix("#")):
            return [table for n, table in enumerate(tables, 1) if n == int(number[1])]
        exact = [table for table in tables if table.title.casefold() == wanted.casefold()]
        return exact or [table for table in tables if wanted.casefold() in table.title.casefold()]
