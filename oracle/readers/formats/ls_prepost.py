"""Curves saved from LS-PrePost: CSV, XY pairs after a point count, and its own curve files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import is_value, split_fields
from oracle.readers.dialect import sniff
from oracle.readers.formats import Format, Kind
from oracle.readers.scanning import scan
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_CSV = re.compile(r"(?:.*\n)?Time,.*, *\n +-?\d\.\d+[eE][-+]\d+,")
_PAIRS = re.compile(r"\s*\d{1,9} *\n *[-+.\d][-+.\deE]*(?:, *| +)[-+.\d][-+.\deE]* *(?:\n|$)")
_COUNT = re.compile(r"\s*(?P<count>\d{1,9})\s*")
_CURVE = re.compile(r"(?P<name>.*)#pts= *(?P<count>\d{1,9})\s*")


@dataclass
class _Curve:
    start: Line
    name: str
    count: int
    rows: list[Line] = field(default_factory=list)


def detect(source: Source) -> bool:
    head = source.head
    return head.startswith("Curveplot") or bool(_CSV.match(head) or _PAIRS.match(head))


def read(source: Source) -> list[Table]:
    if source.head.startswith("Curveplot"):
        title, x, y = [*(text.strip() for text in source.head.split("\n")[1:4]), "", "", ""][:3]
        heading = Heading([x, y], title=title, time=0 if x.lower() == "time" else None)
        return [_table(source, curve, heading) for curve in _curves(source, _CURVE, 5)]
    if _PAIRS.match(source.head):
        return [_table(source, curve, Heading(["", ""])) for curve in _curves(source, _COUNT, 0)]
    return [
        replace(table, time_column="Time") if table.columns[0].name == "Time" else table
        for table in scan(source, sniff(source, ","))
    ]


def _curves(source: Source, opening: re.Pattern[str], preamble: int) -> Iterator[_Curve]:
    curve = None
    for line in source.lines():
        start = None if source.ends_in(line) else opening.fullmatch(line.text)
        # Within a curve, a lone whole number is a row cut short and not the next count.
        if start and (opening is _CURVE or not curve or len(curve.rows) >= curve.count):
            if curve:
                yield curve
            curve = _Curve(line, start.groupdict().get("name", "").strip(), int(start["count"]))
        elif line.text.lstrip().startswith(("* M", "endcurve")):
            continue
        elif curve and (len(curve.rows) < curve.count or is_value(_cells(line)[0])):
            curve.rows.append(line)
        elif line.number > preamble:
            source.skip(line, "text outside the curves")
    if curve:
        yield curve


def _cells(line: Line) -> list[str]:
    return split_fields(line.text.replace(",", " ")) or [""]


def _table(source: Source, curve: _Curve, heading: Heading) -> Table:
    if len(curve.rows) != curve.count:
        note = f"the curve should have {curve.count} points, but has {len(curve.rows)}"
        source.warn(note, curve.start.number)
    builder = TableBuilder(source, replace(heading, title=curve.name or heading.title))
    for line in curve.rows:
        builder.add_line(line, _cells(line))
    return builder.table()


FORMAT = Format("ls-prepost", detect, read, Kind.UNMARKED, ("lsprepost", "lsdyna", "ls-dyna"))
