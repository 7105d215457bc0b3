"""Equations 15, 16, 18 and 19: how the bar begins to bend at the time t0.

xi is the distance from an end over the length. The convex flange unloads between xi1 and 1 - xi1.
"""

from mpmath import mp, mpf

from oracle.errors import require
from oracle.formulas.huang.material import Pair, kernel
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real, short_text
from oracle.numerics.roots import bracketed_root

# Loads that differ by no more than this many rounding errors are taken to be equal.
TIE = 32


def _rate(
    xi: Real, xi1: Real, t0: Real, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Real:
    """The factor of t - t0 in equation 16, with its tangents multiplied out."""
    require(0 <= xi <= 1, "xi must be >= 0 and <= 1")
    require(0 <= xi1 < 0.5, "xi1 must be >= 0 and < 1/2")
    require(mu > 0 and lam > 0, "mu and lam must be > 0")
    require(t0 > 0, "t0 must be > 0")
    xi, ratio = min(xi, 1 - xi), mp.sqrt(lam / mu)
    end, middle = mp.sqrt(mu) * xi1, mp.sqrt(lam) * (0.5 - xi1)
    divisor = mp.cos(middle) * mp.cos(end) - ratio * mp.sin(middle) * mp.sin(end)
    size = C * kernel(t0, A, alpha) / lam
    if xi <= xi1:
        return size * ratio * mp.sin(middle) * mp.sin(mp.sqrt(mu) * xi) / divisor
    return size * (mp.cos(end) * mp.cos(mp.sqrt(lam) * (0.5 - xi)) / divisor - 1)


@formula("huang/15", gives="w_star", axis="xi")
def transform_asymptote(
    xi: Real, s: Real, xi1: Real, t0: Real, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Real:
    """Equation 15: the leading term of the transformed deflection at a large s."""
    require(s > 0, "s must be > 0")
    return _rate(xi, xi1, t0, mu, lam, C, A, alpha) / s**2


@formula("huang/16", gives=("w", "w_dot"), axis="xi")
def first_deflection(
    xi: Real, t: Real, t0: Real, xi1: Real, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Pair:
    """Equation 16: the leading term of the deflection just after t0, and its rate."""
    require(t >= t0, "t must be >= t0")
    rate = _rate(xi, xi1, t0, mu, lam, C, A, alpha)
    return rate * (t - t0), rate


@formula("huang/18", gives=("sigma_R_dot", "residual"))
def boundary_condition(
    xi1: Real, t0: Real, P: Real, F: Real, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Pair:
    """Equation 18: the convex flange's stress rate at xi1, and the equation's left side."""
    require(F > 0, "F must be > 0")
    stress_rate = -P / (2 * F) * _rate(xi1, xi1, t0, mu, lam, C, A, alpha)
    return stress_rate, stress_rate + kernel(t0, A, alpha) * P / (2 * F)


def boundary_gap(xi1: Real, beta: Real, zeta: Real) -> Real:
    """Equation 19 as a difference of angles. It rises with xi1 and with zeta, and has no pole."""
    ratio, wave = mp.sqrt((1 + beta) / 2), mp.pi * mp.sqrt(zeta / beta)
    return ratio * wave * (0.5 - xi1) - mp.atan2(ratio * mp.cos(wave * xi1), mp.sin(wave * xi1))


def has_boundary(beta: Real, zeta: Real) -> bool:
    """Tell whether beta ≤ zeta < 2 beta / (1 + beta), however the two were rounded."""
    slack = 1 - TIE * mp.eps
    return bool(beta * slack <= zeta < 2 * beta / (1 + beta) * slack)


@formula("huang/19", gives="xi1")
def unloading_boundary(beta: Real, P: Real, P_E: Real = 1) -> Real:
    """Equation 19: its root, for beta ≤ P/P_E < 2 beta / (1 + beta)."""
    require(0 < beta < 1, "beta must be > 0 and < 1")
    require(P_E > 0, "P_E must be > 0")
    zeta = P / P_E
    require(
        has_boundary(beta, zeta),
        f"P/P_E must be >= beta and < 2 beta / (1 + beta) = {short_text(2 * beta / (1 + beta))}",
    )
    if zeta <= beta * (1 + TIE * mp.eps):
        return mpf(0.5)
    # The root is triple at the tangent-modulus load, and the gap is flat as beta nears 1.
    with mp.extraprec(mp.prec):
        root = bracketed_root(lambda xi1: boundary_gap(xi1, beta, zeta), 0, 0.5)
    return +root
