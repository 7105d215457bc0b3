"""ODE steps and their polynomials, against the logistic curve 1 / (1 + 4 exp(-t))."""

from itertools import islice

import numpy as np
import pytest

from oracle.numerics.arithmetic import DOUBLE_DOUBLE, FLOAT
from oracle.numerics.stepping import crossing, extrapolated_steps, float_steps, value_and_slope


class Logistic:
    """The state is y and t."""

    watched = 2

    def __init__(self, arithmetic, tolerance):
        self.arithmetic, self.tolerance = arithmetic, lambda state: tolerance
        self.start = arithmetic.pack(arithmetic.array([1, 0]) / 5)
        self._one = arithmetic.pack(arithmetic.array([1]))

    def rate(self, state):
        return self.arithmetic.join([state[:1] - state[:1] * state[:1], self._one])

    def sizes(self, state):
        return np.ones(2)


@pytest.mark.parametrize(("kind", "tolerance"), [(FLOAT, 1e-9), (DOUBLE_DOUBLE, 1e-17)])
@pytest.mark.parametrize("first_step", [0.3, 9])
def test_each_step_and_its_polynomial_follow_the_solution(kind, tolerance, first_step):
    with kind.active():
        for step in islice(extrapolated_steps(Logistic(kind, tolerance), first_step), 5):
            curve, clock = step.polynomials
            for x in map(kind.number, (-1, -0.6, 0.1, 0.8, 1)):
                y, t = (value_and_slope(polynomial, x)[0] for polynomial in (curve, clock))
                # Between the ends the error is only estimated, from the polynomial's last term.
                allowed = tolerance * (5 if abs(x) == 1 else 1000)
                assert abs(y - 1 / (1 + 4 * kind.apply("exp", -t))) < allowed
            level = value_and_slope(curve, kind.number(0.7))[0]
            assert abs(crossing(curve, level, kind.epsilon) - 0.7) < 1e4 * kind.epsilon
    # A method of low order would meet the tolerance too, but with tiny steps.
    assert t > 1


@pytest.mark.parametrize("steps", [float_steps, extrapolated_steps])
def test_a_polynomial_ends_with_the_value_and_the_slope_of_its_step(steps):
    for step in islice(steps(Logistic(FLOAT, 1e-4), 1.5), 3):
        y = step.state[0]
        expected = y, y * (1 - y) * step.length / 2
        assert value_and_slope(step.polynomials[0], 1) == pytest.approx(expected, abs=1e-12)
