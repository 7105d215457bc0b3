"""MFront MTest results. Comments such as `# 2 column: ...` name the columns."""

import re
from collections.abc import Sequence

from oracle.readers.building import Heading
from oracle.readers.dialect import Dialect, sniff, usual
from oracle.readers.formats import Format
from oracle.readers.scanning import scan
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_COLUMN = re.compile(
    r"^# *(?=.{0,12}column)(?:column )?(first|\d{1,6})(?:st|nd|rd|th)? *(?:column *)?: *(.*)",
    re.I | re.M,
)
_SYMBOL = re.compile(r"\((\w+(?:\[\d+\]\w*)?)\)$")
_COMPONENT = re.compile(r"([1-9])th component of the (.*)")
_TENSORS = {"strain": "E", "driving variables": "E", "stress": "S", "thermodynamic forces": "S"}
_AXES = ("XX", "YY", "ZZ", "XY", "XZ", "YZ")


def detect(source: Source) -> bool:
    return [match[1].lower() for match in _COLUMN.finditer(source.head)][:2] == ["first", "2"]


def read(source: Source) -> list[Table]:
    tables = scan(source, sniff(source), _describe)
    shear = [
        alias
        for table in tables
        for column in table.columns
        for alias in column.aliases
        if re.fullmatch("[ES](XY|XZ|YZ|RZ)", alias) and column.values.any()
    ]
    if shear:
        source.warn(f"MTest writes shear components times √2: {', '.join(dict.fromkeys(shear))}")
    return tables


def _describe(
    source: Source, dialect: Dialect, above: Sequence[Line], rows: Sequence[Sequence[str]]
) -> tuple[Heading, Sequence[Line]]:
    described: dict[int, str] = {}
    bad_rows = []
    for line in above:
        if match := _COLUMN.match(line.text):
            described[int(match[1]) if match[1].isdigit() else 1] = match[2].strip()
        elif described and not line.text.startswith("#"):
            bad_rows.append(line)
        else:
            source.skip(line, "text above the table")
    width = max(usual(map(len, rows)), len(described))
    names = [described.get(number, "") for number in range(1, width + 1)]
    time = 0 if names[0].lower() == "time" else None
    return Heading(names, [""] * width, time=time, aliases=_symbols(names)), bad_rows


def _symbols(names: Sequence[str]) -> dict[str, tuple[str]]:
    """EXX, SXX and so on. Old versions leave them out, but six components have only one order."""
    symbols = {name: (match[1],) for name in names if (match := _SYMBOL.search(name))}
    components = [m for name in names if (m := _COMPONENT.fullmatch(name)) and m[2] in _TENSORS]
    if [m[1] for m in components] == list("123456123456"):
        symbols |= {m[0]: (_TENSORS[m[2]] + _AXES[int(m[1]) - 1],) for m in components}
    return symbols


FORMAT = Format("mtest", detect, read, aliases=("mfront",))
