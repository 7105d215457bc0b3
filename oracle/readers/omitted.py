"""Rows that a listing omits for being all zeros. They are results too, and may be wrong ones."""

from collections.abc import Sequence
from dataclasses import dataclass

from oracle.readers.listing import Run, Stack
from oracle.readers.source import Line
from oracle.readers.unpacking import check_packed_size


@dataclass
class Block:
    """The rows of one table at one time."""

    time: str
    rows: list[Line | Run]
    #: The text below them, which shows that the file was not cut among them.
    end: Line | None = None

    @property
    def size(self) -> int:
        return sum(rows.rows if isinstance(rows, Run) else 1 for rows in self.rows)


def add_with_zeros(stack: Stack, blocks: Sequence[Block]) -> None:
    """Give each block zeros at the places that only the others have."""
    longest = max(blocks, key=lambda block: block.size)
    most, known = longest.size, _places(stack, longest)
    # Finding the places of every block is slow, and most blocks are whole.
    for block in (block for block in blocks if block.size < most):
        known |= _places(stack, block)
    for block in blocks if len(known) > most else ():
        known |= _places(stack, block)
    omitted = sum(max(len(known) - block.size, 0) for block in blocks)
    check_packed_size(stack.source, 8 * stack.builder.width * omitted)
    zeros = ["0"] * (stack.builder.width - stack.keys)
    for block in blocks:
        for rows in block.rows:
            stack.add(block.time, rows)
        if block.end and block.size < len(known):
            listed = _places(stack, block)
            for place in (place for place in known if place not in listed):
                stack.add_cells(block.time, block.end._replace(end=0), [*place, *zeros])


def _places(stack: Stack, block: Block) -> dict[tuple[str, ...], None]:
    count = stack.keys - 1
    lines = (
        line
        for rows in block.rows
        for line in (rows.lines(stack.source) if isinstance(rows, Run) else [rows])
    )
    cells = (line.text.split(maxsplit=count) for line in lines)
    return {tuple(row[:count]): None for row in cells if len(row) > count and row[0].isdecimal()}
