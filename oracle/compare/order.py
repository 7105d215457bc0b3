"""The order at which a quantity's error falls with the step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from oracle.compare.points import Points, finite_or_none
from oracle.compare.result import DiffResult
from oracle.compare.series import Floats, Rows
from oracle.numerics.richardson import extrapolate

#: Errors below this are round-off, and have no order.
ROUND_OFF = 1e-10
SAME_TIME = 1e-6
_LEAST_REFINEMENT = 1.05


@dataclass(frozen=True)
class Richardson:
    """The three finest runs, extrapolated at the shared point where the finest is worst."""

    at: float | None
    reference: float
    finest: float
    #: The order that the three values show by themselves, without the reference.
    order: float
    extrapolated: float
    #: Of the extrapolated value, relative to the reference.
    error: float | None
    gci: float | None


@dataclass(frozen=True)
class QuantityConvergence:
    name: str
    #: The slope of log error over log step, by least squares.
    order: float | None
    #: Each run's largest relative error, in the order of the files.
    errors: list[float | None]
    #: Between successive runs, the coarsest pair first.
    pair_orders: list[float]
    richardson: Richardson | None
    #: A relative bias of this size or more would have failed the study.
    bias_ruled_out: float | None = None


def are_distinct(steps: Sequence[float]) -> bool:
    return all(0 < _LEAST_REFINEMENT * a < b for a, b in pairwise(sorted(steps)))


def measure_order(
    index: int, runs: Sequence[DiffResult], points: Sequence[Points], steps: Sequence[float]
) -> QuantityConvergence:
    results = [run.quantities[index] for run in runs]
    errors = [result.max_rel_error for result in results]
    name, coarse_first = results[0].name, np.argsort(steps)[::-1]
    if not are_distinct(steps) or None in errors:
        return QuantityConvergence(name, None, errors, [], None)
    finest = coarse_first[:-4:-1]
    richardson = _richardson([steps[i] for i in finest], [points[i] for i in finest])
    sizes = np.array(errors, float)[coarse_first]
    if not sizes.all() or sizes.max() < ROUND_OFF:
        return QuantityConvergence(name, None, errors, [], richardson)
    x, y = np.log(steps)[coarse_first], np.log(sizes)
    order, pairs = float(np.polyfit(x, y, 1)[0]), (np.diff(y) / np.diff(x)).tolist()
    return QuantityConvergence(name, order, errors, pairs, richardson)


def _rows_at(points: Points, x: Floats) -> Rows:
    """Give the row of `points` at each of `x`, or -1."""
    if np.isnan(x).all():
        return np.zeros(len(x), np.intp)
    order = np.argsort(points.at, kind="stable")
    margin = SAME_TIME * np.abs(x)
    rows = order[np.searchsorted(points.at[order], x - margin).clip(max=len(order) - 1)]
    return np.where(np.abs(points.at[rows] - x) <= margin, rows, -1)


def _richardson(steps: Sequence[float], runs: Sequence[Points]) -> Richardson | None:
    x = runs[-1].at
    rows = np.array([_rows_at(points, x) for points in runs])
    errors = np.array([points.error[row] for points, row in zip(runs, rows, strict=True)])
    shared = np.flatnonzero((rows >= 0).all(axis=0) & np.isfinite(errors).all(axis=0))
    if not len(shared):
        return None
    chosen = shared[np.argmax(np.abs(errors[0, shared]))]
    # Adding the errors to one reference value cancels the slight differences between the times.
    reference = float(runs[0].reference[rows[0, chosen]])
    values = (reference + errors[:, chosen]).tolist()
    found = extrapolate(steps, values)
    if found is None:
        return None
    error = found.limit / reference - 1 if reference else None
    at = finite_or_none(x[chosen])
    return Richardson(at, reference, values[0], found.order, found.limit, error, found.gci)


def too_slow(quantity: QuantityConvergence, expected: float, tolerance: float) -> Iterator[str]:
    name, least = quantity.name, expected - tolerance
    if quantity.order is None:
        yield f"{name}: no order can be measured"
    elif min(quantity.order, quantity.pair_orders[-1]) < max(least, expected / 4):
        yield (
            f"{name}: the order is {quantity.order:.2f} ({quantity.pair_orders[-1]:.2f} between "
            f"the two finest runs), short of {expected:g} by more than {tolerance:g}"
        )
