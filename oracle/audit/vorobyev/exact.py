"""The exact column and beam in the paper's units, to measure its approximations against."""

from functools import cache

from mpmath import mp, mpf

from oracle.numerics.precision import Real
from oracle.problems.reference import Reference
from oracle.problems.registry import load_problem

_DIGITS = 5


@cache
def column(m: str, zeta: str, variant: str = "exact", Q: str = "0", **more: str) -> Reference:
    """A column with h = 1, a mean stress of 1 and t = tau. Q is q l² / (8 P h)."""
    with mp.workdps(30):
        modulus = 3 * 100**2 / (mp.pi**2 * mpf(zeta))
        numbers = {"E": modulus, "B": 1 / modulus, "q": 16 * mpf(Q) / 100**2}
        settings = {name: mp.nstr(value, 25) for name, value in numbers.items()}
    settings |= {"m": m, "zeta": zeta, "length": "100", "depth": "2", "width": "1", "bow": "0"}
    return Reference(load_problem("norton-column"), settings | more, variant, _DIGITS)


def critical_time(m: str, zeta: str, variant: str = "exact", **more: str) -> Real:
    return column(m, zeta, variant, **more).scalars()["tau_cr"].value


def deflection(tau: Real, m: str, zeta: str, variant: str = "exact", **more: str) -> Real:
    return column(m, zeta, variant, **more).at(tau)["deflection"].value


#: A beam with a largest elastic stress of 1 and t = tau. Its elastic sag is 25/24.
BEAM = {"E": "1000", "B": "0.001", "length": "100", "depth": "2", "width": "3", "q": "0.0016"}


@cache
def beam(m: str, variant: str = "exact") -> Reference:
    return Reference(load_problem("norton-beam"), BEAM | {"m": m}, variant, _DIGITS)
