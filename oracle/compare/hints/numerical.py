"""`rounding`, `time-step` and `near-zero`: the solver may be right, and its output too coarse."""

from collections.abc import Sequence

import numpy as np

from oracle.compare.curve import Curve
from oracle.compare.points import Points, joined
from oracle.compare.printing import value_doubt
from oracle.compare.result import Hint
from oracle.compare.sampling import tensor_size
from oracle.compare.series import Floats, Marks, largest_magnitude
from oracle.compare.tally import Judged

_FEWEST_DIGITS = 3
_FEWEST_TIMES = 4
#: The largest error of a step that is coarse, rather than absurd.
_SMALL = 0.25
#: The output's intervals are no shorter than the steps, so the error is at most about Euler's.
_MOST_EULERS = 2
_UNEXPLAINED = 0.35
_LONGEST, _CHECKED_POINTS = 4000, 30


def explain_rounding(failing: Sequence[Judged]) -> Hint | None:
    fewest, needed = 99, 0.0
    for judged in failing:
        for series, points in judged.pieces():
            digits, doubt = value_doubt(series)
            is_explained = np.abs(points.error) <= points.tolerance + doubt
            if digits < _FEWEST_DIGITS or not is_explained.all():
                return None
        fewest, needed = min(fewest, digits), max(needed, judged.result.max_rel_error or 0)
    return Hint(
        "rounding",
        f"the file's values have {fewest} significant digits, and their rounding explains all of "
        f"the error: print more digits, or use --rtol {10 ** np.ceil(np.log10(needed or 1e-16)):g}",
    )


def _is_beside_worst(points: Points, judged: Judged) -> Marks:
    """Mark the points at the worst position of a field, or else all."""
    if points.position is None:
        return np.ones(points.size, bool)
    return np.asarray(points.position == judged.series.position_of(judged.points.worst(1)[0]))


def _history(judged: Judged) -> tuple[Floats, Floats, Floats]:
    """Give each of the first times once, with its reference and error."""
    found = judged.points.taken(np.empty(0, np.intp))
    for _, points in judged.pieces():
        found = joined([found, points.where(lambda part: _is_beside_worst(part, judged))])
        found = found.taken(np.unique(found.at, return_index=True)[1][:_LONGEST])
    return found.at, found.reference, found.error


def _is_step_shaped(judged: Judged) -> bool:
    """Fit the leading error of Euler's method, which for a rate r is one of two sums.

    It is r Σ h Δln|r| / 2 where the rate follows the state, and Σ h Δr / 2 where it follows time.
    """
    x, reference, error = _history(judged)
    if len(x) < _FEWEST_TIMES or not np.isfinite(error).all():
        return False
    step = np.diff(x)
    rate = np.diff(reference) / step
    floor = 1e-12 * largest_magnitude(rate) or 1
    # The rates are those at the middle of each step, so the changes are taken between the middles.
    middle = x[1:] - step / 2
    growth = np.gradient(np.log(np.abs(rate) + floor), middle) * step
    shapes = np.array(
        [
            rate * np.exp(np.clip(growth, -2, 2) / 2) * np.cumsum(step * growth) / 2,
            np.cumsum(step * np.gradient(rate, middle) * step) / 2,
        ]
    )
    weight = 1 / np.maximum(np.abs(reference[1:]), 0.03 * largest_magnitude(reference))
    seen, shapes = error[1:] * weight, shapes * weight
    if not np.isfinite(shapes).all():
        return False
    for chosen in (shapes[:1], shapes[1:], shapes):
        sizes = np.linalg.lstsq(chosen.T, seen)[0]
        left = np.linalg.norm(seen - sizes @ chosen) / np.linalg.norm(seen)
        if left < _UNEXPLAINED and np.abs(sizes).sum() <= _MOST_EULERS:
            return True
    return False


def explain_time_step(failing: Sequence[Judged]) -> Hint | None:
    worst = max(failing, key=lambda judged: judged.result.max_rel_error or 0)
    error = worst.result.max_rel_error or 1
    if error > _SMALL or not worst.series.axis or not _is_step_shaped(worst):
        return None
    if _differs_from_its_like(worst):
        return None
    return Hint(
        "time-step",
        "the error is small, and shaped like that of too long a time step: run with a half and a "
        "quarter of the step, and `converge` will tell whether the solver is coarse or wrong",
    )


def _differs_from_its_like(judged: Judged) -> bool:
    """A time step errs alike at all the nodes that have the worst one's time and position."""
    worst = judged.points.taken(np.array(judged.points.worst(1)))
    count, extremes = 0, []
    for _, points in judged.pieces():
        errors = points.error[(points.at == worst.at) & _is_beside_worst(points, judged)]
        count += len(errors)
        extremes += [errors.min(), errors.max()] if len(errors) else []
    # Two rows may be those before and after a step of the load.
    return count > 2 and bool(np.ptp(extremes) > abs(worst.error[0]) / 2)


def explain_small_component(failing: Sequence[Judged], curve: Curve, rtol: float) -> Hint | None:
    """A mesh errs alike in all components of a tensor, so one near zero fails first."""
    for judged in failing:
        series, points = judged.series, judged.points
        if series.position is None or not series.quantity.tensor:
            return None
        worst = np.isin(np.arange(len(series.y)), points.worst(_CHECKED_POINTS))
        if (np.abs(points.error[worst]) > rtol * tensor_size(series.keep(worst), curve)).any():
            return None
    atol = 2 * max(judged.result.max_abs_error or 0 for judged in failing)
    return Hint(
        "near-zero",
        "the worst points are where a component is near zero, and their errors are within the "
        f"tolerance of the tensor's largest component: if that will do, use --atol {atol:.1g}",
    )
