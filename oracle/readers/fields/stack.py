"""The sheets of one table, one below the other, and the decoding of their columns."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from oracle.readers.faults import Faults
from oracle.readers.fields.model import Array, Components, Sheet, Stored
from oracle.readers.source import Source
from oracle.readers.table import Cells, Column, LazyColumn
from oracle.readers.unpacking import check_packed_size

_WINDOW_ROWS = 1 << 14


class _Loaded:
    def __init__(self, components: Components) -> None:
        self.components = components


class _Window(NamedTuple):
    rows: range
    #: Those rows, by time and place.
    grid: Array
    #: Held so that the variable's other columns find it.
    loaded: _Loaded | None


_NO_WINDOW = _Window(range(0), np.empty(0), None)


class Stack:
    def __init__(self, source: Source, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        #: The first row of each sheet, and then the number of rows.
        self.starts = [0, *accumulate(math.prod(sheet.shape) for sheet in sheets)]
        self.size = self.starts[-1]
        check_packed_size(source, 8 * self.size)
        # Components are often packed together. They are unpacked once while a column uses them.
        self._in_use = WeakValueDictionary[int, _Loaded]()
        #: Keeps a variable in use from one of its columns to the next.
        self.latest: list[_Loaded] = []

    def columns(self, names: Sequence[Sequence[str]], parts: Sequence[Stored]) -> list[Column]:
        digits = min((part.digits for part in parts if part.digits), default=None)
        return [
            LazyColumn.of(
                Column(name, np.empty(0), aliases=tuple(aliases), digits=digits),
                self.size,
                _Component(self, parts, index, index == len(names) - 1),
            )
            for index, (name, *aliases) in enumerate(names)
        ]

    def load(self, part: Stored) -> _Loaded:
        if (loaded := self._in_use.get(id(part))) is None:
            self.latest = []
            loaded = self._in_use[id(part)] = _Loaded(part.load())
        return loaded


class _Component:
    def __init__(self, stack: Stack, parts: Sequence[Stored], index: int, is_last: bool) -> None:
        self.stack, self.parts, self.index, self.is_last = stack, parts, index, is_last

    def whole(self) -> Cells:
        stack = self.stack
        if len(self.parts) == 1 and (at_times := self.parts[0].at_times):
            with np.errstate(all="ignore"):
                return self._cells(
                    np.require(at_times(slice(None)), np.float64, ["C", "W"]).ravel()
                )
        loaded = [stack.load(part) for part in self.parts]
        stack.latest = [] if self.is_last else loaded
        values = np.empty(stack.size)
        with np.errstate(all="ignore"):
            for sheet, start, one in zip(stack.sheets, stack.starts, loaded, strict=False):
                rows = values[start : start + math.prod(sheet.shape)]
                rows.reshape(sheet.shape)[...] = one.components[self.index]
        return self._cells(values)

    def cursor(self, *, keeps: bool = False) -> Callable[[range], Cells]:
        window, kept = _NO_WINDOW, set()

        def read(span: range) -> Cells:
            nonlocal window
            values, row = np.empty(len(span)), span.start
            while row < span.stop:
                if row not in window.rows:
                    # The old one is freed before the next is unpacked.
                    window = _NO_WINDOW
                    window = self._window(row)
                    kept.add(window.loaded if keeps else None)
                stop = min(window.rows.stop, span.stop)
                into = values[row - span.start : stop - span.start]
                _copy_rows(window.grid, row - window.rows.start, into)
                row = stop
            return self._cells(values)

        return read

    def _window(self, row: int) -> _Window:
        """Decode the least that holds the row."""
        number = bisect_right(self.stack.starts, row) - 1
        part, first = self.parts[number], self.stack.starts[number]
        times, places = self.stack.sheets[number].shape
        if part.at_times:
            time = (row - first) // places
            grid = part.at_times(slice(time, min(time + 1 + _WINDOW_ROWS // places, times)))
            first, loaded = first + time * places, None
        else:
            loaded = self.stack.load(part)
            grid = np.broadcast_to(loaded.components[self.index], (times, places))
        return _Window(range(first, first + grid.size), grid, loaded)

    def _cells(self, values: Array) -> Cells:
        """List what is not finite or was never written, and leave NaN in its place."""
        fill = self.parts[0].fill
        if -math.inf < values.min() and values.max() < fill:
            return Cells(values, {})
        if fill < math.inf:
            values[values == fill] = np.nan
        rows = np.flatnonzero(~np.isfinite(values))
        words = np.array(["-inf", "nan", "inf"], object)
        faults = Faults()
        faults.extend(rows.tolist(), words[np.nan_to_num(np.sign(values[rows])).astype(int) + 1])
        values[rows] = np.nan
        return Cells(values, faults)


def _copy_rows(grid: Array, first: int, into: Array) -> None:
    """Copy from a grid of times and places as if it were flat. `grid.flat` is far slower."""
    time, place = divmod(first, grid.shape[1])
    head = grid[time, place : place + len(into)]
    times, rest = divmod(len(into) - len(head), grid.shape[1])
    middle = grid[time + 1 : time + 1 + times]
    with np.errstate(all="ignore"):
        into[: len(head)] = head
        into[len(head) : len(into) - rest].reshape(middle.shape)[...] = middle
        if rest:
            into[-rest:] = grid[time + 1 + times, :rest]
