"""The variant `exact` from the pilot and one finer run, extrapolated, with no bound."""

from bisect import bisect_left
from collections.abc import Mapping

import numpy as np
from mpmath import mp, mpf

from oracle.numerics.precision import Real
from oracle.problems.parameters import Values
from oracle.problems.plastic.column.curve import FORCE, SHORTENING
from oracle.problems.plastic.column.exact import ExactSolution
from oracle.problems.plastic.column.march import March, StalledError
from oracle.problems.plastic.column.model import Floats
from oracle.problems.plastic.column.peak import steps_to_peak
from oracle.problems.plastic.column.stations import Stations


class SketchedSolution(ExactSolution):
    def __init__(self, values: Values, digits: int) -> None:
        super().__init__(values, digits)
        self._finer_run = March(self._rough, Stations(self._rough, 2))
        #: Two for each of the pilot's steps, and the furthest shortening up to each.
        self._points: list[Floats] = [np.zeros(3)]
        self._reach = [0.0]
        self._correction: Floats = np.zeros(3)

    def _step(self) -> None:
        index = len(self._points) // 2 + 1
        if not self._pilot.reaches(index):
            raise StalledError
        start, end = self._pilot.controls[index - 1 : index + 1]
        middle, last = (np.array(self._finer_run.advance(at)) for at in ((start + end) / 2, end))
        before, self._correction = self._correction, (last - self._pilot.points[index]) / 3
        for point in middle + (before + self._correction) / 2, last + self._correction:
            self._points.append(point)
            self._reach.append(max(self._reach[-1], point[SHORTENING]))

    def _point(self, shortening: float) -> tuple[Floats, Floats]:
        while self._reach[-1] < shortening:
            self._step()
        index = bisect_left(self._reach, shortening)
        before, after = self._points[index - 1 : index + 1]
        share = (shortening - before[SHORTENING]) / (after - before)[SHORTENING]
        return before + share * (after - before), np.zeros(3)

    def scalars(self) -> Mapping[str, Real]:
        with self._following():
            if (steps := steps_to_peak(self._pilot)) is None:
                return {"P_max": mp.inf}
            while len(self._points) <= 2 * steps:
                self._step()
        highest = max(point[FORCE] for point in self._points[: 2 * steps + 1])
        return {"P_max": mpf(highest) * self._stiffness}
