"""Code_Aster's listings of fields, from IMPR_RESU with FORMAT='RESULTAT'.

A block names its field and its time. A nodal field then has the header NOEUD, and a field on
elements has a header for each element, which starts with its name. Past six components, both the
header and each row go on in further lines.
"""

import re
from dataclasses import replace

from oracle.readers.building import Heading
from oracle.readers.cells import has_exponent, is_value, split_fields
from oracle.readers.formats import Format, code_aster
from oracle.readers.listing import Stack
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_FIELD = re.compile(r"CHAMP (AUX NOEUDS|PAR ELEMENT .{0,40}?) DE NOM SYMBOLIQUE +(\S+)")
_ORDER = re.compile(r"\s*NUMERO D'ORDRE")
_TIME = re.compile(r"\bINST: *(\S+)")
_RESULT = re.compile(r"\s*ASTER \S+ CONCEPT (\S+)")
_NAME = re.compile(r"[A-Z][A-Z0-9_]*")
_PLAIN_ROW = re.compile(r"(?: *+[A-Z]?\d++(?= ))?(?: ++-?\d\.\d++E[-+]\d\d)++ *+")
_FRAME = re.compile(r"[-=> ]*|\s*(?:EVOL_\w+\s*|ENTITES TOPO.*|(?:GROUP_\w+|NOEUD|MAILLE) *:.*)")


def detect(source: Source) -> bool:
    return bool(_FIELD.search(source.head)) or (
        "ASTER" in source.head and b" DE NOM SYMBOLIQUE " in source.data
    )


def read(source: Source) -> list[Table]:
    code_aster.drop_messages(source)
    reader, table_lines = _Reader(source), []
    in_table = False
    for line in source.lines():
        # IMPR_TABLE writes to the same file by default.
        in_table = line.text.startswith("#") or (in_table and not _starts_listing(line.text))
        if in_table:
            table_lines.append(line)
        else:
            reader.take(line)
    reader.end_row()
    return [*(stack.table() for stack in reader.stacks.values()), *_tables(source, table_lines)]


def _starts_listing(text: str) -> bool:
    return text.rstrip().endswith(("-->", "==>")) or bool(
        _RESULT.match(text) or _FIELD.search(text)
    )


def _tables(source: Source, lines: list[Line]) -> list[Table]:
    numbers = [0, *(line.number for line in lines)]
    text = "".join("\n" * (b.number - a) + b.text for a, b in zip(numbers, lines, strict=False))
    ending = "" if lines and source.ends_in(lines[-1]) else "\n"
    return code_aster.read(replace(source, data=(text[1:] + ending).encode()))


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.stacks: dict[tuple[str, ...], Stack] = {}
        self.result = self.field = self.element = ""
        self.places: list[str] = []
        self.time: str | None = None
        self.ordered = False
        self.names: list[str] = []
        self.row: list[str] = []
        self.first = self.last = Line(0, "", 0)  # the lines of `row`
        self.count = 0  # of the rows below the header

    def take(self, line: Line) -> None:
        if self.places and self.names and _PLAIN_ROW.fullmatch(line.text):
            self._take_values(line, line.text.split())
            return
        text, cells = line.text, split_fields(line.text)
        if (
            self.places
            and self.names
            and any("." in c or not _is_word(c) for c in cells[1:] or cells)
        ):
            if _FRAME.fullmatch(text):
                self.end_row()
                return
            if not (_ORDER.match(text) or _FIELD.search(text) or _RESULT.match(text)):
                self._take_values(line, cells)
                return
        self.end_row()
        if field := _FIELD.search(text):
            self.field, self.time, self.ordered, self.names = field[2], None, False, []
            self.places = _places(field[1])
        elif _ORDER.match(text):
            time = _TIME.search(text)
            self.time, self.ordered = time[1] if time else None, True
        elif result := _RESULT.match(text):
            self.result, self.places = result[1], []
        elif _FRAME.fullmatch(text):
            self.places = [] if ">" in text else self.places
        elif self.places and all(map(_is_word, cells[1:])) and "VALEUR" not in cells:
            self._take_names(text, cells)
        else:
            self.source.skip(line, "text between the fields")

    def _take_names(self, text: str, cells: list[str]) -> None:
        if text[:9].strip() or self.count or not self.names:
            self.element, self.names, self.count = cells[0], cells[1:], 0
        else:
            self.names += cells

    def _take_values(self, line: Line, cells: list[str]) -> None:
        if ">" in line.text:
            self.places = []
        labelled = bool(line.text[:9].strip()) and "." not in cells[0]
        if labelled or len(self.row) > len(self.names):
            self.end_row()
        if not self.row:
            # Version 18 leaves out the name of a node that a group selects.
            self.count += 1
            self.first, self.row = line, [cells.pop(0) if labelled else str(self.count)]
        self.row += cells if has_exponent(line.text) else self.source.mark_cut(line, cells or [""])
        self.last = line

    def end_row(self) -> None:
        row, self.row = self.row, []
        if not row:
            return
        if self.time is None:
            if not self.ordered:
                raise self.source.error("these values have no INST of their own", self.first.number)
            self.source.skip_rows(self.first, 1, "mode shapes and other fields without a time")
            return
        on_elements = self.places[:1] == ["MAILLE"]
        cells = [self.element] * on_elements + row[self.places == ["MAILLE"] :]
        key = self.result, self.field, *self.places, *self.names
        if key not in self.stacks:
            names = ["INST", *self.places, *self.names]
            aliases = {"NOEUD": ("node",), "MAILLE": ("element",), "INST": ("time",)}
            heading = Heading(names, [""] * len(names), self.field, 0, aliases, self.places)
            self.stacks[key] = Stack(self.source, heading)
            self.source.check_count(len(self.stacks), self.source.options.limits.tables, "tables")
        self.stacks[key].add_cells(self.time, self.last._replace(number=self.first.number), cells)


def _is_word(cell: str) -> bool:
    return bool(_NAME.fullmatch(cell)) and not is_value(cell)


def _places(support: str) -> list[str]:
    if support == "AUX NOEUDS":
        return ["NOEUD"]
    return ["MAILLE", *["POINT"] * ("GAUSS" in support), *["NOEUD"] * ("NOEUDS" in support)]


FORMAT = Format("code-aster-listing", detect, read)
