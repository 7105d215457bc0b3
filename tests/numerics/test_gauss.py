"""Gauss rules, which integrate the powers below twice their count exactly."""

import pytest
from mpmath import mp

from oracle.numerics.gauss import integrate_panels


@pytest.mark.parametrize("count", [4, 5, 7, 9])
def test_the_highest_power_is_integrated_exactly(count):
    with mp.workdps(40):
        found = integrate_panels(lambda x: x ** (2 * count - 1), [1, 1.25, 3], count)
        assert abs(found * 2 * count / (3 ** (2 * count) - 1) - 1) < 1e-38
