"""Refines the column's grid and time steps together until two runs agree, and measures the gap."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace

from oracle.errors import InputError, SolverError
from oracle.numerics.arithmetic import DOUBLE_DOUBLE, FLOAT, Arithmetic, Number
from oracle.numerics.stepping import extrapolated_steps, float_steps
from oracle.problems.norton_bars.bar import Column, is_odd_whole
from oracle.problems.norton_bars.column_grids import (
    ColumnSystem,
    Resolution,
    StrainSystem,
    StressSystem,
)
from oracle.problems.norton_bars.column_history import History, TooMuchWork

FLOAT_DIGITS, MOST_DIGITS = 10, 18
MOST_KAPPA = 400

# The deflection late in a history is up to 100 times as sensitive as the critical time.
_SPARE_DIGITS = 2
_SAFETY = 3
_LEVELS, _GROWTH = 9, math.sqrt(2)
_FLOAT_TOLERANCE = 4e-15
# Limits on one run, in the units of `ColumnSystem.work`; floats do about 7e7 a second. The quick
# one applies once a fair accuracy is reached, unless more digits than usual are asked for.
_QUICK_WORK, _FLOAT_WORK, _PRECISE_WORK = 2e7, 4e8, 2e8
_FAIR_GAP = 1e-7
# A larger gap is not a sign of convergence, so it bounds nothing.
_MEANINGLESS_GAP = 1e-3


@dataclass(frozen=True)
class Bounded:
    """A run and its relative errors.

    At tau, a displacement d is wrong by at most `error(tau) × (|d| + tau |dd/dtau|)`: an error of
    scale and an error of timing.
    """

    history: History
    taus: list[Number]
    errors: list[float]

    def error(self, tau: Number) -> float:
        return self.errors[min(bisect_left(self.taus, tau) + 1, len(self.errors) - 1)]

    @property
    def worst(self) -> float:
        return self.errors[-1]


def refined(column: Column, digits: int) -> Bounded:
    """Solve by the first discretisation: in floats, and then in pairs of floats if need be."""
    ladder = _float_ladder(column, digits)
    best = min(ladder, key=lambda bounded: bounded.worst)
    if digits <= FLOAT_DIGITS or best.worst > 10.0**-FLOAT_DIGITS or not is_odd_whole(column.m):
        return best
    digits = min(digits, MOST_DIGITS)
    resolution = _predict(ladder, digits)
    with DOUBLE_DOUBLE.active():
        try:
            coarse = _finished(StressSystem, column, resolution, DOUBLE_DOUBLE)
            for _ in range(3):
                resolution = _finer(resolution, 1.2, 0.1)
                fine = _finished(StressSystem, column, resolution, DOUBLE_DOUBLE)
                best = min(best, _compare(fine, [(coarse, 1)]), key=lambda b: b.worst)
                if best.worst <= 10.0 ** -(digits + 1.3):
                    break
                coarse = fine
        except TooMuchWork:
            pass
    return best


def second_opinion(column: Column, digits: int) -> Bounded:
    """Solve once by the second discretisation, in pairs of floats.

    The errors are those aimed at, not measured ones: the comparison with `refined` tests them.
    """
    digits = min(digits, MOST_DIGITS)
    if column.m == 1:
        stations = 4 + digits + round(3 * math.sqrt(column.kappa))
        resolution = Resolution(stations, 3, 10.0 ** -(digits + 3))
    else:
        resolution = _predict(_float_ladder(column, digits), digits)
    with DOUBLE_DOUBLE.active():
        history = _start(StrainSystem, column, resolution, DOUBLE_DOUBLE)
    return Bounded(history, [], [10.0 ** -(digits + 1)])


def _start(
    kind: type[ColumnSystem], column: Column, resolution: Resolution, arithmetic: Arithmetic
) -> History:
    system = kind(column, resolution, arithmetic)
    if not math.isfinite(system.pace(system.start)):
        raise InputError("m is too large for this bending stress: the creep rate overflows")
    if arithmetic.is_float:
        return History(system, float_steps(system, 0.01 / float(column.m)), _FLOAT_WORK)
    return History(system, extrapolated_steps(system, 0.1 / float(column.m)), _PRECISE_WORK)


def _finished(
    kind: type[ColumnSystem], column: Column, resolution: Resolution, arithmetic: Arithmetic
) -> History:
    history = _start(kind, column, resolution, arithmetic)
    if not 0 < history.critical < math.inf:
        raise SolverError("the column's critical time is out of the range of the solver")
    return history


def _finer(resolution: Resolution, factor: float, tighter: float) -> Resolution:
    return Resolution(
        math.ceil(resolution.stations * factor),
        math.ceil(resolution.layers * factor),
        resolution.tolerance * tighter,
    )


def _float_ladder(column: Column, digits: int) -> list[Bounded]:
    """Runs with √2 times the points each way, each bounded by those before it."""
    if column.kappa > MOST_KAPPA:
        raise InputError(f"kappa must be at most {MOST_KAPPA}: the buckles get too short to follow")
    m, smooth = float(column.m), is_odd_whole(column.m)
    target = 10.0 ** -(min(digits, FLOAT_DIGITS) + _SPARE_DIGITS)
    # The law has a kink at zero stress, and tight steps would go on each fibre that gets there.
    tolerance = target / 20 if smooth else max(target / 20, 10 ** -(6.5 + m / 1.5))
    resolution = Resolution(7 + round(3 * math.sqrt(column.kappa)), 24, tolerance)
    # The kink makes errors erratic, so an earlier gap counts too, shrunk as theory has it.
    shrink = 0 if smooth else max(0.01, 2 ** -(1 + m / 2))
    runs: list[History] = []
    ladder: list[Bounded] = []
    with FLOAT.active():
        for _ in range(_LEVELS):
            try:
                runs.append(_finished(StressSystem, column, resolution, FLOAT))
            except TooMuchWork:
                if not ladder:
                    raise
                break
            if len(runs) > (1 if smooth else 2):
                ladder.append(
                    _compare(runs[-1], list(zip(runs[-2::-1], (1, shrink), strict=False)))
                )
                worst = ladder[-1].worst
                quick = worst < _FAIR_GAP and digits <= FLOAT_DIGITS
                limit = _QUICK_WORK if quick else _FLOAT_WORK
                if worst <= _SAFETY * target or 2 * runs[-1].system.work > limit:
                    break
            resolution = Resolution(
                math.ceil(resolution.stations * (_GROWTH if m >= 3 else 1.2)),
                math.ceil(resolution.layers * _GROWTH),
                max(resolution.tolerance / 3, _FLOAT_TOLERANCE),
            )
    return ladder


def _predict(ladder: list[Bounded], digits: int) -> Resolution:
    """The resolution for `digits`, from the run that the last gap of the ladder measured."""
    last = ladder[-1].history.system.resolution
    reached = -math.log10(min(ladder[-1].worst / _SAFETY, 0.1))
    wanted = digits + _SPARE_DIGITS
    factor = min(2.0, (wanted / reached) ** 1.1) / _GROWTH
    return replace(_finer(last, factor, 1), tolerance=10.0 ** -(wanted + 0.5))


def _compare(fine: History, others: list[tuple[History, float]]) -> Bounded:
    """Bound `fine` by its weighted gaps to other runs. A bound never falls as tau grows."""
    timing = max(weight * abs(float(run.critical / fine.critical - 1)) for run, weight in others)
    # Nearer the blow-up than this, the runs differ by their timing and nothing else can be seen.
    last = min(
        min(run.ends[-1], fine.critical - 100 * abs(run.critical - fine.critical))
        for run, weight in others
        if weight
    )
    taus = [tau for tau in (0 * fine.critical, *fine.ends[:-1]) if tau < last]
    gaps = [max(weight * _gap(fine, run, tau) for run, weight in others if weight) for tau in taus]
    errors, gap = [], 3 * fine.system.resolution.tolerance
    for new in (*gaps, timing):
        gap = max(gap, new)
        errors.append(_SAFETY * gap if gap < _MEANINGLESS_GAP else 1.0)
    return Bounded(fine, taus, errors)


def _gap(fine: History, coarse: History, tau: Number) -> float:
    ours, theirs = fine.at(tau), coarse.at(tau)
    change = max(abs(a - b) for (a, _), (b, _) in zip(ours, theirs, strict=True))
    return float(change / sensitivity(ours, tau))


def sensitivity(displacements: list[tuple[Number, Number]], tau: Number) -> Number:
    """What a relative error is relative to. Taking both gauges keeps it clear of zero."""
    return max(abs(value) + tau * abs(rate) for value, rate in displacements)
