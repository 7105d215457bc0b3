"""Which rows are compared, and whether the output goes far enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from oracle.compare.curve import SAME_POINT, Curve
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.series import Floats, Series
from oracle.errors import require
from oracle.numerics.precision import parse_real

BEFORE_LOADING = "before loading"
# Solvers print times to six or seven digits.
_PRINTED_TIME = 1e-6


def last_value(x: Floats) -> float:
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
    return last_value(x) >= end - abs(end) * _PRINTED_TIME


def make_span(curve: Curve, options: DiffOptions, demands: Demands) -> tuple[Span, list[str]]:
    def number(text: str, name: str) -> float:
        return float(parse_real(text, name, allow_infinite=name == "--until"))

    end = None if demands.window_end is None else number(demands.window_end, "the window")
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
    return replace(series, x=x).keep(kept), {why: n for why, n in left_out.items() if n}


def _unloaded(
    series: Series, x: Floats, siblings: Sequence[Series], curve: Curve
) -> NDArray[np.bool_]:
    """Mark the rows of zeros that MOOSE and others write at the start, before the load is on."""
    unloaded = np.zeros(len(x), bool)
    columns = [one.source.column for one in siblings if one.table is series.table and one.axis]
    for index in range(len(x)):
        if x[index] < curve.start:
            continue
        if x[index] != curve.start or any(column.values[series.row(index)] for column in columns):
            break
        unloaded[index] = True
    if unloaded.any() and curve.start < curve.critical:
        names = [one.quantity.name for one in siblings if one.table is series.table and one.axis]
        if not any(curve.point(name, curve.start)[0] for name in names):
            unloaded[:] = False
    return unloaded
