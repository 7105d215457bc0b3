"""The reference at the points of one series: in floats, or in mpmath for a tight tolerance."""

import numpy as np
from mpmath import mp

from oracle.compare.curve import EPSILON, Curve, Samples
from oracle.compare.series import Floats, Series
from oracle.numerics.precision import GUARD_DIGITS, Real


def float_samples(series: Series, curve: Curve) -> Samples:
    """Give NaN where no solution exists."""
    name, x = series.quantity.name, series.x
    solved = np.isfinite(x) & (x < curve.critical)
    if solved.all():
        samples = curve.samples(name, x)
    else:
        part = curve.samples(name, x[solved])
        samples = Samples(np.full(len(x), np.nan), np.zeros(len(x)), np.zeros(len(x), bool))
        for key in ("values", "bounds", "fitted"):
            getattr(samples, key)[solved] = getattr(part, key)
    # At the instant of a step, the states just before and just after it are both right.
    for step in (step for step in curve.breaks if curve.start < step < curve.critical):
        for index in np.flatnonzero(x == step):
            before, bound = curve.point(name, float(np.nextafter(step, -np.inf)))
            if abs(series.y[index] - before) < abs(series.y[index] - samples.values[index]):
                samples.values[index], samples.fitted[index] = before, False
                samples.bounds[index] = bound + 4 * EPSILON * abs(before)
    return samples


def exact_errors(series: Series, curve: Curve, from_text: bool) -> tuple[Floats, Floats, Floats]:
    """Give the reference, the error and the reference's bound, subtracting in mpmath."""
    name, count = series.quantity.name, len(series.y)
    reference, error, bound = np.full(count, np.nan), np.full(count, np.nan), np.zeros(count)
    with mp.workdps(curve.reference.digits + GUARD_DIGITS):
        for index in range(count):
            if series.axis is None:
                states = [curve.scalars]
            elif np.isfinite(series.x[index]) and series.x[index] < curve.critical:
                states = [curve.reference.at(x) for x in _exact_points(series, index, curve)]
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
