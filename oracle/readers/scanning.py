"""Tables found in lines of text: the part that all the delimited formats share.

A line with a value in the key column is a row. Other lines are held back until the next row, or
the end of the file, shows whether they were a heading, a footer or unreadable rows.
"""

import re
from collections.abc import Callable, Sequence
from itertools import islice

from oracle.readers import headings
from oracle.readers.building import Heading, TableBuilder
from oracle.readers.bulk import BulkReader
from oracle.readers.cells import is_value
from oracle.readers.dialect import BLANKS, SEP_LINE, Dialect, is_filler, trimmed, uncommented
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

#: From the lines above a table and its first rows: its heading, and the lines that are bad rows.
Describe = Callable[
    [Source, Dialect, Sequence[Line], Sequence[Sequence[str]]], tuple[Heading, Sequence[Line]]
]

_SUMMARY = re.compile(
    r"\W*(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|min(?:imum)?|max(?:imum)?)\b",
    re.IGNORECASE,
)


def scan(source: Source, dialect: Dialect, describe: Describe = headings.describe) -> list[Table]:
    return _Scanner(source, dialect, describe).run()


class _Scanner:
    def __init__(self, source: Source, dialect: Dialect, describe: Describe) -> None:
        self.source, self.dialect, self.describe = source, dialect, describe
        self.builders: list[TableBuilder] = []
        self.held: list[Line] = []
        self.known: set[str] = set()  # the lines of the current table's heading
        self.last_row = 0
        self.spacing = 1  # from one row to the next: some files leave every second line blank

    def run(self) -> list[Table]:
        bulk = BulkReader(self.source, self.dialect)
        lines = self.source.lines()
        while line := next(lines, None):
            cells = self.dialect.split(line.text)
            if not self._is_row(line, cells):
                self._hold(line)
                continue
            if self.held or not self.builders:
                self._settle_held(line)
            self._add(line, cells)
            if line.end >= bulk.resume and (last := bulk.read(self.builders[-1], line)):
                self.last_row, lines = last.number, self.source.lines(last)
        self._settle_footer()
        return [builder.table() for builder in self.builders]

    def _is_row(self, line: Line, cells: Sequence[str]) -> bool:
        if not self.dialect.is_row(cells):
            return False
        if self.dialect.key and uncommented(line.text) is not None:
            return False
        if self.builders and not self.held:
            return True
        words = sum(bool(cell) and not is_value(cell) for cell in cells)
        if self.held and words and headings.is_units(cells):
            return False
        if self.builders or (not words and len(trimmed(cells)) > 1):
            return True
        # A title may start with a number too. Then a header follows, or the rows look different.
        following = next(self.source.lines(line), None)
        if following is None:
            return True
        below = self.dialect.split(following.text)
        if not words:
            return self.dialect.is_row(below) or len(trimmed(below)) < 2
        if not self.dialect.is_row(below):
            return bool(self.held) and any(map(is_value, below))
        return len(below) == len(cells) or 2 * words <= len(trimmed(cells))

    def _hold(self, line: Line) -> None:
        if is_filler(line.text) or (line.number == 1 and SEP_LINE.match(line.text)):
            return
        previous = self.held[-1] if self.held else None
        if previous and self._opens_quote(previous.text) and line.text.count('"') % 2:
            # A spreadsheet wraps a long name inside its quotes.
            self.held[-1] = Line(previous.number, f"{previous.text} {line.text}", line.end)
        else:
            self.held.append(line)
        limit = self.source.options.limits.heading_lines
        self.source.check_count(len(self.held), limit, "lines without numbers", line.number)

    def _opens_quote(self, text: str) -> bool:
        return not self.builders and len(text) < 4000 and text.count('"') % 2 == 1

    def _add(self, line: Line, cells: Sequence[str]) -> None:
        self.builders[-1].add_line(line, cells, by_blanks=self.dialect.delimiter == BLANKS)
        self.last_row = line.number

    def _settle_held(self, first_row: Line) -> None:
        held, self.held = self.held, []
        if not self.builders or self._is_new_heading(held, first_row):
            self._start_table(held, first_row)
            return
        for line in held:
            if not self._skipped(line):
                self._add(line, self.dialect.split(line.text))

    def _settle_footer(self) -> None:
        if not self.builders:
            return
        current = self.builders[-1]
        widths = current.width, sum(map(bool, current.heading.names))
        for line in self.held:
            if self._skipped(line):
                continue
            cells = self.dialect.split(line.text)
            adjoins = line.number - self.last_row <= self.spacing
            fits = len(trimmed(cells)) in widths
            prose = any(cell[:1].isalpha() for cell in cells[: self.dialect.key + 1])
            if (adjoins and (fits or not prose)) or (fits and any(map(is_value, cells))):
                self._add(line, cells)
            else:
                self.source.skip(line, "text below the table")

    def _skipped(self, line: Line) -> bool:
        if line.text.strip() in self.known:
            self.source.skip(line, "a repeated header")
        elif uncommented(line.text) is not None:
            self.source.skip(line, "a comment")
        elif _SUMMARY.match(line.text):
            self.source.skip(line, "a summary row")
        else:
            return False
        return True

    def _is_new_heading(self, held: Sequence[Line], first_row: Line) -> bool:
        """Whether text among rows starts another table. In doubt it is a bad row, which fails."""
        fresh = [line for line in held if line.text.strip() not in self.known]
        fresh = [line for line in fresh if not _SUMMARY.match(line.text)]
        if not fresh:
            return False
        current = self.builders[-1]
        cells = self.dialect.split(first_row.text)
        for line in held[-50:]:
            text = uncommented(line.text) or line.text
            names = headings.split_names(text, self.dialect, len(trimmed(cells)))
            headed = names and (headings.names_time(names) or names[0] == current.heading.names[0])
            if names and headed and names[0] and not any(map(is_value, names)):
                return True
        if all(uncommented(line.text) is not None for line in fresh):
            return current.width != len(cells) == len(self._rows(first_row)[-1])
        apart = fresh[0].number - self.last_row > self.spacing
        return (
            apart
            and any(map(str.isalpha, fresh[-1].text[:80]))
            and not self._is_like_row(fresh[-1])
        )

    def _is_like_row(self, line: Line) -> bool:
        cells = self.dialect.split(line.text)
        return len(cells) == self.builders[-1].width and any(map(is_value, cells))

    def _start_table(self, above: Sequence[Line], first_row: Line) -> None:
        if self.builders:
            above = [
                line for line in above if not (_SUMMARY.match(line.text) and self._skipped(line))
            ]
        heading, bad_rows = self.describe(self.source, self.dialect, above, self._rows(first_row))
        # Text that names no columns, such as "Step 2", only interrupts the table.
        same = self.builders and self.builders[-1].width == len(heading.names)
        if any(heading.names) or not same:
            self.builders.append(TableBuilder(self.source, heading, self.dialect.decimal))
            limit = self.source.options.limits.tables
            self.source.check_count(len(self.builders), limit, "tables", first_row.number)
            self.known = {line.text.strip() for line in set(above) - set(bad_rows)}
            numbers = [line.number for line in islice(self.source.lines(first_row), 3)]
            self.spacing = 2 if numbers == [first_row.number + n for n in (2, 4, 6)] else 1
        for line in bad_rows:
            self._add(line, self.dialect.split(line.text))

    def _rows(self, first_row: Line) -> list[list[str]]:
        """The first rows of a table, from which its width is told."""
        rows = [self.dialect.split(first_row.text)]
        self.source.check_count(
            len(rows[0]), self.source.options.limits.columns, "columns", first_row.number
        )
        for line in islice(self.source.lines(first_row), 8):
            if not self.dialect.is_row(cells := self.dialect.split(line.text)):
                break
            rows.append(cells)
        return rows
