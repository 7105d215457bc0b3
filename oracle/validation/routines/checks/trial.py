"""The path on which the checks are made. Every strain is prescribed, so no tangent is needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from oracle.faults.driver.loading import Loading, Stage
from oracle.faults.driver.material import Call
from oracle.faults.driver.run import Run
from oracle.faults.voigt import Floats, deviator
from oracle.validation.routines.driving import Course, Watched, drive_on, run_afresh
from oracle.validation.routines.props import Constants
from oracle.validation.routines.subject import Breakdown, Subject

#: No two components are alike, and the second has another direction and the other volume.
FIRST = np.array([1, -0.45, 0.15, 0.7, 0.35, -0.5])
SECOND = np.array([-0.5, 0.6, -0.55, 0.9, -0.4, 0.25])
PLANE = np.array([1, 1, 1, 1, 0, 0])
_TIMES = np.array([0.02, 0.1, 0.4, 0.55, 0.7, 1])
_LAST_START = 8
_EARLIEST, _LATEST, _STRAIN = 1e-9, 1e16, 1e-3
#: The shares of the stress that show creep, and that make a telling trial.
_VISIBLE, _AMPLE = 0.005, 0.2


@dataclass(frozen=True)
class Finding:
    reason: str
    hint: str = ""
    #: "pass" makes the reason a warning.
    verdict: str = "fail"


@dataclass(frozen=True)
class Conditions:
    constants: Constants
    #: At the start and at the end.
    temperatures: tuple[float, float]
    #: Either is found by trying, where the law does not tell it.
    strain: float | None
    duration: float | None


class Trial:
    """A strain is applied and held, turned in a ramp, and held again."""

    def __init__(self, subject: Subject, conditions: Conditions) -> None:
        self.subject, self._given = subject, conditions
        self.ntens = subject.options.ntens or 6
        self.mask = PLANE if self.ntens == 4 else np.ones(6)
        #: The last breakdown that `level` got past with shorter steps.
        self.cured: Breakdown | None = None

    @contextmanager
    def material(self) -> Iterator[Watched]:
        with self.subject.start(self._given.constants, self.ntens, "") as material:
            yield Watched(self.subject, material)

    def from_rest(self, dstrain: Floats, dt: float) -> Call:
        state, heat = np.zeros(self.subject.state_size), self._given.temperatures[0]
        return Call(np.zeros(6), state, np.zeros(6), dstrain * self.mask, 0, 0, dt, heat, 0, 1, 1)

    @cached_property
    def scales(self) -> tuple[float, float]:
        """Give a strain, and a time in which a good part of its stress relaxes."""
        strain, duration = self._given.strain, self._given.duration
        if duration:
            return strain or _STRAIN, duration
        found = {}
        for size in [strain] if strain else [_STRAIN * factor for factor in (1, 10, 0.1, 0.01)]:
            found[size] = self._relaxing(size)
            if 10 * _EARLIEST < found[size] < _LATEST:
                return size, 5 * found[size]
        return next(iter(found)), 1

    def _relaxing(self, strain: float) -> float:
        call, moves = self.from_rest(strain * FIRST, _EARLIEST), [0.0]
        with self.material() as material:
            response = material(call)
            first = deviator(response.stress)
            while (time := call.total_time + call.dt) < _LATEST:
                call = call._replace(stress=response.stress, state=response.state, dt=time / 2)
                call = call._replace(strain=call.strain + call.dstrain, dstrain=np.zeros(6))
                call = call._replace(step_time=time, total_time=time, increment=call.increment + 1)
                response = material(call)
                if response.step_ratio < 1:
                    break
                move = np.abs(deviator(response.stress) - first).max()
                moves.append(move / (np.abs(first).max() or 1))
                is_slowing = len(moves) > 3 and np.diff(moves[-3:], 2) < 0
                if moves[-1] > (_VISIBLE if is_slowing else _AMPLE):
                    break
        return time

    def course(self, first: Floats = FIRST, second: Floats = SECOND) -> Course:
        (strain, end), heat = self.scales, self._given.temperatures

        def loads(share: float, shape: Floats) -> Floats:
            return np.append(strain * shape * self.mask, np.interp(share, (0, 1), heat))

        parts = ((0, 0.4, first, first), (0.4, 0.7, first, second), (0.7, 1, second, second))
        stages = [Stage(a * end, b * end, loads(a, x), loads(b, y)) for a, b, x, y in parts]
        loading, at = Loading((True,) * 6, tuple(stages)), (end * _TIMES).tolist()
        return Course(self.subject.options.law, self._given.constants, loading, at)

    def run(
        self, level: int, course: Course | None = None, ntens: int | None = None, poison: str = ""
    ) -> Run:
        course = course or self.course()
        return run_afresh(self.subject, course, course.controls(level), ntens, poison)

    def run_on(self, material: Watched, level: int) -> Run:
        course = self.course()
        return drive_on(self.subject, material.material, course, course.controls(level))

    @cached_property
    def level(self) -> int:
        """Give the coarsest level at which the routine is stable."""
        with self.material() as material:
            call = self.from_rest(self.scales[0] * FIRST, self.course().controls(0).instant)
            size = float(np.abs(material(call).stress).max())
        course = replace(self.course(), stress=0.02 * size or np.inf)
        for level in range(1, _LAST_START, 2):
            try:
                self.run(level, course)
                return level
            except Breakdown as breakdown:
                if not breakdown.is_curable:
                    raise
                self.cured = breakdown
        self.run(_LAST_START)
        return _LAST_START

    def stresses(self, run: Run) -> Floats:
        return np.array([row.response.stress for row in run.at(self.course().at)])


def gap(ours: Floats, theirs: Floats) -> float:
    """Give the largest difference, as a share of the largest value."""
    size = max(np.abs(ours).max(initial=0), np.abs(theirs).max(initial=0))
    return float(np.abs(ours - theirs).max() / size) if size else 0.0
