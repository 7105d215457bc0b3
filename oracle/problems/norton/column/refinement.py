"""Refines the column's grid and time steps until the gaps between runs are small enough.

Slow buckling lets the stress settle into a profile that is steep at the neutral axis, which needs
layers. A foundation makes short waves, which need stations. So each run refines only the direction
(time, along or across) whose last gap is the largest, and the bound adds up the last of each.
"""

import math
from dataclasses import replace

from oracle.errors import InputError
from oracle.numerics.arithmetic import DOUBLE_DOUBLE, FLOAT, Arithmetic
from oracle.numerics.stepping import extrapolated_steps, float_steps
from oracle.problems.norton.bar import Column, is_odd_whole
from oracle.problems.norton.column.bounds import Bounded, Gap
from oracle.problems.norton.column.grids import ColumnSystem, Resolution, StressSystem
from oracle.problems.norton.column.history import History

FLOAT_DIGITS, MOST_DIGITS = 10, 18
MOST_KAPPA = 400

# The deflection late in a history is up to 100 times as sensitive as the critical time.
_SPARE_DIGITS = 2
# Collocation loses digits to round-off, so the second method trusts floats only this far.
_FEW_DIGITS = 6
# The factors on the stations, the layers and the tolerance.
_REFINEMENTS = {"time": (1, 1, 0.2), "along": (1.35, 1, 1), "across": (1, 1.35, 1)}
_MOST_STATIONS, _FLOAT_TOLERANCE = 200, 2e-14
# Work is in the units of `ColumnSystem.work`; floats do about 1e8 a second. Past the quick amount,
# refinement stops as soon as the usual error is met. The other two limit one run.
_QUICK_WORK, _FLOAT_WORK, _PRECISE_WORK = 3e7, 4e8, 2e8
# The usual error to settle for when the law has a kink, unless more digits than usual are asked.
_KINKED_ERROR = 2e-7


def refined(column: Column, digits: int) -> Bounded:
    """Solve by the first discretisation: in floats, and then in pairs of floats if need be."""
    best = _in_floats(column, digits)
    if digits <= FLOAT_DIGITS or best.error() > 10.0**-FLOAT_DIGITS or not is_odd_whole(column.m):
        return best
    digits = min(digits, MOST_DIGITS)
    resolution = _predict(best, digits)
    with DOUBLE_DOUBLE.active():
        coarse = start(StressSystem, column, resolution, DOUBLE_DOUBLE)
        for _ in range(3):
            resolution = resolution.finer(1.2, 1.2, 0.1)
            if math.isinf(coarse.critical):
                break
            fine = start(StressSystem, column, resolution, DOUBLE_DOUBLE)
            bounded = Bounded(fine, [[Gap(fine, coarse)]])
            best, coarse = min(best, bounded, key=Bounded.error), fine
            if bounded.usual_error() <= 10.0**-digits / 2:
                break
    return best


def second_grid(column: Column, digits: int) -> tuple[Resolution, Arithmetic]:
    """How finely the second method has to work. It takes nothing else from the first."""
    if column.m == 1:
        stations = 4 + digits + round(3 * math.sqrt(column.kappa))
        resolution = Resolution(stations, 3, 10.0 ** -(digits + 3))
    else:
        resolution = _predict(_in_floats(column, digits), digits)
        if digits > FLOAT_DIGITS:
            # Chebyshev collocation needs more stations than the Gauss rule that the fit is for.
            resolution = resolution.finer(1.2, 1, 0.1)
    return resolution, FLOAT if digits <= _FEW_DIGITS else DOUBLE_DOUBLE


def start(
    kind: type[ColumnSystem], column: Column, resolution: Resolution, arithmetic: Arithmetic
) -> History:
    system = kind(column, resolution, arithmetic)
    if not math.isfinite(system.pace(system.start)):
        raise InputError("m is too large for this bending stress: the creep rate overflows")
    if arithmetic.is_float and kind is StressSystem:
        return History(system, float_steps(system, 0.01 / float(column.m)), _FLOAT_WORK)
    return History(system, extrapolated_steps(system, 0.1 / float(column.m)), _PRECISE_WORK)


def one_run(column: Column, digits: int, most_work: float) -> History:
    """A run on the first grid alone. It would be over before scipy's steps were imported."""
    system = StressSystem(column, _first_guess(column, min(digits, _FEW_DIGITS)), FLOAT)
    return History(system, extrapolated_steps(system, 0.1 / float(column.m)), most_work)


