"""The reference at the points of one series: in floats, or in mpmath for a tight tolerance."""

from collections.abc import Iterator

import numpy as np
from mpmath import mp
from numpy.typing import NDArray

from oracle.compare.curve import EPSILON, Curve, Samples
from oracle.compare.printing import time_doubt
from oracle.compare.series import Floats, Rows, Series, largest_magnitude
from oracle.numerics.precision import GUARD_DIGITS, Real

_STEEPEST = 30
LONG_OUTPUT = 50_000
_FIT_MARGIN = 1e-3


def has_place(series: Series) -> NDArray[np.bool_]:
    """Mark the rows that say when, and in a field where, they were taken."""
    known = np.isfinite(series.x)
    return known if series.position is None else known & np.isfinite(series.position)


def samples_at(series: Series, name: str, curve: Curve, aim: float = 0) -> Samples:
    """Give any quantity at the series' points, and NaN where no solution exists."""
    x, solved = series.x, has_place(series) & (series.x < curve.critical)
    if solved.all():
        return curve.samples(name, x, series.position, aim)
    samples = Samples(np.full(len(x), np.nan), np.zeros(len(x)), np.zeros(len(x), bool))
    samples.put(solved, samples_at(series.keep(solved), name, curve, aim))
    return samples


def tensor_size(series: Series, curve: Curve) -> Floats:
    """Give the largest component of the quantity's tensor at each point."""
    tensor, quantities = series.quantity.tensor, curve.reference.problem.quantities
    parts = (samples_at(series, q.name, curve) for q in quantities if q.tensor == tensor)
    sizes: Floats = np.max([np.abs(part.values) for part in parts], axis=0)
    return sizes


def states_near(series: Series, index: int, curve: Curve) -> list[tuple[float, float]]:
    """Give the ranges of the reference over the times that a printed one stands for.

    There is one for each side of a step, since no value between the sides is right.
    """
    name, x, here = series.quantity.name, series.x[index], curve.moved(series.position_of(index))
    doubt = float(time_doubt(series, np.array([index]))[0])
    low = max(x - doubt, curve.start)
    high = x + doubt if x + doubt < curve.critical else x
    steps = [step for step in curve.breaks if low <= step <= high and step > curve.start]
    before = [float(np.nextafter(step, -np.inf)) for step in steps]
    pieces = zip([min([low, *before]), *steps], [*before, high], strict=True)
    values = [[here.point(name, float(end))[0] for end in piece] for piece in pieces]
    return [(min(ends), max(ends)) for ends in values]


def allow_for_rounded_times(
    series: Series, curve: Curve, rows: Rows, excess: Floats, largest: float
) -> Iterator[tuple[int, float]]:
    """Give, for failing rows that the rounding of their times could mend, the nearest reference."""
    x, doubt = series.x[rows], time_doubt(series, rows)
    edges = [edge for edge in (curve.start, *curve.breaks, curve.critical) if np.isfinite(edge)]
    distance = np.full(len(x), np.inf) if edges else np.abs(x)
    for edge in edges:
        np.minimum(distance, np.abs(x - edge), out=distance)
    # The reference changes on no shorter scale than the distance to a change of load.
    for index in rows[(doubt > 0) & (excess * distance <= _STEEPEST * largest * doubt)].tolist():
        y = series.y[index]
        values = (float(np.clip(y, *state)) for state in states_near(series, index, curve))
        yield index, min(values, key=lambda value: abs(value - y))


def _fit_aim(series: Series, curve: Curve, rtol: float) -> float:
    """A long output's reference need only be far better than the output and the tolerance."""
    if len(series.x) < LONG_OUTPUT:
        return 0
    chosen = np.zeros(len(series.x), bool)
    chosen[len(chosen) // 4 :: len(chosen) // 3] = True
    few = series.keep(chosen)
    reference = samples_at(few, series.quantity.name, curve).values
    error = largest_magnitude(few.y - reference) / (largest_magnitude(reference) or np.inf)
    return min(error * _FIT_MARGIN, rtol * _FIT_MARGIN**2)


def float_samples(series: Series, curve: Curve, rtol: float) -> Samples:
    name, x = series.quantity.name, series.x
    samples = samples_at(series, name, curve, _fit_aim(series, curve, rtol))
    # At the instant of a step, the states just before and just after it are both right.
    for step in (step for step in curve.breaks if curve.start < step < curve.critical):
        for index in np.flatnonzero((x == step) & np.isfinite(samples.values)).tolist():
            here = curve.moved(series.position_of(index))
            before, bound = here.point(name, float(np.nextafter(step, -np.inf)))
            if abs(series.y[index] - before) < abs(series.y[index] - samples.values[index]):
                samples.values[index], samples.fitted[index] = before, False
                samples.bounds[index] = bound + 4 * EPSILON * abs(before)
    return samples


def exact_errors(series: Series, curve: Curve, from_text: bool) -> tuple[Floats, Floats, Floats]:
    """Give the reference, the error and the reference's bound, subtracting in mpmath."""
    name, count = series.quantity.name, len(series.y)
    reference, error, bound = np.full(count, np.nan), np.full(count, np.nan), np.zeros(count)
    placed = has_place(series)
    with mp.workdps(curve.reference.digits + GUARD_DIGITS):
        for index in range(count):
            if series.axis is None:
                states = [curve.scalars]
            elif placed[index] and series.x[index] < curve.critical:
                here = curve.moved(series.position_of(index)).reference
                states = [here.at(x) for x in _exact_points(series, index, curve)]
            else:
                continue
            got = mp.mpf(series.y[index])
            if from_text and mp.isfinite(got):
                got = series.source.exact(series.row(index))
            values = [state[curve.provided(name, state)] for state in states]
            nearest = min(values, key=lambda value: float(abs(got - value.value)))
            reference[index], error[index] = nearest.value, got - nearest.value
            bound[index] = nearest.error
    return reference, error, bound


def _exact_points(series: Series, index: int, curve: Curve) -> list[Real]:
    assert series.axis
    x = float(series.x[index])
    point = curve.exact_point(x, None if series.is_joined else series.axis.exact(series.row(index)))
    if x not in curve.breaks:
        return [point]
    return [point, point - abs(point) * mp.mpf(10) ** -(curve.reference.digits + 5)]
