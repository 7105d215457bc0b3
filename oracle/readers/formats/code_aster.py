"""Code_Aster tables from IMPR_TABLE, in its formats TABLEAU and ASTER, with any SEPARATEUR."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from oracle.readers import headings
from oracle.readers.building import Heading
from oracle.readers.dialect import Dialect, sniff
from oracle.readers.formats import Format, Kind
from oracle.readers.scanning import scan
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_NAMES = re.compile(r"[#A-Z0-9_.\s,;|]*")
_TYPES = re.compile(r"[\s,;|]*(?:(?:[IRC]|K\d+)(?:[\s,;|]+|$))+")
_NUMBERS = re.compile(rb"[-+.\dE ]+")
_FRAME = re.compile(rb"#(?:DEBUT_TABLE|FIN_TABLE|COMMENTAIRE).*")
_LABELLED = re.compile(rb"^(?=.*\b(?:INTITULE|NOM_CAS)\b)(?: *[A-Z0-9_]++)++ *\r?$", re.MULTILINE)
# Older versions write their alarms, in boxes, and their closing report to the same file.
_MESSAGES = re.compile(
    rb"^(?: *!-+! *\r?\n(?: *!.*! *\r?\n)+| *\*{20,} *\r?\n(?: *\*.*\* *\r?\n)+| *<[IA]> <.*)",
    re.MULTILINE,
)
#: The columns that say which node, element or point a row is of.
PLACES = ("INTITULE", "LIEU", "NOEUD", "MAILLE", "POINT", "SOUS_POINT")


def detect(source: Source) -> bool:
    is_marked = "#DEBUT_TABLE" in source.head or "-- CODE_ASTER --" in source.head[:500]
    return is_marked or any(
        re.search(r"\b(?:INST|NUME_ORDRE)\b", text) and _NAMES.fullmatch(text)
        for text in source.head.split("\n", 50)[:50]
    )


def drop_messages(source: Source) -> None:
    """Blank their lines, so that the others keep their numbers."""
    if any(mark in source.data for mark in (b"!--", b"> <", b"* COMMAND")):
        source.data = _MESSAGES.sub(lambda found: b"\n" * found[0].count(b"\n"), source.data)


def read(source: Source) -> list[Table]:
    drop_messages(source)
    source.data = _with_whole_labels(_FRAME.sub(b"", source.data))
    return scan(source, sniff(source), _describe)


def _with_whole_labels(data: bytes) -> bytes:
    """Quote a label such as `top face`. Each field starts where its name does."""
    headers = list(_LABELLED.finditer(data))
    parts = [data[: headers[0].end()] if headers else data]
    for header, following in zip_longest(headers, headers[1:]):
        starts = [name.start() for name in re.finditer(rb"\S+", header[0])]
        rows = data[header.end() : following and following.end()].split(b"\n")
        parts.append(b"\n".join(_joined(row, starts) for row in rows))
    return b"".join(parts)


def _joined(row: bytes, starts: Sequence[int]) -> bytes:
    if len(row.split()) <= len(starts) or row[: starts[0]].strip() or row.startswith(b"#"):
        return row
    if b'"' in row or any(row[start - 1 : start] != b" " for start in starts[1:]):
        return row
    fields = [row[start:end].strip() for start, end in zip_longest(starts, starts[1:])]
    return b" ".join(b'"%s"' % f if b" " in f and not _NUMBERS.fullmatch(f) else f for f in fields)


def _describe(
    source: Source, dialect: Dialect, above: Sequence[Line], rows: Sequence[Sequence[str]]
) -> tuple[Heading, Sequence[Line]]:
    lines = [
        line._replace(text=line.text.replace("#TITRE", "#"))
        for line in above
        if not _TYPES.fullmatch(line.text)
    ]
    heading, bad_rows = headings.describe(source, dialect, lines, rows)
    time = heading.names.index("INST") if "INST" in heading.names else None
    return replace(heading, time=time, keys=PLACES), bad_rows


FORMAT = Format("code-aster", detect, read, Kind.UNMARKED, ("aster", "codeaster"))
