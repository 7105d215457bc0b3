"""The pass rule.

The reference is evaluated at the output's own axis values. A point passes when

    |output - reference| + bound <= atol + rtol |reference|,

where `bound` is the reference's own error bound, and `atol` is by default `rtol / 1000` of the
quantity's largest reference magnitude. A point with no finite output or no reference fails. A
tolerance within the bound is refused. For a tensor's component that is zero throughout, the largest
component stands in for |reference|. A rounded time stands for any time that prints as it does.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oracle.compare.curve import Curve
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.result import POINT_KEYS, Points, QuantityResult, finite_or_none
from oracle.compare.sampling import (
    allow_for_rounded_times,
    exact_errors,
    float_samples,
    has_place,
    tensor_size,
)
from oracle.compare.series import Floats, Series, largest_magnitude
from oracle.errors import InputError, require
from oracle.numerics.precision import parse_real

_FLOOR = 1e-3
_WORST_SHOWN = 5
_PIECE = 1 << 14


@dataclass(frozen=True)
class Tolerance:
    rtol: float
    atol: float | None

    @classmethod
    def of(cls, options: DiffOptions, demands: Demands) -> "Tolerance":
        text = demands.rtol if options.rtol is None else options.rtol
        rtol = parse_real(text, "--rtol")
        atol = None if options.atol is None else float(parse_real(options.atol, "--atol"))
        require(0 <= rtol < 1e300, f"--rtol must be 0 or more, and finite, not {text}")
        require(
            0 <= (atol or 0) < 1e300, f"--atol must be 0 or more, and finite, not {options.atol}"
        )
        require(float(rtol) or atol, "a tolerance of zero is tighter than any certified reference")
        return cls(float(rtol), atol)

    def absolute(self, largest: float) -> float:
        return self.rtol * _FLOOR * largest if self.atol is None else self.atol


@dataclass(frozen=True)
class Judged:
    """A quantity's result, with the detail that explains it."""

    series: Series
    result: QuantityResult
    #: Indices of points that fail with no error to measure.
    unreadable: NDArray[np.intp]
    past_critical: NDArray[np.intp]
    #: Points inside the tolerance by less than the reference's bound. They count as failed.
    undecided: int
    largest: float
    is_zero: bool
    #: Points that pass only at another time within the rounding of their own.
    by_rounded_time: int

    @property
    def agrees(self) -> bool:
        return bool(self.result.points) and not self.result.failed

    @property
    def is_measured(self) -> bool:
        return bool(self.result.points) and not np.isnan(self.result.compared.error).any()


def relative_errors(error: Floats, reference: Floats, largest: float) -> Floats:
    with np.errstate(all="ignore"):
        relative: Floats = np.abs(error) / np.maximum(np.abs(reference), _FLOOR * largest)
    if np.isnan(relative).any():
        relative[error == 0] = 0
    return relative


def _pieces(*arrays: Floats) -> Iterator[tuple[Floats, ...]]:
    """On a long output, fresh memory for whole arrays costs more than the arithmetic."""
    for first in range(0, len(arrays[0]) or 1, _PIECE):
        yield tuple(array[first : first + _PIECE] for array in arrays)


def _largest_relative(error: Floats, reference: Floats, largest: float) -> float:
    parts = (relative_errors(e, r, largest) for e, r in _pieces(error, reference))
    return float(np.fmax.reduce([np.fmax.reduce(part) for part in parts]))


def judge_series(
    series: Series,
    curve: Curve,
    tolerance: Tolerance,
    certified: int,
    left_out: dict[str, int],
    *,
    exactly: bool,
) -> Judged:
    """Apply the rule. With `exactly`, every error is found in mpmath."""
    name, y = series.quantity.name, series.y
    x = series.x if series.axis else np.full(len(y), np.nan)
    has_axis = has_place(series) if series.axis else np.ones(len(y), bool)
    past = np.flatnonzero(has_axis & (x >= curve.critical)) if series.axis else np.empty(0, np.intp)
    unreadable = np.flatnonzero(~(np.isfinite(y) & has_axis))
    if exactly or series.axis is None:
        reference, error, bound = exact_errors(series, curve, exactly)
        fitted = np.zeros(len(y), bool)
    else:
        samples = float_samples(series, curve, tolerance.rtol)
        reference, bound, fitted = samples.values, samples.bounds, samples.fitted
        error = y - reference
    error[~np.isfinite(error)] = np.nan
    largest = largest_magnitude(reference)
    is_zero, magnitude = largest <= bound.max(initial=0), reference
    if (
        series.axis
        and series.quantity.tensor
        and (zero := _stays_zero(series, reference, bound)).any()
    ):
        magnitude = np.where(zero, tensor_size(series, curve), reference)
        largest = largest_magnitude(magnitude)
    atol = tolerance.absolute(largest)
    allowed = np.abs(magnitude)
    allowed *= tolerance.rtol
    allowed += atol

    def settle(index: int, value: float) -> None:
        reference[index], error[index] = value, y[index] - value
        allowed[index] = atol + tolerance.rtol * abs(magnitude[index])

    passing, undecided, mended = len(y), 0, 0
    for unsure in _unsure_rows(error, bound, allowed):
        # Where the fit is too coarse to decide a point, the solver itself does.
        size, room, doubt = np.abs(error[unsure]), allowed[unsure], bound[unsure]
        is_doubtful = (np.abs(size - room) <= doubt) | (doubt > room)
        for index in unsure[fitted[unsure] & is_doubtful].tolist():
            value, bound[index] = curve.moved(series.position_of(index)).point(name, x[index])
            settle(index, value)
        outside = unsure[np.abs(error[unsure]) > allowed[unsure]]
        if len(outside) and series.axis and not exactly:
            excess = np.abs(error[outside]) - allowed[outside]
            for index, value in allow_for_rounded_times(series, curve, outside, excess, largest):
                if abs(y[index] - value) <= allowed[index]:
                    settle(index, value)
        size, room = np.abs(error[unsure]), allowed[unsure]
        fails = ~(size + bound[unsure] <= room)
        passing -= int(np.count_nonzero(fails))
        undecided += int(np.count_nonzero(fails & (size <= room)))
        mended += int(np.count_nonzero(np.abs(error[outside]) <= allowed[outside]))
    if not len(past):
        _refuse_if_too_tight(series, reference, bound, allowed, certified, tolerance.rtol)
    points = Points(x, y, reference, error, allowed, series.position)
    digits = min(certified, curve.reference.digits)
    result = _summary(series, points, passing, bound, magnitude, largest, digits, atol, left_out)
    return Judged(series, result, unreadable, past, undecided, largest, is_zero, mended)


