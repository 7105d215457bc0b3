"""The extrapolation and the reading of a path, which err far below the three stored digits."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from oracle.problems.plastic.column import curve
from oracle.problems.plastic.column.march import March
from oracle.problems.plastic.column.model import Column

COLUMN = Column(20, 1e-3, 0.015, 0.005)
# Quartics in the control. The force has a maximum at 0.7, and passes it again after 1.75.
PATH = [
    Polynomial([0, 1, 0.8, -0.7, 0.4]),
    Polynomial.fromroots([0.7, 1.4, -2]).integ(),
    Polynomial([0, 0.3, -1, 0.2, 0.5]),
]
ERROR = Polynomial([0, 2e-3, -1e-3])


class KnownMarch:
    """Its error is of second order in the refinement, so the extrapolation is exact."""

    def __init__(self, column, refinement):
        self._refinement = refinement

    def advance(self, control):
        return [part(control) + ERROR(control) / self._refinement**2 for part in PATH]


@pytest.fixture(params=[curve.Fineness(1, 1), curve.Fineness(2, 2)], ids=str)
def known(request, monkeypatch):
    monkeypatch.setattr(curve, "March", KnownMarch)
    monkeypatch.setattr(curve, "Stations", lambda column, refinement: refinement)
    controls = [0, 0.2, 0.5, 1.1, 1.5, 1.9, 2.4, 3, 4]
    pilot = SimpleNamespace(column=COLUMN, controls=controls, finished=True)
    pilot.reaches = lambda index: index < len(controls)
    return curve.Curve(pilot, request.param)


@pytest.mark.parametrize("control", [0.07, 0.43, 0.96, 1.7])
def test_a_point_lies_on_the_limit_of_the_runs(known, control):
    expected = [part(control) for part in PATH]
    assert known.at(expected[0])[0] == pytest.approx(expected, abs=1e-12)


def test_the_highest_force_is_sought_in_the_steps_that_are_given(known):
    force, _, control = known.highest(3)
    assert (force, control) == pytest.approx((PATH[1](0.7), 0.7), abs=1e-12)


def test_a_step_that_fails_is_taken_by_halves():
    class Timid(March):
        def solve(self, control):
            return self.unknowns if abs(control - self.control) < 0.3 else None

        def accept(self, control, unknowns):
            taken.append(control)
            self.control = control

    taken, march = [], Timid(COLUMN, SimpleNamespace(bending=np.zeros(3)))
    march.control = 2
    march.advance(3)
    assert taken == [2.25, 2.5, 2.75, 3]
