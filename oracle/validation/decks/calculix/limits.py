"""Keeps a deck within two limits of CalculiX's Norton law (incplas_lin.f).

It raises B t^k to 1e-20 without a word, which a law in pascals is far below. And its Newton
iteration at a point gets 16 rounds, each of which takes only 1/m off an overlarge trial stress.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from oracle.validation.parts.bodies import Bar, Lattice, Point, Vessel
from oracle.validation.parts.materials import Norton
from oracle.validation.parts.model import Model, need
from oracle.validation.parts.steps import Run, Stage

FLOOR = 1e-20
_LEAST_COEFFICIENT = 1e-19
#: Stresses below 1e-10 do not creep.
_LEAST_MODULUS = 1e3
#: The rounds that may go on the approach, before the iteration converges fast.
_ROUNDS = 11
_MOST_INCREMENTS = 50000


def _temperatures(model: Model, stage: Stage) -> list[float]:
    heat = model.body.temperature if isinstance(model.body, Point) else None
    return [heat.after(stage.start), heat.before(stage.end)] if heat else [math.inf]


def _coefficients(model: Model, law: Norton, stage: Stage) -> list[float]:
    """Give B t^k at the ends of the stage's first and last increments."""
    times = (stage.start + stage.length / stage.count, stage.end)
    return [law.B * law.arrhenius(T) * t**law.k for T in _temperatures(model, stage) for t in times]


def stress_unit(model: Model, finest: Run) -> float:
    """Give 1, or the power of ten in which the law is clear of the limits."""
    law = model.material
    if not isinstance(law, Norton) or not law.B:
        return 1
    least = min(min(_coefficients(model, law, s)) for s in finest.stages if s.jump is None)
    need(least > 0, "its creep coefficient is too small for a float")
    lowest = math.ceil(math.log10(_LEAST_COEFFICIENT / least) / law.m)
    wanted = min(0, math.floor(math.log10(law.E / _LEAST_MODULUS)))
    return float(10.0 ** (wanted if lowest <= wanted else 3 * math.ceil(lowest / 3)))


def _steady_stress(model: Model, m: float, stage: Stage) -> float:
    """Estimate the largest Mises stress that the loads keep up, once the rest has relaxed."""
    match model.body:
        case Point(stress=loads, strain=strained):
            return max(
                _mises({c: load.after(stage.start) for c, load in loads.items()}, set(strained)),
                _mises({c: load.before(stage.end) for c, load in loads.items()}, set(strained)),
            )
        case Vessel(shape, inner, outer, pressure):
            factor, power = (math.sqrt(3), 2) if shape == "cylinder" else (1.5, 3)
            return float(factor * abs(pressure) / m / (1 - (inner / outer) ** (power / m)))
        case Lattice(force, area):
            return float(abs(force) / area / (1 + 2 ** (-1 / m)))
        case Bar(length, depth, width, force, q=q):
            elastic = 0.75 * abs(q) * length**2 / (width * depth**2)
            return abs(force) / (width * depth) + elastic * (2 * m + 1) / (3 * m)
    return 0


def _mises(stress: dict[str, float], strained: set[str]) -> float:
    given = [stress.get(c, 0) for c in ("xx", "yy", "zz") if c not in strained]
    mean = sum(given) / (len(given) or 1)
    shears = sum(value**2 for c, value in stress.items() if c[0] != c[1])
    return math.sqrt(1.5 * sum((value - mean) ** 2 for value in given) + 3 * shears)


def with_short_increments(model: Model, runs: Sequence[Run]) -> list[Run]:
    """Add increments wherever one would creep by many times the elastic strain."""
    law = model.material
    if not isinstance(law, Norton) or law.m <= 1:
        return list(runs)
    most = (law.m / (law.m - 1)) ** _ROUNDS - 1
    counts = []
    for stage in runs[0].stages:
        needed = 0.0
        if stage.jump is None:
            compliance = max(_coefficients(model, law, stage)) * stage.length
            stress = _steady_stress(model, law.m, stage)
            needed = 1.5 * law.E / (1 + law.nu) * compliance * stress ** (law.m - 1) / most
        counts.append(max(stage.count, math.ceil(min(needed, 2 * _MOST_INCREMENTS))))
    need(sum(counts) <= _MOST_INCREMENTS, "it would take too many increments to creep so far")
    refined = []
    for run in runs:
        pairs = zip(run.stages, counts, strict=True)
        stages = [s if s.jump is not None else replace(s, count=n << run.level) for s, n in pairs]
        refined.append(replace(run, stages=tuple(stages)))
    return refined