def _unsure_rows(error: Floats, bound: Floats, allowed: Floats) -> Iterator[NDArray[np.intp]]:
    """The rest pass beyond doubt, and in a long output that is right they are nearly all."""
    for number, (off, doubt, room) in enumerate(_pieces(error, bound, allowed)):
        if len(rows := np.flatnonzero(~(np.abs(off) + doubt < room))):
            yield rows + number * _PIECE


def _stays_zero(series: Series, reference: Floats, bound: Floats) -> NDArray[np.bool_]:
    """Mark all rows if the reference is zero throughout, or in a field those of such positions."""
    nonzero = np.abs(reference) > bound
    if series.position is None or nonzero.all():
        return np.full(len(reference), not nonzero.any())
    return ~np.isin(series.position, series.position[nonzero])


def _summary(
    series: Series,
    points: Points,
    passing: int,
    bound: Floats,
    magnitude: Floats,
    largest: float,
    most_digits: int,
    atol: float,
    left_out: dict[str, int],
) -> QuantityResult:
    error = points.error
    measured = ~np.isnan(error)
    max_abs = max_rel = None
    if measured.any():
        max_abs = largest_magnitude(error)
        max_rel = finite_or_none(_largest_relative(error, magnitude, largest))
    doubt = _largest_relative(bound, magnitude, largest) if largest else 0
    known_digits = _correct_digits(doubt, most_digits)
    is_scored = measured.all() and max_rel is not None
    worst = [
        {"place": series.place(i), "where": series.keys(i)}
        | {key: finite_or_none(getattr(points, key)[i]) for key in POINT_KEYS}
        for i in _distinct_worst(points)
    ]
    known = points.at if (is_known := np.isfinite(points.at)).all() else points.at[is_known]
    return QuantityResult(
        name=series.quantity.name,
        column=series.source.column.name,
        axis_column=series.axis.column.name if series.axis else None,
        position_column=series.position_source.column.name if series.position_source else None,
        points=len(error),
        failed=len(error) - passing,
        max_abs_error=max_abs,
        max_rel_error=max_rel,
        correct_digits=_correct_digits(max_rel or 0, known_digits) if is_scored else 0.0,
        reference_digits=int(known_digits),
        atol=atol,
        range=(float(known.min()), float(known.max())) if len(known) else None,
        left_out=left_out,
        worst=worst,
        compared=points,
    )


def _correct_digits(relative_error: float, most: float) -> float:
    digits = -math.log10(relative_error) if relative_error else most
    return max(0.0, math.floor(10 * min(digits, most) + 1e-6) / 10)


def _distinct_worst(points: Points) -> list[int]:
    """Integration points repeat a time, and one row of each time is enough."""
    by_time: dict[float, int] = {}
    for index in points.worst(30 * _WORST_SHOWN):
        by_time.setdefault(float(points.at[index]), index)
    return list(by_time.values())[:_WORST_SHOWN]


def _refuse_if_too_tight(
    series: Series, reference: Floats, bound: Floats, allowed: Floats, certified: int, rtol: float
) -> None:
    name, least = series.quantity.name, 0.999 * 10.0**-certified
    if rtol < least and (allowed < np.abs(reference) * least).any():
        raise InputError(
            f"the tolerance is tighter than the {certified} certified digits of {name}; "
            f"use --rtol 1e-{certified} or more"
        )
    for index in np.flatnonzero(bound > allowed)[:1]:
        place = f" at {series.x[index]:.9g}" if series.axis else ""
        raise InputError(
            f"the tolerance on {name}{place} ({allowed[index]:.2g}) is tighter than its reference "
            f"is certified there ({reference[index]:.6g} ± {bound[index]:.2g}); loosen --rtol or "
            "--atol" + (", or leave that part out with --from or --until" if series.axis else "")
        )
