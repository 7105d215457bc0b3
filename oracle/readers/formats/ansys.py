"""ANSYS POST26 listings from PRVAR, alone or within a longer output file.

The header has a line of identifiers, which starts with TIME, and a line of names. It comes again
on each page, after a banner.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from oracle.readers.alignment import fields, spans, words_over
from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import is_value, plain, split_fields
from oracle.readers.dialect import usual
from oracle.readers.formats import Format
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_BANNER = "POST26 VARIABLE LISTING"
_IDENTIFIERS = re.compile(r" *(?:TIME|FREQ|NCUMIT)(?: +[^\s=]|\s*$)")
_BARE_HEADER = re.compile(
    r"^ +TIME +(?:\d+ +[A-Z]|(?:[ENA]SOL|RFOR|OPER) ).*\n {10,}[A-Za-z]", re.M
)


@dataclass
class _Listing:
    header: list[Line]
    rows: list[Line] = field(default_factory=list)


def detect(source: Source) -> bool:
    if _BARE_HEADER.search(source.head) or _BANNER in source.head:
        return True
    return bool(re.search("ANSYS|MAPDL", source.head)) and _BANNER.encode() in source.data


def read(source: Source) -> list[Table]:
    listings: list[_Listing] = []
    for page in _pages(source):
        if listings and _continues(listings[-1], page):
            listings[-1].rows += page.rows
        else:
            listings.append(page)
            source.check_count(len(listings), source.options.limits.tables, "tables")
    tables = []
    for listing in listings:
        builder, rows = TableBuilder(source, _heading(listing)), listing.rows
        for index, line in enumerate(rows):
            builder.add_line(line, fields(source, line, rows[max(index - 20, 0) : index]))
        tables.append(builder.table())
    return tables


def _pages(source: Source) -> Iterator[_Listing]:
    page = None
    for line in source.lines():
        cells = split_fields(line.text)
        if _IDENTIFIERS.match(line.text):
            if page and page.rows:
                yield page
            page = _Listing([line])
        elif page and _is_row(page, line, cells):
            page.rows.append(line)
        elif page and not page.rows and line.number == page.header[-1].number + 1:
            page.header.append(line)
        else:
            if page and not page.rows:
                page = None
            if _BANNER not in line.text:
                source.skip(line, "text around the listing")
    if page and page.rows:
        yield page


def _is_row(page: _Listing, line: Line, cells: Sequence[str]) -> bool:
    numbers = sum("." in cell and is_value(cell) for cell in cells)
    values = sum(map(is_value, cells))
    if not page.rows:
        return numbers > 0 and 2 * values >= len(cells)
    if line.number == page.rows[-1].number + 1:
        # A lone 1 in the first position ejects a page.
        return 2 * values >= len(cells) and line.text.rstrip() != "1"
    # Past other text, only what looks just like a row is one.
    return values == len(cells) == len(split_fields(page.rows[0].text)) and "." in cells[0]


def _continues(listing: _Listing, page: _Listing) -> bool:
    """Whether the page goes on with the listing. Another PRVAR starts again from the first time."""
    if [h.text.split() for h in listing.header] != [h.text.split() for h in page.header]:
        return False
    last, first = (plain(split_fields(row.text)[0]) for row in (listing.rows[-1], page.rows[0]))
    return not -math.inf < float(first or "nan") < float(last or "nan") < math.inf


def _heading(listing: _Listing) -> Heading:
    rows = [spans(row.text) for row in listing.rows[:9]]
    width = usual(map(len, rows))
    full = [row for row in rows if len(row) == width]
    centres = [sum(map(sum, column)) / 2 / len(full) for column in zip(*full, strict=True)]
    axis = listing.header[0].text.split()[0]
    identifiers = words_over(listing.header[0].text, centres)[1:]
    below = listing.header[1].text if len(listing.header) > 1 else ""
    names = below.split() if len(below.split()) == width - 1 else words_over(below, centres)[1:]
    counts = Counter(names)
    # The default name is only the component, so the node or element must tell two of them apart.
    names = [
        name if name and counts[name] == 1 else identifier or name
        for name, identifier in zip(names, identifiers, strict=True)
    ]
    return Heading([axis, *names], [""] * width, time=0 if axis == "TIME" else None)


FORMAT = Format("ansys", detect, read, aliases=("prvar", "mapdl"))
