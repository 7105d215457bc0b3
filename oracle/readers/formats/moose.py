"""MOOSE postprocessor CSV: `time`, the other names in order, and a first row of zeros."""

import re
from dataclasses import replace

from oracle.readers.dialect import sniff
from oracle.readers.formats import Format, Kind
from oracle.readers.scanning import scan
from oracle.readers.source import Source
from oracle.readers.table import Table

_START = re.compile(r"time *((?:, *[\w:/.-]+ *)+)\n *0[.0e+]* *(?:, *0[.0e+]* *)+\n")


def detect(source: Source) -> bool:
    start = _START.match(source.head)
    names = [name.strip() for name in start[1].split(",")] if start else []
    return bool(names) and names == sorted(names)


def read(source: Source) -> list[Table]:
    return [
        replace(table, time_column="time") if table.columns[0].name == "time" else table
        for table in scan(source, sniff(source))
    ]


FORMAT = Format("moose", detect, read, Kind.UNMARKED)
