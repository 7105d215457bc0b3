"""CalculiX `.dat` files, as *NODE PRINT, *EL PRINT and *CONTACT PRINT write them.

The file has one block per quantity, set and time. The blocks of one quantity and set become one
table, with the time and the node, or the element and integration point, on every row.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import has_exponent, is_value, split_fields
from oracle.readers.dialect import usual
from oracle.readers.formats import Format
from oracle.readers.source import Line, Source, quote
from oracle.readers.table import Table

# The blanks around "for" differ from one quantity to the next: "pe)for set", "for setEALL".
_HEADER = re.compile(
    r"(?P<quantity>[a-z].{0,150}?) ?for ?"
    r"(?:set ?(?P<set>\S+)(?:, master set \S+)? and |all contact elements and )?"
    r"time ?(?P<time>\S+)",
    re.IGNORECASE,
)
_MARK = re.compile(rb"(?:and|for) time +[-\d]\d*\.\d+E[-+]\d")
_BRACKETS = re.compile(r" ?\(((?:[^()]|\(i\))*)\)")
_STEP = re.compile(r"\s*(?:S T E P|INCREMENT)\s+\d+\s*")
# After the numbers may come L, for local axes, or the name of an orientation.
_AXES = re.compile(r"[A-Z_]\S*")
_PLACES = ("node", "elem", "element", "integ.pnt.", "slave node", "slave element", "face")
_ALIASES = {"elem": ("element",), "element": ("elem",), "integ.pnt.": ("point", "ip")}


@dataclass
class _Block:
    header: Line
    quantity: str
    set: str | None
    time: str
    rows: list[tuple[Line, list[str]]] = field(default_factory=list)


def detect(source: Source) -> bool:
    # Eigenvalues or buckling factors may fill the first pages.
    start = source.data[: 1 << 20]
    if b" time " not in start:
        return False
    return bool(_MARK.search(start)) or any(
        header["set"] for text in source.head.split("\n")[:5] if (header := _header(text))
    )


def read(source: Source) -> list[Table]:
    builders: dict[tuple[str, str | None], TableBuilder] = {}
    sizes: dict[tuple[str, str | None], int] = {}
    for block in _blocks(source):
        key = block.quantity, block.set
        if len(block.rows) < sizes.get(key, 0) and block.set:
            note = f"this block has {len(block.rows)} rows, and the one before had {sizes[key]}"
            source.warn(note, block.header.number)
        sizes[key] = len(block.rows)
        if not block.rows:
            continue
        if key not in builders:
            builders[key] = TableBuilder(source, _heading(block))
            source.check_count(len(builders), source.options.limits.tables, "tables")
        keys = 1 + sum(name in _PLACES for name in builders[key].heading.names)
        for line, cells in block.rows:
            builders[key].add_line(line, [block.time, *cells], keys=keys)
    return [builder.table() for builder in builders.values()]


def _header(text: str) -> re.Match[str] | None:
    return _HEADER.fullmatch(" ".join(text.split())) if "time" in text[:400] else None


def _blocks(source: Source) -> Iterator[_Block]:
    block = None
    for line in source.lines():
        header = _header(line.text)
        cells = split_fields(line.text)
        if block and not header and _continues(block, line, cells):
            if len(cells) > 1 and _AXES.fullmatch(cells[-1]) and not is_value(cells[-1]):
                cells.pop()
            elif source.ends_in(line) and not has_exponent(line.text):
                cells = source.mark_cut(line, cells)
            block.rows.append((line, cells))
            continue
        if block:
            yield block
        block = header and _Block(line, header["quantity"], header["set"], header["time"])
        if not header and " for set " in line.text and not source.ends_in(line):
            raise source.error(f"cannot read the block header {quote(line.text)}", line.number)
        if not header and not _STEP.fullmatch(line.text):
            source.skip(line, "output that is not a history")
    if block:
        yield block


def _continues(block: _Block, line: Line, cells: list[str]) -> bool:
    if block.rows:
        return line.number == block.rows[-1][0].number + 1 or is_value(cells[0])
    return is_value(cells[0]) or has_exponent(line.text)


def _heading(block: _Block) -> Heading:
    quantity = _BRACKETS.sub("", block.quantity)
    listed = ",".join(group for group in _BRACKETS.findall(block.quantity) if " for " not in group)
    listed = listed.replace("v(i),i=1..ndof", "v").replace("+", ",").replace("values", "sdv")
    names = [name.strip() for name in listed.split(",") if name.strip()] or [quantity]
    if names[0] not in _PLACES and not quantity.lower().startswith(("total ", "center ")):
        names.insert(0, "node")
    width = usual(len(cells) for _, cells in block.rows[:20])
    if names[0] not in _PLACES and width > len(names) and block.rows[0][1][0].isdigit():
        names.insert(0, "node")  # total pressures and temperatures are nodal
    if names[-1] in ("sdv", "v") or (names[-1] == quantity and width > len(names)):
        stem = f"{quantity} " if names[-1] == quantity else names[-1]
        names[-1:] = [f"{stem}{n}" for n in range(1, max(width - len(names), 0) + 2)]
    else:
        names += [""] * (width - len(names))
    title = f"{quantity} for set {block.set}" if block.set else quantity
    return Heading(["time", *names], [""] * (len(names) + 1), title, 0, _ALIASES)


FORMAT = Format("calculix", detect, read, aliases=("ccx",))
