"""The time that is left after the last step of a run, which both methods take from `History`."""

import math
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

from oracle.numerics.arithmetic import FLOAT
from oracle.numerics.stepping import Step
from oracle.problems.norton.column.history import History


def test_a_self_similar_run_ends_early_and_adds_the_time_that_is_left():
    """With the pace exp(0.7 s) in the system's own time s, tau = (1 - exp(-0.7 s)) / 0.7."""

    def state(s):
        return np.array([s, -math.expm1(-0.7 * s) / 0.7, 0, 0])

    system = SimpleNamespace(arithmetic=FLOAT, start=state(0), work=0, column=SimpleNamespace(m=3))
    system.resolution = SimpleNamespace(tolerance=1e-12)
    system.pace, system.bending = lambda y: math.exp(0.7 * y[0]), lambda y: math.exp(y[0])
    history = History(system, (Step(0.5, state(n / 2), []) for n in count(1)), 1)
    assert history.critical == pytest.approx(1 / 0.7, rel=1e-12)
    assert history.left > 1e-3
