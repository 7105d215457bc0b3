"""Elmer's SaveScalars and SaveLine files, whose columns a `.names` file beside them names."""

import re
from collections.abc import Sequence

from oracle.readers.building import Heading
from oracle.readers.decoding import decode
from oracle.readers.dialect import Dialect, sniff, usual
from oracle.readers.files import open_beside, stands_beside
from oracle.readers.formats import Format, Kind
from oracle.readers.scanning import scan
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_LIST = re.compile(r"^ *(?:Variables in columns of matrix|Data on different columns).*", re.M)
_COLUMN = re.compile(r"^ *(\d{1,6}): *(.*\S)", re.MULTILINE)
_NUMBER = re.compile(r"\s*[-+]?(?:\.?\d|NaN|Inf)")
# `Time step` only counts the steps.
_TIME = re.compile(r"(?:(?:value|res): )?time(?: scalar variable)?", re.IGNORECASE)
_PLACES = ("Boundary condition", "Node index")


def _names_file(source: Source) -> str:
    name = source.path.name if source.path else "FILE"
    name = re.sub(r"\.(?:gz|bz2|xz)$", "", name)
    # The processes of a parallel run write FILE.0, FILE.1, ..., and share FILE.names.
    shared = re.sub(r"\.\d+$", "", name) + ".names"
    return f"{name}.names" if stands_beside(source, f"{name}.names") else shared


def detect(source: Source) -> bool:
    if _LIST.search(source.head) and _COLUMN.search(source.head):
        return True
    return bool(_NUMBER.match(source.head)) and stands_beside(source, _names_file(source))


def read(source: Source) -> list[Table]:
    if _LIST.search(source.head):
        raise source.error("it only names the columns of an Elmer file; give that file instead")
    beside = open_beside(source, _names_file(source), "read it as plain text, and map #1, #2, ...")
    text = decode(beside).decode()
    start = _LIST.search(text)
    names = [name for _, name in _COLUMN.findall(text, start.end())] if start else []
    if not names:
        source.warn(f"{_names_file(source)} is not Elmer's, so the columns are numbered")
        return scan(source, sniff(source))

    def describe(
        source: Source, dialect: Dialect, above: Sequence[Line], rows: Sequence[Sequence[str]]
    ) -> tuple[Heading, Sequence[Line]]:
        width = usual(map(len, rows))
        if width != len(names):
            raise source.error(
                f"the rows have {width} cells, but {_names_file(source)} names {len(names)}; "
                "they are of different runs, or cut short; --reader delimited numbers the columns"
            )
        time = next((i for i, name in enumerate(names) if _TIME.fullmatch(name)), None)
        aliases = {name: (name.partition(": ")[2],) for name in names if ": " in name}
        return Heading(names, [""] * width, "", time, aliases, _PLACES), above

    return scan(source, sniff(source), describe)


FORMAT = Format("elmer", detect, read, Kind.UNMARKED)
