"""`mistake`: the output is that of a material that makes a known mistake."""

from collections.abc import Sequence

import numpy as np

from oracle.compare.comparison import Comparison
from oracle.compare.hints.trial import Explanation
from oracle.compare.points import Points, joined
from oracle.compare.result import Hint
from oracle.compare.series import Floats, Marks
from oracle.compare.tally import Judged
from oracle.faults.matching import Match, Observed, matches
from oracle.faults.simulation import MATERIALS

#: These bound the cost, whatever the output's length and the loading.
_MOST_TIMES, _MOST_STEPS, _MOST_STAGES = 10, 64, 4
_EARLIEST = 1e-12
_SLIGHT = 0.005


def find_mistakes(comparison: Comparison) -> list[Match]:
    problem = comparison.problem
    if problem.id not in MATERIALS:
        return []
    seen = _observed(comparison.judged, comparison.curve.breaks)
    return matches(problem.id, problem.values(comparison.model.parameters), seen) if seen else []


def explain_mistake(found: Sequence[Match], others: Sequence[Explanation]) -> Hint | None:
    """A mistake that fits only roughly is not named beside another cause that fits exactly."""
    if any(other.fit.passes and not other.quantity for other in others):
        found = [match for match in found if match.is_exact]
    return Hint("mistake", _message(found)) if found else None


def _observed(judged: Sequence[Judged], breaks: Sequence[float]) -> Observed | None:
    """Pick a few times, and at each the worst point of every quantity."""
    histories = [one for one in judged if one.series.axis]
    end = breaks[_MOST_STAGES - 1] if len(breaks) >= _MOST_STAGES else np.inf
    rows = np.unique([at for one in histories for at in one.points.where(_is_usable).at.tolist()])
    rows = rows[rows <= end]
    if not len(rows):
        return None
    # A row at a later jump may hold the state before it.
    steady = rows[~np.isin(rows, breaks) & (rows > _EARLIEST * rows[-1])]
    times = np.append(0, _spread(steady, _MOST_TIMES))
    picked = {one.result.name: _worst_at(one.result.compared, times) for one in histories}
    names = [name for name, points in picked.items() for _ in points.at]
    seen = joined(picked.values())
    at, output, reference, tolerance = seen.at, seen.output, seen.reference, seen.tolerance
    if (np.abs(output - reference) <= tolerance).all():
        return None
    rows = rows[rows <= times[-1]]
    steps = np.union1d(rows if len(rows) <= _MOST_STEPS else _spread(rows, _MOST_STEPS // 2), times)
    return Observed(names, at, output, reference, tolerance, steps)


def _is_usable(points: Points) -> Marks:
    """Many solvers print zeros at t = 0, for the state before the load."""
    return np.asarray(np.isfinite(points.error) & ((points.at > 0) | (points.output != 0)))


def _worst_at(points: Points, times: Floats) -> Points:
    def worst(piece: Points) -> Points:
        usable = _is_usable(piece)
        groups = (np.flatnonzero(usable & (piece.at == time)) for time in times)
        rows = [here[np.argmax(np.abs(piece.error[here]))] for here in groups if len(here)]
        return piece.taken(np.array(rows, np.intp))

    return worst(joined(map(worst, points.pieces())))


def _spread(times: Floats, most: int) -> Floats:
    """Spread evenly over the rows, and more densely at the start, where creep is fastest."""
    if len(times) <= most:
        return times
    even = np.linspace(0, len(times) - 1, most * 4 // 5)
    early = np.geomspace(1, even[1] + 1, most // 5 + 2) - 1
    return times.take(np.union1d(even.round(), early.round()).astype(int))


def _message(found: Sequence[Match]) -> str:
    named = [f"{match.mistake.description} ({match.mistake.name})" for match in found]
    error = found[0].error
    apart = f"apart from a step error of about {error:.1g}, " if error > _SLIGHT else ""
    if len(found) == 1:
        return f"{apart}the output is that of a material in which {named[0]}"
    return (
        f"{apart}the output is that of a material with any of {len(found)} mistakes, which it "
        f"does not tell apart: {'; or '.join(named)}"
    )
