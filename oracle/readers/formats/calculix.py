"""CalculiX `.dat` files, as *NODE PRINT, *EL PRINT and *CONTACT PRINT write them.

The file has one block per quantity, set and time. The blocks of one quantity and set become one
table, with the time and the node, or the element and integration point, on every row.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import is_value, split_fields
from oracle.readers.dialect import usual
from oracle.readers.formats import Format
from oracle.readers.source import Line, Source
from oracle.readers.table import Table

_HEADER = re.compile(
    r" *(?P<quantity>[a-z][^()\n]{0,80}?) ?(?:\((?P<names>[^\n]{0,200})\) {0,3})?"
    r"(?:for (?:set (?P<set>\S{1,90}) {1,90}|all contact elements )and|for|and) time +"
    r"(?P<time>[-+\d.*N]\S*) *$",
    re.IGNORECASE | re.MULTILINE,
)
# After the numbers may come L, for local axes, or the name of an orientation.
_AXES = re.compile(r"[A-Za-z_]\S*")
_WHOLE_NUMBER = re.compile(r"[-+]?\d*\.\d+(?:[EeDd][-+]\d\d|[-+]\d{3})|\D.*")
_ALIASES = {"elem": ("element",), "element": ("elem",), "integ.pnt.": ("point", "ip")}


@dataclass
class _Block:
    header: Line
    title: str
    names: Sequence[str]
    time: str
    rows: list[tuple[Line, list[str]]] = field(default_factory=list)


def detect(source: Source) -> bool:
    return b" and time " in source.data[: 1 << 22] and any(
        _HEADER.match(text)
        for text in source.data[: 1 << 22].decode(errors="ignore").splitlines()
        if " and time " in text
    )


def read(source: Source) -> list[Table]:
    builders: dict[tuple[str, ...], TableBuilder] = {}
    sizes: dict[tuple[str, ...], int] = {}
    last = None
    for block in _blocks(source):
        key = (block.title, *block.names)
        last = block, sizes.get(key, 1)
        sizes[key] = len(block.rows)
        if not block.rows:
            continue
        if key not in builders:
            builders[key] = TableBuilder(source, _heading(block))
            source.check_count(len(builders), source.options.limits.tables, "tables")
        for line, cells in block.rows:
            if source.stops_in(line) and not _WHOLE_NUMBER.fullmatch(cells[-1]):
                cells[-1] = f"{cells[-1]} (cut off)"
                source.warn("the file stops in the middle of this row", line.number)
                builders[key].add_row([block.time, *cells][: builders[key].width], line.number)
            else:
                builders[key].add_line(line, [block.time, *cells])
    if last and len(last[0].rows) < last[1]:
        source.warn(
            f"the last block has {len(last[0].rows)} of its {last[1]} rows: the file is cut short",
            last[0].header.number,
        )
    return [builder.table() for builder in builders.values()]


def _blocks(source: Source) -> Iterator[_Block]:
    block = None
    for line in source.lines():
        header = _HEADER.match(line.text) if "time" in line.text else None
        if header:
            if block:
                yield block
            title = " ".join(header["quantity"].split())
            title += f" for set {header['set']}" if header["set"] else ""
            names = [name.strip() for name in (header["names"] or "").split(",") if name.strip()]
            block = _Block(line, title, names or [header["quantity"].strip()], header["time"])
            continue
        cells = split_fields(line.text)
        adjoins = block and block.rows and line.number == block.rows[-1][0].number + 1
        if block and (adjoins or is_value(cells[0])):
            if len(cells) > 1 and _AXES.fullmatch(cells[-1]) and not is_value(cells[-1]):
                cells.pop()
            block.rows.append((line, cells))
        else:
            # Eigenvalues, section statistics and the like: their numbers belong to no block.
            if block:
                yield block
            block = None
            if not re.match(r"\s*(?:S T E P|INCREMENT)\s+\d+\s*$", line.text):
                source.skip(line, "output that is not a history")
    if block:
        yield block


def _heading(block: _Block) -> Heading:
    names = list(block.names)
    first = block.rows[0][1]
    if first[0].isdigit() and not re.match("elem|node|slave", names[0]):
        names.insert(0, "node")
    width = usual(len(cells) for _, cells in block.rows[:20])
    if names[-1] == "values":
        count = width - len(names) + 1
        names[-1:] = [f"sdv{number}" for number in range(1, count + 1)]
    names += [""] * (width - len(names))
    return Heading(["time", *names], [""] * (len(names) + 1), block.title, 0, _ALIASES)


FORMAT = Format("calculix", detect, read, aliases=("ccx",))
