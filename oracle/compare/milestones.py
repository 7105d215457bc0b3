"""Sets the output beside the reference where a pointwise error says little: a blow-up, a peak."""

from collections.abc import Sequence

import numpy as np

from oracle.compare.curve import Curve
from oracle.compare.points import Points
from oracle.compare.result import Milestone
from oracle.compare.stream import Stream
from oracle.compare.tally import Judged


def find_milestones(
    streams: Sequence[Stream], judged: Sequence[Judged], curve: Curve
) -> list[Milestone]:
    """Use all of the output, since it reaches the large deflections after the compared range."""
    problem = curve.reference.problem
    histories = {stream.blank.quantity.name: stream for stream in streams}
    if not histories or problem.axis is None:
        return []
    found = []
    name = next(quantity.name for quantity in problem.quantities if quantity.name in histories)
    for label, x in curve.reference.ask(lambda solution: solution.milestones()).items():
        level, first = curve.point(name, float(x))[0], curve.point(name, curve.start)[0]
        crossing = _crossing(histories[name], curve.start, level, np.sign(level - first))
        found.append(Milestone(label, problem.axis.name, crossing, float(x)))
    compared = {one.result.name: one.result.compared for one in judged}
    for scalar in problem.scalars:
        if scalar.peak_of in histories and scalar.name not in compared:
            highest, index, rows = _highest(histories[scalar.peak_of])
            if 0 < index < rows - 1 and not _rises_throughout(compared[scalar.peak_of], rows):
                peak = float(curve.scalars[scalar.name].value)
                found.append(Milestone("peak", scalar.name, highest, peak))
    return found


def _highest(stream: Stream) -> tuple[float, int, int]:
    """Give the largest value, its index among the finite ones, and their number."""
    highest, index, rows = -np.inf, 0, 0
    for piece in stream.pieces():
        y = piece.y[np.isfinite(piece.y)]
        if y.max(initial=-np.inf) > highest:
            highest, index = float(y.max()), rows + int(y.argmax())
        rows += len(y)
    return highest, index, rows


def _rises_throughout(points: Points, rows: int) -> bool:
    """Then the output's peak is an error, and the true one would be costly to find."""
    last = -np.inf
    for piece in points.pieces() if points.size == rows else ():
        if not (np.diff(piece.reference, prepend=last) >= 0).all():
            return False
        last = piece.reference[-1]
    return points.size == rows


def _crossing(stream: Stream, start: float, level: float, sign: float) -> float | None:
    """Find where the output first reaches a level, on a straight line between two rows."""
    x, beyond = np.empty(0), np.empty(0)
    for piece in stream.pieces():
        usable = np.isfinite(piece.x) & np.isfinite(piece.y) & (piece.x >= start)
        x = np.append(x[-1:], piece.x[usable])
        beyond = np.append(beyond[-1:], (piece.y[usable] - level) * sign)
        for after in np.flatnonzero(beyond >= 0)[:1]:
            pair = slice(max(after - 1, 0), after + 1)
            return float(np.interp(0, beyond[pair], x[pair]))
    return None
