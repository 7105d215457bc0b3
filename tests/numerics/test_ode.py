import gmpy2
import pytest
from mpmath import mp

from oracle.errors import SolverError
from oracle.numerics.mpfr import mpfr_bits
from oracle.numerics.ode import Trajectory, march


def test_it_lands_on_the_end_with_the_digits_asked_for():
    with mpfr_bits(200):
        start, span = [gmpy2.mpfr(0), gmpy2.mpfr(1)], gmpy2.mpfr("7.3")
        steps = march(lambda _, y: [y[1], -y[0]], 0, start, span, span / 100, 40)
        *_, (time, (sine, cosine), _) = steps
        assert time == span
        assert abs(sine - gmpy2.sin(span)) + abs(cosine - gmpy2.cos(span)) < 1e-38


def test_a_trajectory_refuses_inf_and_goes_on():
    with mp.workdps(25):
        decay = Trajectory(lambda _, y: [-y[0]], 0, [1])
        decay(3)
        with pytest.raises(SolverError, match="never reaches inf; ask for a finite point"):
            decay(mp.inf)
        assert abs(decay(4)[0] * mp.exp(4) - 1) < 1e-14