def _in_floats(column: Column, digits: int) -> Bounded:
    if column.kappa > MOST_KAPPA:
        raise InputError(f"kappa must be at most {MOST_KAPPA}: the buckles get too short to follow")
    smooth, m = is_odd_whole(column.m), float(column.m)
    wanted = 10.0 ** -min(digits, FLOAT_DIGITS)
    usual = wanted / 2 if smooth or digits > FLOAT_DIGITS else max(wanted / 3, _KINKED_ERROR)
    # A kink makes the errors erratic, so an older gap counts too, shrunk as theory has it.
    memory = 0 if smooth else max(0.01, 2 ** -(1 + m / 2))
    gaps: dict[str, list[Gap]] = {direction: [] for direction in _REFINEMENTS}
    first_moves = [*_REFINEMENTS, *([] if smooth else ["across", "along"])]
    with FLOAT.active():
        run = start(StressSystem, column, _first_guess(column, min(digits, FLOAT_DIGITS)), FLOAT)
        bounded = Bounded(run, list(gaps.values()), memory=memory)
        work = 0
        while True:
            direction = first_moves.pop(0) if first_moves else _weakest(bounded, gaps)
            resolution = run.system.resolution.finer(*_REFINEMENTS[direction])
            coarse, run = run, start(StressSystem, column, resolution, FLOAT)
            if math.isinf(run.critical) and all(gaps.values()):
                return bounded
            gaps[direction].append(Gap(run, coarse))
            bounded, work = replace(bounded, history=run), work + run.system.work
            exhausted = (
                work > 1.5 * _FLOAT_WORK
                or 1.5 * run.system.work > _FLOAT_WORK
                or resolution.stations > _MOST_STATIONS
            )
            if exhausted and all(gaps.values()):
                return bounded
            if first_moves or bounded.usual_error() > usual:
                continue
            if work > _QUICK_WORK or bounded.error() <= wanted / 10:
                return bounded


def _weakest(bounded: Bounded, gaps: dict[str, list[Gap]]) -> str:
    """The direction that adds most to the error, of those that floats can still refine."""
    errors = {name: replace(bounded, gaps=[own]).usual_error() for name, own in gaps.items()}
    if bounded.history.system.resolution.tolerance < _FLOAT_TOLERANCE:
        del errors["time"]
    return max(errors, key=errors.__getitem__)


def _first_guess(column: Column, digits: int) -> Resolution:
    """A fit to the grids that were needed, by how fast the fastest shape of buckling grows."""
    rates = {
        n: float(column.zeta * (1 - column.kappa / n**2) / column.stiffness(n))
        for n in range(1, 40, 1 if column.bow2 else 2)
    }
    # Longer waves start larger.
    waves = max(rates, key=lambda n: rates[n] / n)
    slowness, m = 1 / math.sqrt(max(rates[waves], 1e-4)), float(column.m)
    tolerance = 0.5 * 10.0 ** -(digits + _SPARE_DIGITS)
    if not is_odd_whole(column.m):
        # Tighter steps would go on each fibre whose stress passes the kink at zero.
        tolerance = max(tolerance, 10 ** -(6.5 + m / 1.5))
        # Two refinements each way are still to come.
        digits = 4
    steepness = min(max(m, 3), 15) / 3
    stations = waves * (4 + 3 * steepness + 9 * slowness) * max(digits, 4) / 10
    layers = (10 + 28 * slowness * math.sqrt(steepness)) * digits / 10
    # Slow buckling is stiff. Leave room for the finer runs to finish too.
    evaluations = 16 * (30 + 35 * slowness**2) * (2 if column.bow2 else 1)
    affordable = min(1.0, math.sqrt(_FLOAT_WORK / (4 * evaluations * stations * layers)))
    return Resolution(
        min(_MOST_STATIONS // 2, math.ceil(max(stations * affordable, 4 + 3 * waves))),
        max(24, math.ceil(layers * affordable)),
        tolerance,
    )


def _predict(bounded: Bounded, digits: int) -> Resolution:
    """The resolution for `digits`, from the runs whose errors the last gaps measured."""
    _, along, across = (gaps[-1] for gaps in bounded.gaps)
    wanted = digits + _SPARE_DIGITS

    def growth(gap: Gap) -> float:
        reached = -math.log10(min(max(gap.until(math.inf), 1e-13), 0.1))
        return float(min(2.0, max(1.0, wanted / reached) ** 1.1))

    coarse = Resolution(along.coarse.stations, across.coarse.layers, 10.0 ** -(wanted + 0.5))
    return coarse.finer(growth(along), growth(across), 1)
