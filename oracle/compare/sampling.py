"""The reference at the points of one series: in floats, or in mpmath for a tight tolerance."""

from collections.abc import Iterator

import numpy as np
from mpmath import mp

from oracle.compare.curve import EPSILON, Curve, Samples, Spread
from oracle.compare.printing import time_doubt
from oracle.compare.series import Floats, Marks, Rows, Series, distinct_values, largest_magnitude
from oracle.compare.stream import Stream
from oracle.numerics.precision import GUARD_DIGITS, Real

_STEEPEST = 30
LONG_OUTPUT = 50_000
_FIT_MARGIN = 1e-3
_SPREAD_ROWS = 256


def has_place(series: Series) -> Marks:
    """Mark the rows that say when, and in a field where, they were taken."""
    known = np.isfinite(series.x)
    return known if series.position is None else known & np.isfinite(series.position)


def spread_of(stream: Stream, curve: Curve) -> Spread | None:
    if not stream.is_long:
        return None

    def some(values: Floats | None) -> Floats:
        if values is None or not len(values):
            return np.empty(0)
        return np.append(values[:: 1 + len(values) // _SPREAD_ROWS], [values.min(), values.max()])

    solved = (piece.keep(_is_solved(piece, curve)) for piece in stream.places())
    parts = zip(*((some(piece.x), some(piece.position)) for piece in solved), strict=True)
    return Spread(*(distinct_values(np.concatenate(values)) for values in parts))


def _is_solved(series: Series, curve: Curve) -> Marks:
    return has_place(series) & (series.x < curve.critical)


def samples_at(
    series: Series, name: str, curve: Curve, aim: float = 0, spread: Spread | None = None
) -> Samples:
    """Give any quantity at the series' points, and NaN where no solution exists."""
    x, solved = series.x, _is_solved(series, curve)
    if solved.all():
        return curve.samples(name, x, series.position, aim, spread)
    samples = Samples(np.full(len(x), np.nan), np.zeros(len(x)), np.zeros(len(x), bool))
    samples.put(solved, samples_at(series.keep(solved), name, curve, aim, spread))
    return samples


def tensor_size(series: Series, curve: Curve, spread: Spread | None = None) -> Floats:
    """Give the largest component of the quantity's tensor at each point."""
    tensor, quantities = series.quantity.tensor, curve.reference.problem.quantities
    parts = (samples_at(series, q.name, curve, 0, spread) for q in quantities if q.tensor == tensor)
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


def fit_aim(stream: Stream, curve: Curve, rtol: float) -> float:
    """A long output's reference need only be far better than the output and the tolerance."""
    if stream.size < LONG_OUTPUT:
        return 0
    few = stream.picked(np.arange(stream.size // 4, stream.size, stream.size // 3))
    reference = samples_at(few, few.quantity.name, curve).values
    error = largest_magnitude(few.y - reference) / (largest_magnitude(reference) or np.inf)
    return min(error * _FIT_MARGIN, rtol * _FIT_MARGIN**2)


def float_samples(series: Series, curve: Curve, aim: float, spread: Spread | None) -> Samples:
    name, x = series.quantity.name, series.x
    samples = samples_at(series, name, curve, aim, spread)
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
                got = series.source.exact(int(series.rows[index]))
            values = [state[curve.provided(name, state)] for state in states]
            nearest = min(values, key=lambda value: float(abs(got - value.value)))
            reference[index], error[index] = nearest.value, got - nearest.value
            bound[index] = nearest.error
    return reference, error, bound


def _exact_points(series: Series, index: int, curve: Curve) -> list[Real]:
    assert series.axis
    x = float(series.x[index])
    point = curve.exact_point(
        x, None if series.is_joined else series.axis.exact(int(series.rows[index]))
    )
    if x not in curve.breaks:
        return [point]
    return [point, point - abs(point) * mp.mpf(10) ** -(curve.reference.digits + 5)]
