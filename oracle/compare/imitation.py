"""The answers of wrong solvers: one that does not creep, creeps at another rate, or is stiffer."""

from typing import NamedTuple

import numpy as np
from mpmath import mp

from oracle.compare.curve import Curve, Spread
from oracle.compare.series import Floats, Marks, distinct_values
from oracle.errors import OracleError
from oracle.numerics.precision import parse_real
from oracle.problems.base import Problem


def creeps(problem: Problem) -> bool:
    return problem.axis is not None and "time" in problem.axis.aliases


class Imitation(NamedTuple):
    """A solution, read on a clock that runs `speed` times as fast from `origin`."""

    curve: Curve
    speed: float = 1
    origin: float = 0

    def values(
        self, name: str, x: Floats, position: Floats | None, spread: Spread | None = None
    ) -> tuple[Floats, Floats]:
        """Give values and bounds. A solver that has blown up, or been refused, has NaN."""
        values, bounds = np.full(len(x), np.nan), np.zeros(len(x))
        try:
            x, solved = self._on_its_clock(x)
            if spread:
                times, known = self._on_its_clock(spread.x)
                spread = Spread(distinct_values(times[known]), spread.position)
            where = None if position is None else position[solved]
            samples = self.curve.samples(name, x[solved], where, spread=spread)
        except OracleError:
            return values, bounds
        values[solved], bounds[solved] = samples.values, samples.bounds
        return values, bounds

    def _on_its_clock(self, x: Floats) -> tuple[Floats, Marks]:
        if self.speed != 1:
            x = self.origin + self.speed * (x - self.origin)
        return x, (x >= self.curve.start) & (x < self.curve.critical)


def _scaled(curve: Curve, factors: dict[str, float], digits: int) -> Curve | None:
    """Solve again with the parameters of each role multiplied. A list is, number by number."""
    given, changes = curve.reference.parameters, {}
    with mp.workdps(digits + 15):
        for parameter in curve.reference.problem.parameters:
            if parameter.role in factors and parameter.name in given:
                words = given[parameter.name].replace(",", " ").split()
                numbers = [parse_real(word, parameter.name) for word in words]
                scaled = (number * factors[parameter.role] for number in numbers)
                changes[parameter.name] = " ".join(map(str, scaled))
    return curve.changed(changes, digits) if changes else None


def without_creep(curve: Curve, origin: float, digits: int) -> Imitation:
    changes = dict(curve.reference.problem.without_creep)
    other = curve.changed(changes, digits) if changes else None
    return Imitation(other) if other else Imitation(curve, 0, origin)


def at_rate(curve: Curve, factor: float, origin: float, digits: int) -> Imitation:
    """A formula declares no rate constant, so its clock is changed instead."""
    problem = curve.reference.problem
    if problem.clock_speed:
        speed = problem.clock_speed(problem.values(curve.reference.parameters), factor)
        return Imitation(curve, float(speed), origin)
    other = _scaled(curve, {"rate": factor, "duration": 1 / factor}, digits)
    return Imitation(other) if other else Imitation(curve, factor, origin)


def stiffer(curve: Curve, digits: int) -> Imitation | None:
    other = _scaled(curve, {"modulus": 2}, digits)
    return Imitation(other) if other else None
