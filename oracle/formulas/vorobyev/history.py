"""The deflection against tau with two terms of the series (2.9 to 2.11), for a rectangle."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.registry import formula
from oracle.formulas.vorobyev import ranges
from oracle.formulas.vorobyev.critical_time import amplitudes, sine_coefficient
from oracle.formulas.vorobyev.section import section_integral
from oracle.numerics.precision import Real


@formula("vorobyev/rectangle-coefficient", gives="A")
def rectangle_coefficient(m: Real) -> Real:
    """A for a rectangle with mu = 1."""
    ranges.exponent(m)
    return 3 * (m - 1) * (m - 2) / 40


@rectangle_coefficient.as_printed
def _rectangle_coefficient_as_printed(m: Real) -> Real:
    return 3 * (m - 2) / 40


@formula("vorobyev/exponents", gives=("P1", "P2", "A"), axis="tau")
def exponents(tau: Real, m: Real, mu: Real, zeta: Real, kappa: Real) -> tuple[Real, Real, Real]:
    """The abbreviations of 2.9 to 2.11. P2 is -P1, and both vanish at kappa = 1."""
    ranges.not_negative(tau=tau)
    ranges.profile(mu)
    ranges.below_buckling(zeta, kappa)
    first, third = (sine_coefficient(m, n) * section_integral(1, mp.one, mu, n) for n in (1, 3))
    P1 = 2 * m * tau * zeta * (1 - kappa) / (1 - zeta * (1 - kappa))
    P2 = 2 * m * tau * zeta * (kappa - 1) / (1 + zeta * (kappa - 1))
    return P1, P2, third / first


def _loaded(zeta: Real, kappa: Real, a0: Real) -> Real:
    """a1 of 2.2."""
    ranges.below_buckling(zeta, kappa)
    ranges.positive(a0=a0)
    return a0 / (1 - zeta / (1 + zeta * kappa))


@formula("vorobyev/2.9", gives="rho", axis="tau")
def growing(tau: Real, m: Real, mu: Real, zeta: Real, kappa: Real, a0: Real, h: Real) -> Real:
    """2.9, for kappa < 1 and m >= 2, up to the critical time."""
    require(kappa < 1, "kappa must be < 1")
    ranges.exponent(m, least=2)
    P1, _, A = exponents(tau, m, mu, zeta, kappa)
    alpha1, alpha0 = amplitudes(a0, _loaded(zeta, kappa, a0), h, kappa, mu)
    below = (1 + alpha0 / alpha1) ** -2 - alpha1**2 * A * mp.expm1(P1)
    require(below > 0, "tau is at or past the critical time, where no solution exists")
    return -alpha0 / alpha1 + mp.sqrt(mp.exp(P1) / below)


@formula("vorobyev/2.10", gives="rho", axis="tau")
def drifting(tau: Real, m: Real, mu: Real, zeta: Real, a0: Real, h: Real) -> Real:
    """2.10, for kappa = 1 and m >= 2."""
    ranges.exponent(m, least=2)
    A = exponents(tau, m, mu, zeta, 1)[2]
    alpha0 = amplitudes(a0, _loaded(zeta, 1, a0), h, 1, mu)[1]
    return 1 + m * zeta / (1 + zeta) * (1 + alpha0**2 * A) * tau


@formula("vorobyev/2.11", gives="rho", axis="tau")
def settling(tau: Real, m: Real, mu: Real, zeta: Real, kappa: Real, a0: Real, h: Real) -> Real:
    """2.11, for kappa > 1 and m >= 2. tau may be infinite."""
    require(kappa > 1, "kappa must be > 1")
    ranges.exponent(m, least=2)
    alpha1, alpha0 = amplitudes(a0, _loaded(zeta, kappa, a0), h, kappa, mu)
    if tau == mp.inf:
        return -alpha0 / alpha1
    _, P2, A = exponents(tau, m, mu, zeta, kappa)
    inner = mp.exp(P2) * (alpha0 / alpha1 + 1) ** -2 + alpha1**2 * A * mp.expm1(P2)
    return -alpha0 / alpha1 - 1 / mp.sqrt(inner)


@formula("vorobyev/final-deflection", gives="v_e")
def final_deflection(kappa: Real, a0: Real) -> Real:
    """The amplitude at which the equivalent load 1.9 vanishes, for kappa > 1."""
    require(kappa > 1, "kappa must be > 1")
    return a0 * kappa / (kappa - 1)


@formula("vorobyev/figure-2", gives="deflection", axis="tau")
def midspan_deflection(tau: Real, m: Real, zeta: Real, kappa: Real, a0: Real, h: Real) -> Real:
    """A curve of figure 2, in tau: a1 ρ by whichever of 2.9 to 2.11 applies, with mu = 1."""
    if kappa == 1:
        return _loaded(zeta, kappa, a0) * drifting(tau, m, 1, zeta, a0, h)
    regime = growing if kappa < 1 else settling
    return _loaded(zeta, kappa, a0) * regime(tau, m, 1, zeta, kappa, a0, h)
