"""All the rows of one quantity, a piece at a time.

As floats, a field file's times, values, references and errors take many times the file's size.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from oracle.compare.series import Floats, Marks, Rows, Series, last_value
from oracle.readers.table import in_spans

#: No more rows than this are held whole.
PIECE_ROWS = 1 << 15
_EVEN_ROWS, _EARLY_ROWS = 2000, 200


class Course(NamedTuple):
    """How the axis runs from one row to the next."""

    #: The largest finite value.
    last: float
    falls: int
    rises: bool
    repeats: bool


class Stream:
    def __init__(
        self, blank: Series, places: Callable[[], Iterator[Series]], size: int | None = None
    ) -> None:
        #: The series without rows, which names the quantity and its columns.
        self.blank = blank
        self._places, self._size = places, size

    @classmethod
    def of(cls, blank: Series, chosen: Marks | None) -> "Stream":
        """Read the chosen rows of the series' table, or all."""

        def places() -> Iterator[Series]:
            for span in in_spans(len(blank.table), PIECE_ROWS):
                if chosen is None:
                    yield blank.placed(span)
                elif len(rows := np.flatnonzero(chosen[span.start : span.stop])):
                    yield blank.placed(rows + span.start)

        return cls(blank, places, len(blank.table) if chosen is None else int(chosen.sum()))

    @cached_property
    def size(self) -> int:
        return sum(map(len, self._places())) if self._size is None else self._size

    @property
    def is_long(self) -> bool:
        return self.size > PIECE_ROWS

    @cached_property
    def _held(self) -> Series:
        return self.whole()

    def whole(self) -> Series:
        return self.blank.followed_by(self._places()).with_values()

    def places(self) -> Iterator[Series]:
        """Give the pieces, perhaps without `y`. A long stream has no empty one."""
        return filter(len, self._places()) if self.is_long else iter([self._held])

    def pieces(self) -> Iterator[Series]:
        return (piece.with_values() for piece in self.places())

    def changed(self, change: Callable[[Series], Series], size: int | None = None) -> "Stream":
        """`change` must not read `y`."""
        return Stream(change(self.blank), lambda: map(change, self.places()), size)

    def keep(self, test: Callable[[Series], Marks]) -> "Stream":
        return self.changed(lambda piece: piece.keep(test(piece)))

    def negated(self) -> "Stream":
        source = replace(self.blank.source, sign=-self.blank.source.sign)
        return self.changed(lambda piece: replace(piece, source=source, y=-piece.y), self.size)

    def picked(self, indices: Rows, also: Rows | None = None) -> Series:
        """Give the points with these ascending indices, and those from some rows of the table."""
        parts, first = [], 0
        for piece in self.places():
            rows = among(indices, first, len(piece))
            if also is not None:
                rows = np.union1d(rows, np.flatnonzero(np.isin(piece.rows, also)))
            parts.append(piece.taken(rows))
            first += len(piece)
        return self.blank.followed_by(parts).with_values()

    def outline(self) -> Rows:
        """Give the indices that stand for a long stream: spread evenly, and densely at first."""
        if not self.is_long:
            return np.arange(self.size)
        even = np.linspace(0, self.size - 1, _EVEN_ROWS).round()
        early = np.geomspace(1, self.size, _EARLY_ROWS).round() - 1
        return np.array(sorted({*even.tolist(), *early.tolist()}), np.intp)

    def steps(self) -> Iterator[tuple[Series, Floats]]:
        """Give the places, with the axis value in the row before each. The first has NaN."""
        last = np.array([np.nan])
        for piece in self.places():
            yield piece, np.concatenate([last, piece.x])[:-1]
            last = piece.x[-1:]

    @cached_property
    def course(self) -> Course:
        last, falls, rises, repeats = -np.inf, 0, False, False
        for piece, before in self.steps():
            last = max(last, last_value(piece.x))
            falls += int(np.count_nonzero(piece.x < before))
            rises = rises or bool((piece.x > before).any())
            repeats = repeats or bool((piece.x == before).any())
        return Course(last, falls, rises, repeats)


def among(indices: Rows, first: int, count: int) -> Rows:
    """Give the ascending indices that lie in a piece, counted from its first row."""
    low, high = np.searchsorted(indices, [first, first + count])
    return indices[low:high] - first
