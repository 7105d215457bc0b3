"""A file's content on its way through a reader, and the messages that point into it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from oracle.errors import InputError
from oracle.readers.options import MIB, ReadOptions

_BLANK_LINES = re.compile(rb"[ \t\r\n]*\n")
_MOST_WARNINGS = 50


class Line(NamedTuple):
    """A line that is not blank. A gap between numbers shows where blank lines stood."""

    number: int
    text: str
    #: The offset of the next line.
    end: int


def quote(text: str) -> str:
    """Show a piece of a file in a message: short, on one line, with controls escaped."""
    text = text.strip()
    return repr(text if len(text) <= 60 else text[:57] + "...")


def show_size(size: int) -> str:
    return f"{size // MIB} MiB" if size >= MIB and not size % MIB else f"{size} bytes"


@dataclass
class Account:
    """What the files of one output have come to so far. The limits hold for the sums."""

    size: int = 0
    unpacked_size: int = 0
    #: Of each file as stored, when `ReadOptions.hashed` asks for them.
    hashes: list[str] = field(default_factory=list)
    #: Rows of numbers that are in no table, by the reason.
    left_out: Counter[str] = field(default_factory=Counter)
    #: See `Output.unfinished`.
    unfinished: str | None = None


@dataclass
class Source:
    """The unpacked bytes. For a text format they are UTF-8, and lines end in LF or CRLF."""

    name: str
    data: bytes
    options: ReadOptions
    #: Where the file lies. None for uploads and pipes, which may open no other file.
    path: Path | None = None
    account: Account = field(default_factory=Account)
    _notes: list[str] = field(default_factory=list)
    _skipped: dict[str, tuple[int, Line]] = field(default_factory=dict)

    @cached_property
    def head(self) -> str:
        """The start of the file, from which its format is told."""
        return self.data[: 1 << 16].decode(errors="ignore").replace("\r", "")

    def lines(self, after: Line | None = None) -> Iterator[Line]:
        data, size = self.data, len(self.data)
        number, start = (after.number, after.end) if after else (0, 0)
        while start < size:
            end = data.find(b"\n", start) + 1 or size
            text = data[start:end].decode(errors="replace").rstrip("\r\n").lstrip("\ufeff")
            number += 1
            if text and not text.isspace():
                yield Line(number, text, end)
            elif blanks := _BLANK_LINES.match(data, end):
                number += data.count(b"\n", end, blanks.end())
                end = blanks.end()
            start = end

    def ends_in(self, line: Line) -> bool:
        """Whether the file ends before this line does."""
        return line.end == len(self.data) and not self.data.endswith(b"\n")

    def mark_cut(self, line: Line, cells: list[str]) -> list[str]:
        """Spoil the last cell if the file ends in it: what is left of a number is another."""
        if not self.ends_in(line) or line.text[-1].isspace():
            return cells
        self.warn("the file stops in the middle of this row", line.number)
        return [*cells[:-1], f"{cells[-1]} (cut off)"]

    def check_line_length(self) -> None:
        limit, start = self.options.limits.line_length, 0
        while start + limit < len(self.data):
            newline = self.data.rfind(b"\n", start, start + limit + 1)
            if newline < 0:
                number = self.data.count(b"\n", 0, start) + 1
                raise self.error(f"the line is longer than the limit of {show_size(limit)}", number)
            start = newline + 1

    def check_count(self, count: int, limit: int, what: str, line: int | None = None) -> None:
        if count > limit:
            raise self.error(f"more {what} than the limit of {limit}", line)

    def error(self, cause: str, line: int | None = None) -> InputError:
        name = self.name if self.name.isprintable() else repr(self.name)
        return InputError(f"{name}, line {line}: {cause}" if line else f"{name}: {cause}")

    def warn(self, note: str, line: int | None = None) -> None:
        self._notes.append(f"line {line}: {note}" if line else note)

    def leave_out(self, rows: int, reason: str) -> None:
        """Count rows of numbers that go into no table."""
        if rows:
            self.account.left_out[reason] += rows

    def skip(self, line: Line, kind: str) -> None:
        """Record a line that was left out, and count it if it is a row of numbers.

        Lines of one kind share one warning.
        """
        # A binary file needs none of its patterns, which are slow to compile.
        from oracle.readers.prose import is_row_of_numbers

        self.skip_rows(line, 1, kind, int(is_row_of_numbers(line.text)))

    def skip_rows(self, first: Line, lines: int, kind: str, rows: int | None = None) -> None:
        """The same for many lines, which are all rows of numbers unless `rows` says otherwise."""
        count, first = self._skipped.get(kind, (0, first))
        self._skipped[kind] = count + lines, first
        self.leave_out(lines if rows is None else rows, kind)

    def warnings(self) -> list[str]:
        notes = [
            f"line {first.number}: skipped {kind}: {quote(first.text)}"
            + (f", and {count - 1} more such line{'s' * (count > 2)}" if count > 1 else "")
            for kind, (count, first) in self._skipped.items()
        ] + self._notes
        if len(notes) > _MOST_WARNINGS:
            notes[_MOST_WARNINGS:] = [f"and {len(notes) - _MOST_WARNINGS} more warnings"]
        return notes
