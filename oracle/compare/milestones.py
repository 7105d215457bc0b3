"""Sets the output beside the reference where a pointwise error says little: a blow-up, a peak."""

from collections.abc import Sequence

import numpy as np

from oracle.compare.curve import Curve
from oracle.compare.result import Milestone, Points
from oracle.compare.rule import Judged
from oracle.compare.series import Floats, Series


def find_milestones(
    everything: Sequence[Series], judged: Sequence[Judged], curve: Curve
) -> list[Milestone]:
    """Use all of the output, since it reaches the large deflections after the compared range."""
    problem = curve.reference.problem
    histories = {series.quantity.name: series for series in everything if series.axis}
    if not histories or problem.axis is None:
        return []
    found = []
    name = next(quantity.name for quantity in problem.quantities if quantity.name in histories)
    series = histories[name]
    usable = np.isfinite(series.x) & np.isfinite(series.y) & (series.x >= curve.start)
    for label, x in curve.reference.ask(lambda solution: solution.milestones()).items():
        level, first = curve.point(name, float(x))[0], curve.point(name, curve.start)[0]
        beyond = (series.y[usable] - level) * np.sign(level - first)
        crossing = _crossing(series.x[usable], beyond)
        found.append(Milestone(label, problem.axis.name, crossing, float(x)))
    compared = {one.result.name: one.result.compared for one in judged}
    for scalar in problem.scalars:
        if scalar.peak_of in histories and scalar.name not in compared:
            y = histories[scalar.peak_of].y
            y = y[np.isfinite(y)]
            is_peaked = len(y) and 0 < np.argmax(y) < len(y) - 1
            if is_peaked and not _rises_throughout(compared[scalar.peak_of], len(y)):
                peak = float(curve.scalars[scalar.name].value)
                found.append(Milestone("peak", scalar.name, float(y.max()), peak))
    return found


def _rises_throughout(points: Points, rows: int) -> bool:
    """Then the output's peak is an error, and the true one would be costly to find."""
    return len(points.at) == rows and bool((np.diff(points.reference) >= 0).all())


def _crossing(x: Floats, beyond: Floats) -> float | None:
    """Find where `beyond` first reaches zero, on a straight line between two rows."""
    for after in np.flatnonzero(beyond >= 0)[:1]:
        pair = slice(max(after - 1, 0), after + 1)
        return float(np.interp(0, beyond[pair], x[pair]))
    return None
