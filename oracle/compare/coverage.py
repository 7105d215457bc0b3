"""Which rows are compared, and whether the output goes far enough."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from oracle.compare.curve import SAME_POINT, Curve
from oracle.compare.keys import keys_text
from oracle.compare.names import key_columns
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.printing import time_doubt
from oracle.compare.sampling import has_place
from oracle.compare.series import Floats, Series
from oracle.errors import InputError, require
from oracle.numerics.precision import parse_real

BEFORE_LOADING = "before loading"
# Solvers print times to six or seven digits.
_PRINTED_TIME = 1e-6
#: A share of the body's size, by which a printed position may lie outside it.
_PRINTED_POSITION = 1e-5


def last_value(x: Floats) -> float:
    if np.isfinite(last := np.max(x, initial=-np.inf)):
        return float(last)
    return float(np.max(x, where=np.isfinite(x), initial=-np.inf))


@dataclass(frozen=True)
class Span:
    """The range to compare, and the point that an output has to reach."""

    low: float
    high: float
    high_reason: str
    required_end: float | None

    def contains(self, x: Floats) -> NDArray[np.bool_]:
        return ~(self.below(x) | self.above(x))

    def below(self, x: Floats) -> NDArray[np.bool_]:
        return x < self.low - abs(self.low) * SAME_POINT

    def above(self, x: Floats) -> NDArray[np.bool_]:
        return x > self.high + abs(self.high) * SAME_POINT

    def is_reached(self, x: Floats) -> bool:
        return self.required_end is None or reaches(x, self.required_end)


def reaches(x: Floats, end: float) -> bool:
    return last_value(x) >= end * (1 - math.copysign(_PRINTED_TIME, end))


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
    series: Series, siblings: Sequence[Series], curve: Curve, span: Span
) -> tuple[Series, dict[str, int]]:
    """Give the rows to compare, and a count of the others by reason.

    A row with no finite axis value could be anywhere, so it stays, and fails.
    """
    x = curve.snapped(series.x)
    tests = {
        BEFORE_LOADING: (x < curve.start) | _unloaded(series, x, siblings, curve),
        "before --from": span.below(x),
        span.high_reason: span.above(x),
    }
    kept, known = np.ones(len(x), bool), np.isfinite(x)
    left_out = {"not chosen by --where or --segment": len(series.table) - len(x)}
    for reason, dropped in tests.items():
        dropped &= kept & known
        left_out[reason] = int(np.count_nonzero(dropped))
        kept &= ~dropped
    chosen = replace(series, x=x).keep(kept)
    _refuse_if_outside(chosen, curve)
    return chosen, {why: count for why, count in left_out.items() if count}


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


def find_shortfall(series: Series, span: Span, axis: str) -> str | None:
    """Say where the output, or one of its nodes or elements, stops too soon."""
    x, end = series.x, last_value(series.x)
    if not span.is_reached(x):
        doubt = time_doubt(series, np.flatnonzero(x == end)[:1])
        if not span.is_reached(end + doubt):
            return (
                f"the output stops at {axis} = {end:.9g}, before the case's window ends "
                f"at {span.required_end:g}"
            )
    if not (key_columns(series.table) or (x[1:] <= x[:-1]).any()) or series.block_size():
        return None
    goal = min(end, span.high) if span.required_end is None else min(end, span.required_end)
    goal -= abs(goal) * _PRINTED_TIME
    if (members := series.members()) is None:
        return _thinning(series, goal, axis)
    ends = np.full(members.max() + 1, -np.inf)
    np.fmax.at(ends, members, x)
    early = np.flatnonzero(ends < goal)
    if not len(early):
        return None
    keys = series.keys(int(np.argmax(members == early[0])))
    others = f" (one of {len(early)})" * (len(early) > 1)
    return (
        f"{keys_text(keys)}{others} stops at {axis} = {ends[early[0]]:.9g}, while the rest of the "
        f"output goes on to {end:.9g}"
    )


def _thinning(series: Series, goal: float, axis: str) -> str | None:
    """With no column to name the points, one that stops shows as fewer rows at each time."""
    times, counts = np.unique(series.x[np.isfinite(series.x)], return_counts=True)
    # The first instant often has two states, before and after loading.
    times, counts = times[1:], counts[1 : np.searchsorted(times, goal) + 1]
    if len(counts) < 3 or (np.diff(counts) > 0).any() or counts[1] == counts[-1]:
        return None
    first = int(np.argmax(counts < counts[1]))
    return (
        f"the output has {counts[1]} rows at each time until {axis} = {times[first - 1]:.9g}, and "
        "fewer after it, so some of its points stop early"
    )


def _unloaded(
    series: Series, x: Floats, siblings: Sequence[Series], curve: Curve
) -> NDArray[np.bool_]:
    """Mark the rows of zeros that MOOSE and others write at the start, before the load is on."""
    unloaded = np.zeros(len(x), bool)
    columns = [one.source.column for one in siblings if one.table is series.table and one.axis]
    is_early = x <= curve.start
    first = np.flatnonzero(x[: len(x) if is_early.all() else np.argmin(is_early)] == curve.start)
    rows = first if series.rows is None else series.rows[first]
    is_zero = np.ones(len(rows), bool)
    for column in columns:
        is_zero &= column.at(rows) == 0
    unloaded[first] = np.logical_and.accumulate(is_zero)
    if unloaded.any() and curve.start < curve.critical:
        names = [one.quantity.name for one in siblings if one.table is series.table and one.axis]
        placed = np.flatnonzero(unloaded & has_place(series))
        here = curve.moved(series.position_of(int(placed[-1])) if len(placed) else None)
        if not any(here.point(name, curve.start)[0] for name in names):
            unloaded[:] = False
    return unloaded
