"""One and two half-waves together (2.12 to 2.14), for m = 3, mu = 1 and a rectangle.

The text's (ρ1) and (ρ2), the moment's amplitudes over -P, are `arm1` and `arm2` here.
"""

from dataclasses import dataclass

from mpmath import mp, mpf

from oracle.errors import require
from oracle.formulas.registry import formula
from oracle.formulas.vorobyev import ranges
from oracle.formulas.vorobyev.history import rectangle_coefficient
from oracle.numerics.precision import Real


def _rates(
    arms: tuple[Real, Real], zeta: Real, kappa: Real, h: Real, printed: bool
) -> tuple[Real, Real]:
    ranges.positive(h=h)
    A, coupling = rectangle_coefficient(mpf(3)), mpf(12) / 5 if printed else 2

    def rate(waves: int, own: Real, other: Real) -> Real:
        ranges.below_buckling(zeta, kappa, waves)
        margin = waves**2 / zeta + kappa / waves**2
        factor = 6 * (1 - kappa / waves**2) / ((1 / margin if printed else margin) - 1)
        return factor * own**2 * (1 + A * (3 / h) ** 2 * (own**2 + coupling * other**2))

    return rate(1, *arms), rate(2, *arms[::-1])


@formula("vorobyev/2.12", gives=("rate1", "rate2"))
def coupled_rates(arm1: Real, arm2: Real, zeta: Real, kappa: Real, h: Real) -> tuple[Real, Real]:
    """2.12: the rates of arm1² and arm2²."""
    return _rates((arm1, arm2), zeta, kappa, h, printed=False)


@coupled_rates.as_printed
def _coupled_rates_as_printed(
    arm1: Real, arm2: Real, zeta: Real, kappa: Real, h: Real
) -> tuple[Real, Real]:
    return _rates((arm1, arm2), zeta, kappa, h, printed=True)


@dataclass(frozen=True)
class _Balanced:
    """The column with kappa = 1, where the first shape's moment is constant."""

    zeta: Real
    a0: Real
    eps0: Real
    h: Real

    def __post_init__(self) -> None:
        ranges.below_buckling(self.zeta, mp.one, waves=2)
        ranges.positive(a0=self.a0, eps0=self.eps0, h=self.h)

    @property
    def A(self) -> Real:
        return rectangle_coefficient(mpf(3))

    @property
    def alpha0(self) -> Real:
        return 3 * self.a0 / self.h

    @property
    def margin(self) -> Real:
        """P*2 / P."""
        return 4 / self.zeta + mpf(1) / 4

    @property
    def eps1(self) -> Real:
        return self.eps0 / (1 - 1 / self.margin)

    @property
    def boost(self) -> Real:
        return 1 + 2 * self.A * self.alpha0**2

    @property
    def pace(self) -> Real:
        """P3 / tau."""
        return 9 * self.boost / (2 * (self.margin - 1))

    @property
    def seed(self) -> Real:
        """The second shape's own nonlinearity on loading, over `boost`."""
        return self.A * (3 * (3 * self.eps1 + self.eps0) / (4 * self.h)) ** 2 / self.boost

    def second(self, P3: Real, factor: Real) -> Real:
        offset = self.eps0 / (3 * self.eps1)
        own = self.A * (9 * self.eps1 / (4 * self.h)) ** 2
        below = (1 + offset) ** -2 - own * factor * mp.expm1(P3)
        require(below > 0, "tau is at or past the critical time, where no solution exists")
        return -offset + mp.exp(P3 / 2) / mp.sqrt(below)

    def first(self, tau: Real, coupling: Real) -> Real:
        """The integral of (3 arm2 / h)² follows from the second line of 2.12."""
        ranges.not_negative(tau=tau)
        spent = self.seed * mp.expm1(self.pace * tau)
        require(spent < 1, "tau is at or past the critical time, where no solution exists")
        integral = -mp.log1p(-spent) * self.boost / (self.A * self.pace)
        steady = (1 + self.A * self.alpha0**2) * tau
        return 1 + 3 * self.zeta / (1 + self.zeta) * (steady + coupling * integral)


@formula("vorobyev/2.13", gives="rho1", axis="tau")
def first_amplitude(tau: Real, zeta: Real, a0: Real, eps0: Real, h: Real) -> Real:
    """2.13, with its integral in closed form."""
    column = _Balanced(zeta, a0, eps0, h)
    return column.first(tau, 2 * column.A)


@first_amplitude.as_printed
def _first_amplitude_as_printed(tau: Real, zeta: Real, a0: Real, eps0: Real, h: Real) -> Real:
    column = _Balanced(zeta, a0, eps0, h)
    return column.first(tau, 12 * (column.alpha0 * h / 3) ** 2 / 5)


@formula("vorobyev/2.14", gives="rho2", axis="tau")
def second_amplitude(tau: Real, zeta: Real, a0: Real, eps0: Real, h: Real) -> Real:
    """2.14."""
    ranges.not_negative(tau=tau)
    column = _Balanced(zeta, a0, eps0, h)
    return column.second(column.pace * tau, 1 / column.boost)


@second_amplitude.as_printed
def _second_amplitude_as_printed(tau: Real, zeta: Real, a0: Real, eps0: Real, h: Real) -> Real:
    ranges.not_negative(tau=tau)
    column = _Balanced(zeta, a0, eps0, h)
    boost = 1 + 12 * column.A * column.alpha0**2 / 5
    return column.second(9 * tau * boost / (2 * (zeta / (1 + zeta) - 1)), boost)


@formula("vorobyev/two-mode-time", gives="tau_cr")
def balanced_time(zeta: Real, a0: Real, eps0: Real, h: Real) -> Real:
    """The tau at which the bracket of 2.14 vanishes."""
    column = _Balanced(zeta, a0, eps0, h)
    return mp.log1p(1 / column.seed) / column.pace
