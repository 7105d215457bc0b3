"""Which rows are compared, and whether the output goes far enough."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from oracle.compare.curve import SAME_POINT, Curve
from oracle.compare.keys import keys_text
from oracle.compare.members import find_members, is_regular
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.printing import time_doubt
from oracle.compare.sampling import has_place
from oracle.compare.series import Floats, Marks, Rows, Series
from oracle.compare.stream import Stream
from oracle.errors import InputError, require
from oracle.numerics.precision import parse_real

BEFORE_LOADING = "before loading"
_NOT_CHOSEN = "not chosen by --where or --segment"
# Solvers print times to six or seven digits.
_PRINTED_TIME = 1e-6
#: A share of the body's size, by which a printed position may lie outside it.
_PRINTED_POSITION = 1e-5


class Span(NamedTuple):
    """The range to compare, and the point that an output has to reach."""

    low: float
    high: float
    high_reason: str
    required_end: float | None

    def contains(self, x: Floats) -> Marks:
        return ~(self.below(x) | self.above(x))

    def below(self, x: Floats) -> Marks:
        return x < self.low - abs(self.low) * SAME_POINT

    def above(self, x: Floats) -> Marks:
        return x > self.high + abs(self.high) * SAME_POINT

    def is_reached(self, last: float) -> bool:
        return self.required_end is None or reaches(last, self.required_end)


def reaches(last: float, end: float) -> bool:
    return last >= end * (1 - math.copysign(_PRINTED_TIME, end))


def make_span(curve: Curve, options: DiffOptions, demands: Demands) -> tuple[Span, list[str]]:
    def number(text: str, name: str) -> float:
        return float(parse_real(text, name, allow_infinite=name == "--until"))

    has_window = demands.window_end is not None and demands.at is None
    end = number(str(demands.window_end), "the window") if has_window else None
    warnings = []
    if end is not None and not curve.start < end < curve.critical:
        if end != curve.start:
            warnings.append(
                f"at these parameters no solution exists where the case's window ends, at {end:g}, "
                "so the window is ignored"
            )
        end = None
    low = -np.inf if options.from_ is None else number(options.from_, "--from")
    high, reason = np.inf, "after --until"
    if options.until is not None:
        high = number(options.until, "--until")
        require(low <= high, f"--from {options.from_} lies after --until {options.until}")
    elif demands.stops and end is not None:
        high, reason = end + abs(end) * _PRINTED_TIME / 2, "after the case's window"
    return Span(low, high, reason, end), warnings


def choose_rows(
    stream: Stream, siblings: Sequence[Series], curve: Curve, span: Span
) -> tuple[Stream, dict[str, int]]:
    """Give the rows to compare, and a count of the others by reason.

    A row with no finite axis value could be anywhere, so it stays, and fails.
    """
    loaded = _first_loaded_row(stream, siblings, curve)

    def choose(piece: Series, left_out: Counter[str]) -> Series:
        x = curve.snapped(piece.x)
        piece = piece if x is piece.x else replace(piece, x=x)
        ends = np.array([x.min(initial=np.inf), x.max(initial=-np.inf)])
        if ends[0] > curve.start and span.contains(ends).all():
            return piece
        tests = {
            BEFORE_LOADING: (x < curve.start) | ((x == curve.start) & (piece.rows < loaded)),
            "before --from": span.below(x),
            span.high_reason: span.above(x),
        }
        kept, known = np.ones(len(x), bool), np.isfinite(x)
        for reason, dropped in tests.items():
            dropped &= kept & known
            left_out[reason] += int(np.count_nonzero(dropped))
            kept &= ~dropped
        return piece.keep(kept)

    left_out = Counter({_NOT_CHOSEN: len(stream.blank.table) - stream.size})
    size, is_changed = 0, False
    for piece in stream.places():
        _refuse_if_outside(chosen := choose(piece, left_out), curve)
        size, is_changed = size + len(chosen), is_changed or chosen is not piece
    if is_changed:
        stream = stream.changed(lambda piece: choose(piece, Counter()), size)
    return stream, dict(+left_out)


def _refuse_if_outside(series: Series, curve: Curve) -> None:
    if series.position is None or series.position_source is None:
        return
    (low, high), name = curve.extent, curve.reference.problem.position
    margin = _PRINTED_POSITION * max(abs(low), abs(high))
    outside = (series.position < low - margin) | (series.position > high + margin)
    for index in np.flatnonzero(outside)[:1]:
        raise InputError(
            f"{series.place(index)}, column {series.position_source.column.name}: {name} = "
            f"{series.position[index]:.9g} is outside the body, which spans {low:g} to {high:g}; "
            f"map the column that holds {name}, or mend its unit with --scale {name}=F"
        )


def find_shortfall(stream: Stream, span: Span, axis: str) -> str | None:
    """Say where the output, or one of its nodes or elements, stops too soon."""
    course, end = stream.course, stream.course.last
    if not span.is_reached(end):
        last = stream.keep(lambda piece: piece.x == end).picked(np.zeros(1, np.intp))
        if not span.is_reached(end + time_doubt(last, np.arange(len(last))).sum()):
            return (
                f"the output stops at {axis} = {end:.9g}, before the case's window ends "
                f"at {span.required_end:g}"
            )
    if not (course.falls or course.repeats) or is_regular(stream):
        return None
    goal = min(end, span.high) if span.required_end is None else min(end, span.required_end)
    goal -= abs(goal) * _PRINTED_TIME
    if (members := find_members(stream)) is None:
        return _thinning(stream, goal, axis)
    ends = np.fmax(members.most[0], -np.inf)
    early = np.flatnonzero(ends < goal)
    if not len(early):
        return None
    keys = stream.blank.keys_in_row(int(members.rows[early[0]]))
    others = f" (one of {len(early)})" * (len(early) > 1)
    return (
        f"{keys_text(keys)}{others} stops at {axis} = {ends[early[0]]:.9g}, while the rest of the "
        f"output goes on to {end:.9g}"
    )


def _rows_at_each_time(stream: Stream, most: int | None = None) -> tuple[Floats, Rows]:
    """Give the distinct times, or only the earliest ones, and count their rows."""
    parts = (np.unique(p.x[np.isfinite(p.x)], return_counts=True) for p in stream.places())
    seen, counts = zip(*((x[:most].copy(), n[:most].copy()) for x, n in parts), strict=True)
    times, which = np.unique(np.concatenate(seen), return_inverse=True)
    return times[:most], np.bincount(which, np.concatenate(counts))[:most].astype(np.intp)


def _thinning(stream: Stream, goal: float, axis: str) -> str | None:
    """With no column to name the points, one that stops shows as fewer rows at each time."""
    if _rows_at_each_time(stream, 3)[1][2:].sum() < 2:
        return None
    times, counts = _rows_at_each_time(stream)
    # The first instant often has two states, before and after loading.
    times, counts = times[1:], counts[1 : np.searchsorted(times, goal) + 1]
    if len(counts) < 3 or (np.diff(counts) > 0).any() or counts[1] == counts[-1]:
        return None
    first = int(np.argmax(counts < counts[1]))
    return (
        f"the output has {counts[1]} rows at each time until {axis} = {times[first - 1]:.9g}, "
        "and fewer after it, so some of its points stop early"
    )


def _first_loaded_row(stream: Stream, siblings: Sequence[Series], curve: Curve) -> int:
    """Pass the rows of zeros that MOOSE and others write at the start, before the load is on."""
    siblings = [one for one in siblings if one.table is stream.blank.table and one.axis]
    loaded, position = 0, None
    for piece in stream.places():
        x = curve.snapped(piece.x)
        is_early = np.logical_and.accumulate(x <= curve.start)
        first = piece.taken(np.flatnonzero(is_early & (x == curve.start)))
        is_zero = np.ones(len(first), bool)
        for one in siblings:
            is_zero &= one.source.column.at(first.rows) == 0
        unloaded = first.keep(np.logical_and.accumulate(is_zero))
        loaded = int(unloaded.rows.max(initial=loaded - 1)) + 1
        for index in np.flatnonzero(has_place(unloaded))[-1:].tolist():
            position = unloaded.position_of(index)
        if not (is_early.all() and is_zero.all()):
            break
    if loaded and curve.start < curve.critical:
        here = curve.moved(position)
        if not any(here.point(one.quantity.name, curve.start)[0] for one in siblings):
            return 0
    return loaded
