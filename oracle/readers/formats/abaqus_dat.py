"""Abaqus/Standard `.dat` files, with the tables of *EL PRINT and *NODE PRINT.

Each increment starts with a summary that gives the total time. Each table then has a caption,
which starts THE FOLLOWING TABLE, and a header in which FOOT-NOTE parts the places from the values.
"""

import re
from collections.abc import Iterator
from functools import partial

from oracle.readers.building import Heading
from oracle.readers.cells import has_exponent, is_value, split_fields
from oracle.readers.formats import Format
from oracle.readers.formats.abaqus import SHEARS
from oracle.readers.listing import Run, Stack, leave_out, pieces
from oracle.readers.omitted import Block, add_with_zeros
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_BANNER = re.compile(r"^ +Abaqus .*\bDate \S+ +Time \d", re.IGNORECASE | re.MULTILINE)
_TIME = re.compile(r"STEP TIME COMPLETED.*TOTAL TIME COMPLETED\s+(\S+)\s*$")
_INCREMENT = re.compile(r"\s*INCREMENT\s+\d+\s+SUMMARY")
_STEP = re.compile(r"\s*S T E P\s+\d+\s")
_NO_HISTORY = re.compile(r"IS A LINEAR PERTURBATION STEP|E I G E N V A L U E")
_PERTURBATIONS = "mode shapes or other linear perturbations"
_CAPTION = re.compile(r"\s*THE FOLLOWING TABLE IS PRINTED (.*)")
_SUMMARY = re.compile(r"\s*(?:MAXIMUM|MINIMUM|TOTAL|ELEMENT|AT NODE)\s+[-\d]")
_FOOTNOTE = re.compile(r"[A-Z]{1,2}(?:,?[A-Z]{2})?")
_PLACES = {"ELEMENT": "element", "PT": "point", "SEC": "section point", "NODE": "node"}
_PLACES |= {"ND": "node", "REBAR": "rebar"}


def detect(source: Source) -> bool:
    return bool(_BANNER.search(source.head)) or (
        "TOTAL TIME COMPLETED" in source.head and "FOOT-" in source.head
    )


def read(source: Source) -> list[Table]:
    reader = _Reader(source)
    for piece in pieces(source):
        reader.take(piece)
    tables = list(reader.tables())
    if not tables and _PERTURBATIONS in source.account.left_out:
        raise source.error(f"this Abaqus file holds no history, only {_PERTURBATIONS}")
    if not tables:
        raise source.error(
            "this Abaqus file has no printed results; add *EL PRINT or *NODE PRINT to the step, "
            "or export an XY report from the .odb"
        )
    return tables


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.blocks: dict[tuple[str, ...], list[Block]] = {}
        self.block: Block | None = None
        self.time: str | None = None
        self.perturbation = self.warned = False
        self.caption: Line | None = None
        self.table: tuple[str, ...] | None = None
        self.rows: list[Line | Run] = []
        self.below = 0

    def take(self, piece: Line | Run) -> None:
        if isinstance(piece, Run) and piece.end - piece.start < 4:
            return  # a lone 1 ejects a page
        if self.table and (isinstance(piece, Run) or self._is_odd_row(piece)):
            self._add(self.table, piece)
        elif isinstance(piece, Line):
            self._take_text(piece)
        elif self.time is not None:
            leave_out(self.source, piece, "output other than *EL PRINT and *NODE PRINT")
        else:
            self.source.leave_out(piece.rows, "the description of the model")

    def _is_odd_row(self, line: Line) -> bool:
        return (bool(self.rows) and line.number == self.below) or line.text.split()[0].isdecimal()

    def _take_text(self, line: Line) -> None:
        text, table = line.text, self.table
        if table and not self.rows and text.split() in (["NOTE"], ["PT", "NOTE"]):
            return
        if self.block:
            self.block.end = line
        self.table = self.block = None
        if time := _TIME.search(text):
            self.time = self.source.mark_cut(line, [time[1]])[0]
        elif _INCREMENT.match(text) or _STEP.match(text):
            self.time = None
            self.perturbation &= not _STEP.match(text)
        elif _NO_HISTORY.search(text):
            self.perturbation = True
        elif caption := _CAPTION.match(text):
            self.caption = line._replace(text=caption[1])
        elif "FOOT-" in text:
            title = " ".join(self.caption.text.split()) if self.caption else ""
            self.table, self.rows = (title, *text.replace("FOOT-", " FOOT- ").split()), []
        elif self.caption and line.number == self.caption.number + 1:
            self.caption = Line(line.number, f"{self.caption.text} {text}", line.end)
        elif table and "ALL VALUES IN THIS TABLE ARE ZERO" in text:
            if not (self.perturbation or self.rows):
                self._start_block(table, line.number).end = line
        elif _SUMMARY.match(text) and self.time is not None:
            self.source.leave_out(not text.lstrip().startswith(("ELEMENT", "AT")), "a summary row")

    def _add(self, table: tuple[str, ...], rows: Line | Run) -> None:
        self.below = rows.number + (rows.rows if isinstance(rows, Run) else 1)
        self.rows.append(rows)
        if self.perturbation:
            leave_out(self.source, rows, _PERTURBATIONS)
        elif not self.block:
            self.block = self._start_block(table, rows.number)

    def _start_block(self, table: tuple[str, ...], line: int) -> Block:
        block = Block(self._time_of(line), self.rows)
        self.blocks.setdefault(table, []).append(block)
        self.source.check_count(len(self.blocks), self.source.options.limits.tables, "tables")
        return block

    def tables(self) -> Iterator[Table]:
        for table, blocks in self.blocks.items():
            if not any(block.rows for block in blocks):
                for line in filter(None, (block.end for block in blocks)):
                    self.source.skip(line, "a table of zeros that names no node or element")
                continue
            cells_of = partial(self._cells, table.index("FOOT-") - 1)
            stack = Stack(self.source, _heading(table), cells_of, _without_footnotes)
            add_with_zeros(stack, blocks)
            yield stack.table()

    def _time_of(self, line: int) -> str:
        if self.time is None:
            raise self.source.error("these values have no TOTAL TIME COMPLETED of their own", line)
        if not self.warned and re.fullmatch(r"[\d.]{3,}[1-9]\.?(?:E.*)?|\d\d[1-9]\.", self.time):
            self.warned = True
            self.source.warn(
                f"Abaqus prints times to three or four digits, so {self.time} may be rounded; "
                "print at round times with *TIME POINTS, or export an XY report from the .odb",
                line,
            )
        return self.time

    def _cells(self, places: int, line: Line) -> list[str]:
        cells = split_fields(line.text)
        if (
            len(cells) > places
            and _FOOTNOTE.fullmatch(cells[places])
            and not is_value(cells[places])
        ):
            del cells[places]
        return cells if has_exponent(line.text) else self.source.mark_cut(line, cells)


def _without_footnotes(rows: bytes) -> bytes:
    """The usual one marks a local orientation."""
    return rows.replace(b" OR ", b"    ")


def _heading(table: tuple[str, ...]) -> Heading:
    title, *words = table
    foot = words.index("FOOT-")
    places = [_PLACES.get(word, word.lower()) for word in words[:foot]]
    names = ["time", *places, *words[foot + 1 :]]
    aliases = {"element": ("elem",), "point": ("pt", "ip"), **SHEARS}
    title = f"{' '.join(words[foot + 1 :])} {title.lower()}".strip()
    return Heading(names, [""] * len(names), title, 0, aliases, places)


FORMAT = Format("abaqus-dat", detect, read)
