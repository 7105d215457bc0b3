"""The valid ranges that many of the formulas share."""

from mpmath import mp

from oracle.errors import require
from oracle.numerics.precision import Real

LARGEST_ODD_EXPONENT = 21


def positive(**values: Real) -> None:
    for name, value in values.items():
        require(0 < value < mp.inf, f"{name} must be > 0 and finite")


def not_negative(**values: Real) -> None:
    for name, value in values.items():
        require(0 <= value < mp.inf, f"{name} must be >= 0 and finite")


def exponent(m: Real, least: int = 1) -> None:
    require(least <= m <= 1000, f"m must be between {least} and 1000")


def odd_exponent(m: int) -> None:
    require(
        m % 2 == 1 and 1 <= m <= LARGEST_ODD_EXPONENT,
        f"m must be odd, from 1 to {LARGEST_ODD_EXPONENT}",
    )


def profile(mu: Real) -> None:
    require(0 <= mu <= 1, "mu must be between 0 and 1")


def on_bar(x: Real, l: Real) -> None:
    positive(l=l)
    require(0 <= x <= l, "x must be between 0 and l")


def below_buckling(zeta: Real, kappa: Real = 0, waves: int = 1) -> None:
    positive(zeta=zeta)
    not_negative(kappa=kappa)
    require(
        zeta * (1 - kappa / waves**2) < waves**2,
        "zeta is too large: the bar buckles elastically on loading",
    )
