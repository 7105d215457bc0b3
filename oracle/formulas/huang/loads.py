"""The three critical loads, and what is defined through them."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def _load_per_modulus(F: Real, h: Real, l: Real) -> Real:
    require(min(F, h, l) > 0, "F, h and l must be > 0")
    return 2 * mp.pi**2 * F * h**2 / l**2


def _check_moduli(E: Real, E1: Real) -> None:
    require(0 < E1 <= E, "E1 must be > 0 and <= E")


@formula("huang/euler-load", gives="P_E")
def euler_load(E: Real, F: Real, h: Real, l: Real) -> Real:
    """The elastic critical load."""
    require(E > 0, "E must be > 0")
    return E * _load_per_modulus(F, h, l)


@formula("huang/tangent-load", gives="p_cr")
def tangent_load(E1: Real, F: Real, h: Real, l: Real) -> Real:
    """Shanley's load, at which both flanges go on loading."""
    require(E1 > 0, "E1 must be > 0")
    return E1 * _load_per_modulus(F, h, l)


@formula("huang/reduced-load", gives="P_cr")
def reduced_load(E: Real, E1: Real, F: Real, h: Real, l: Real) -> Real:
    """The Kármán–Engesser load, at which the whole convex flange unloads."""
    _check_moduli(E, E1)
    return 2 * E * E1 / (E + E1) * _load_per_modulus(F, h, l)


@formula("huang/coefficients", gives=("mu", "lam", "C"))
def coefficients(P: Real, P_E: Real, E: Real, E1: Real) -> tuple[Real, Real, Real]:
    """The coefficients of equation 10."""
    _check_moduli(E, E1)
    require(P_E > 0, "P_E must be > 0")
    load = mp.pi**2 * P / P_E
    return load * E / E1, load * (1 + E / E1) / 2, load * (E / E1 - 1) / 2


@formula("huang/critical-time", gives="beta_cr")
def critical_ratio(P: Real, E: Real, F: Real, h: Real, l: Real) -> Real:
    """The tangent modulus over E at the critical time."""
    require(P > 0, "P must be > 0")
    return P / euler_load(E, F, h, l)
