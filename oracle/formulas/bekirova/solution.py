"""Equations 7 to 12: the paper's solution for a turned end, and its measures of nonlinearity.

The formulas are rearranged so that omega = 0 is not 0/0 and a tiny omega loses no digits.
"""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.bekirova.governing import Pair, developed
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def real_root(radicand: Real, name: str) -> Real:
    """The square root in a limit. It is not real where the even law has no state of rest."""
    require(radicand >= 0, f"at this {name} there is no limit: the forces blow up in a finite time")
    return mp.sqrt(radicand)


def final_ratio(factor: Real, omega: Real, phi: Real) -> Real:
    """(sqrt(1 + k omega) - 1) / (k omega (1 + phi) / 2), where k is `factor`."""
    require(phi >= 0, "phi must be >= 0")
    return 2 / ((1 + phi) * (1 + real_root(1 + factor * omega, "omega")))


def _start_constant(omega: Real, phi: Real) -> Real:
    root, scaled = real_root(1 + 5 * omega, "omega"), 5 * omega * (1 + phi) / 2
    return scaled * (1 - final_ratio(5, omega, phi)) / (scaled + 1 + root)


@formula("bekirova/7", gives=("M_A", "V_A"), axis="t")
def relaxing_forces(
    t: Real, M_A0: Real, V_A0: Real, omega: Real, phi: Real, gamma: Real, t0: Real = 0
) -> Pair:
    """Equation 7: the end forces over time, for omega ≥ 0."""
    require(omega >= 0, "omega must be >= 0")
    final, K = final_ratio(5, omega, phi), _start_constant(omega, phi)
    left = 1 - developed(t, t0, gamma * (1 + phi) * mp.sqrt(1 + 5 * omega))
    ratio = final + (1 - final) * (1 - K) * left / (1 - K * left)
    return M_A0 * ratio, V_A0 * ratio


@formula("bekirova/8", gives=("K", "omega", "lambda"))
def rotation_constants(phi: Real, beta: Real, E: Real, l: Real, h: Real) -> tuple[Real, Real, Real]:
    """Equation 8: the constant of integration, the nonlinearity and the slenderness."""
    omega = phi / (1 + phi) ** 2 * beta * E / (l / h)
    return _start_constant(omega, phi), omega, l / h


@formula("bekirova/9", gives=("M_A", "V_A"))
def final_forces(M_A0: Real, V_A0: Real, omega: Real, phi: Real) -> Pair:
    """Equation 9: the limit of equation 7."""
    ratio = final_ratio(5, omega, phi)
    return M_A0 * ratio, V_A0 * ratio


@formula("bekirova/10", gives=("M_A", "V_A"), axis="t")
def linear_forces(t: Real, M_A0: Real, V_A0: Real, phi: Real, gamma: Real, t0: Real = 0) -> Pair:
    """Equation 10: the end forces under linear creep. t may be infinite."""
    require(phi >= 0, "phi must be >= 0")
    ratio = 1 - phi / (1 + phi) * developed(t, t0, gamma * (1 + phi))
    return M_A0 * ratio, V_A0 * ratio


@formula("bekirova/11", gives="alpha")
def load_nonlinearity(omega: Real, phi: Real, l: Real, E: Real, J: Real) -> Real:
    """Equation 11: alpha of rows 5 to 8, from omega of equation 8."""
    return omega * (1 + phi) * l / (2 * E * J)


@formula("bekirova/12", gives="omega")
def settlement_nonlinearity(phi: Real, beta: Real, E: Real, l: Real, h: Real) -> Real:
    """Equation 12: omega of rows 2 and 4, for a settlement of one unit of length."""
    return phi / (1 + phi) ** 2 * beta * E / (l / h * l)
