"""A file of single results, one a line: `t_cr = 0.66`, `t_cr: 0.66` or `t_cr,0.66`."""

import re

from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import is_value
from oracle.readers.formats import Format, Kind
from oracle.readers.source import Source
from oracle.readers.table import Table

# Before a delimiter, only one word is a name: anything longer is more likely prose.
_NAME = r"[^\W\d](?:[^=:,;\t]{0,99}(?=[=:])|\w{0,99}(?=[,;\s]))"
_ENTRY = re.compile(rf"\s*(?P<name>{_NAME})[=:,;\s]\s*(?P<value>[^\s,;]+)\s*")


def _is_remark(text: str) -> bool:
    return not text.strip() or text.lstrip().startswith("#")


def detect(source: Source) -> bool:
    # A header of such lines may stand above a table, so the whole file has to be seen.
    if len(source.head.encode()) != len(source.data):
        return False
    entries = [_ENTRY.fullmatch(text) for text in source.head.split("\n") if not _is_remark(text)]
    names = {
        entry["name"].strip()
        for entry in entries
        if entry and is_value(entry["value"]) and not is_value(entry["name"].strip())
    }
    return 0 < len(names) == len(entries)


def read(source: Source) -> list[Table]:
    names, values, first = [], [], 0
    for line in source.lines():
        if entry := _ENTRY.fullmatch(line.text):
            names.append(entry["name"].strip())
            values.append(entry["value"])
            first = first or line.number
        elif not _is_remark(line.text):
            source.skip(line, "text that is not NAME = VALUE")
    if not names:
        return []
    builder = TableBuilder(source, Heading(names))
    builder.add_row(values, first)
    return [builder.table()]


FORMAT = Format("named-values", detect, read, Kind.UNMARKED)
