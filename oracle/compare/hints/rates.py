"""`rate`: creep runs faster or slower than it should, by a constant factor."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from oracle.compare import imitation
from oracle.compare.comparison import Comparison
from oracle.compare.hints.trial import Fit, Sample, fit_of, worst_fit
from oracle.compare.series import Floats, largest_magnitude

_NAMED = {
    2 / 3: "2/3 of the right one, as when the flow rule lacks its 3/2",
    3 / 2: "3/2 of the right one, as when the flow rule has its 3/2 twice",
    2: "twice the right one, as when the state is updated twice",
    1 / 2: "half the right one",
}
_SEARCHED_ROWS, _CHECKED_ROWS = 4, 12
_MOST_SOLVES = 5
_FURTHEST = math.log(500)


def rate_text(factor: float) -> str:
    named = (text for value, text in _NAMED.items() if math.isclose(factor, value, rel_tol=1e-6))
    return "the creep rate is " + next(named, f"{factor:.4g} times the right one")


def find_rate(
    samples: Sequence[Sample], comparison: Comparison, before: float
) -> tuple[float, Fit] | None:
    """Find the factor by secant steps on a few rows, and then try it on more."""
    tolerance, digits = comparison.tolerance, comparison.rough_digits

    def values(factor: float, chosen: Sequence[Sample]) -> list[Floats]:
        wrong = imitation.at_rate(comparison.quick_curve, factor, comparison.origin, digits)
        return [wrong.values(one.name, one.x, one.position)[0] for one in chosen]

    @cache
    def fit(factor: float) -> Fit:
        pairs = zip(checked, values(factor, checked), strict=True)
        return worst_fit([fit_of(sample.y, found, tolerance) for sample, found in pairs])

    checked = [sample.thinned(_CHECKED_ROWS) for sample in samples]
    # No rate mends a load that the solver is given.
    imposed = comparison.curve.reference.ask(lambda solution: solution.imposed)
    loads = (fit_of(s.y, s.compared, tolerance) for s in checked if s.name in imposed)
    if not all(load.explains(before) for load in loads):
        return None
    few = [sample.thinned(_SEARCHED_ROWS) for sample in samples]
    sizes = [np.maximum(np.abs(s.y), 0.01 * largest_magnitude(s.y) or 1) for s in few]
    wanted, weights = np.concatenate([s.y for s in few]), 1 / np.concatenate(sizes)
    last, missed = 0.0, (wanted - np.concatenate([s.compared for s in few])) * weights
    first, guess = float(np.linalg.norm(missed)), -0.2
    for _ in range(_MOST_SOLVES):
        misses = (wanted - np.concatenate(values(math.exp(guess), few))) * weights
        slope = (misses - missed) / (guess - last)
        if not np.isfinite(slope).all() or not slope.any():
            return None
        change = float(np.clip(-(slope @ misses) / (slope @ slope), -2, 2))
        last, missed, guess = guess, misses, guess + change
        is_hopeless = abs(change) < 0.5 and np.linalg.norm(misses + change * slope) > 0.4 * first
        if is_hopeless or abs(guess) > _FURTHEST:
            return None
        if abs(change) < 0.01 * min(abs(guess), 0.1):
            break
    factor = math.exp(guess)
    nearest = min(_NAMED, key=lambda named: abs(math.log(named) - guess))
    is_told_apart = largest_magnitude(slope) * abs(math.log(nearest) - guess) > 5 * tolerance.rtol
    if abs(nearest / factor - 1) > 0.12 or (is_told_apart and fit(factor).passes):
        return factor, fit(factor)
    # A step error moves the fitted factor a little off a well-known one.
    if (named := fit(nearest)).passes:
        return nearest, named
    free = fit(factor)
    return (factor, free) if free.passes or 5 * free.error < named.error else (nearest, named)
