"""Code_Aster tables from IMPR_TABLE, in its formats TABLEAU and ASTER, with any SEPARATEUR."""

import re
from collections.abc import Sequence
from dataclasses import replace

from oracle.readers import headings
from oracle.readers.building import Heading
from oracle.readers.dialect import Dialect, sniff
from oracle.readers.formats import Format, Kind
from oracle.readers.scanning import scan
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_NAMES = re.compile(r"[#A-Z0-9_.\s,;|]*")
_TYPES = re.compile(r"[\s,;|]*(?:(?:[IRC]|K\d+)(?:[\s,;|]+|$))+")
_FRAME = ("#DEBUT_TABLE", "#FIN_TABLE", "#COMMENTAIRE")


def detect(source: Source) -> bool:
    return "#DEBUT_TABLE" in source.head or any(
        re.search(r"\b(?:INST|NUME_ORDRE)\b", text) and _NAMES.fullmatch(text)
        for text in source.head.split("\n", 50)[:50]
    )


def read(source: Source) -> list[Table]:
    return scan(source, sniff(source), _describe)


def _describe(
    source: Source, dialect: Dialect, above: Sequence[Line], rows: Sequence[Sequence[str]]
) -> tuple[Heading, Sequence[Line]]:
    lines = [
        line._replace(text=line.text.replace("#TITRE", "#"))
        for line in above
        if not line.text.startswith(_FRAME) and not _TYPES.fullmatch(line.text)
    ]
    heading, bad_rows = headings.describe(source, dialect, lines, rows)
    time = heading.names.index("INST") if "INST" in heading.names else None
    return replace(heading, time=time), bad_rows


FORMAT = Format("code-aster", detect, read, Kind.UNMARKED, ("aster", "codeaster"))
