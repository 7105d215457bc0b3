from fractions import Fraction

import pytest
from mpmath import mp, mpf

from oracle.numerics.constant_riccati import ConstantRiccati
from oracle.numerics.rational import as_fraction


@pytest.mark.parametrize(
    ("coefficients", "solution", "blow_up"),
    # Each solution is checked by differentiating it.
    [
        ((1, 0, 1), mp.tan, lambda: mp.pi / 2),
        ((1, 0, -1), mp.tanh, lambda: mp.inf),
        ((3, -2, 0), lambda t: -1.5 * mp.expm1(-2 * t), lambda: mp.inf),
        ((1, 2, 1), lambda t: t / (1 - t), lambda: 1),
        ((1, -2, 1), lambda t: t / (1 + t), lambda: mp.inf),
        ((2, 3, 1), lambda t: 2 * mp.expm1(t) / (2 - mp.exp(t)), lambda: mp.log(2)),
        ((0, 5, 1), lambda t: 0, lambda: mp.inf),
    ],
)
def test_known_solutions(coefficients, solution, blow_up):
    with mp.workdps(40):
        riccati = ConstantRiccati(*map(Fraction, coefficients))
        for t in (mpf("1e-30"), mpf("0.6")):
            assert abs(riccati(t) - solution(t)) <= 1e-38 * abs(solution(t))
        assert riccati.blow_up == blow_up() or abs(riccati.blow_up - blow_up()) < 1e-38


def test_a_rounded_fraction_is_recovered_and_a_near_miss_is_not():
    with mp.workdps(40):
        assert as_fraction(mpf("0.1") * 125 / 12) == Fraction(25, 24)
        assert as_fraction(mpf(1) / 3 + mpf("1e-30")) != Fraction(1, 3)
        assert mpf(as_fraction(mpf("1e-90"))) == mpf("1e-90")


@pytest.mark.parametrize("f2", ["-0.3", "-1e-70"])
def test_the_limit_is_given_only_once_the_transient_is_below_the_precision(f2):
    """With r² = f1² - 4 f0 f2, the solution is 2 f0 / (r coth(r t / 2) - f1)."""
    for t in range(20, 500, 10):
        with mp.workdps(60):
            found = ConstantRiccati(mp.one, mp.one, mp.mpf(f2))(mp.mpf(t))
        with mp.workdps(200):
            r = mp.sqrt(1 - 4 * mp.mpf(f2))
            assert abs(found * (r * mp.coth(r * t / 2) - 1) / 2 - 1) < 1e-57
