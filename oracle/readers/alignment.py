"""Listings of fixed width, where only its position says which column a word belongs to."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from oracle.readers.cells import has_exponent, split_fields
from oracle.readers.source import Line, Source

_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def spans(row: str) -> list[tuple[int, int]]:
    """Where each field of a row starts and ends."""
    found, end = [], 0
    for cell in split_fields(row):
        start = row.index(cell, end)
        end = start + len(cell)
        found.append((start, end))
    return found


def words_over(text: str, centres: Sequence[float]) -> list[str]:
    """The part of a header line that stands over each column."""
    borders = [(left + right) / 2 for left, right in pairwise(centres)]
    pitch = (centres[-1] - centres[0]) / max(len(borders), 1)
    parts: list[list[str]] = [[] for _ in centres]
    for phrase in _PHRASE.finditer(text):
        # Names that fill their fields leave a single blank between them.
        whole = len(phrase[0]) <= pitch
        for piece in [phrase] if whole else _WORD.finditer(text, *phrase.span()):
            parts[bisect(borders, sum(piece.span()) / 2)].append(piece[0])
    return [" ".join(part) for part in parts]


def fields(source: Source, line: Line, rows_above: Sequence[Line]) -> list[str]:
    """A row's fields. The last is cut off if the file ends short of where full rows do."""
    cells = split_fields(line.text)
    if source.ends_in(line) and not has_exponent(line.text):
        lengths = {len(row.text) for row in rows_above[-20:]}
        if len(lengths) == 1 and len(line.text) < lengths.pop():
            return source.mark_cut(line, cells)
    return cells
