"""Rows 5 to 8 of the table: the final forces under a load. End moments are hogging magnitudes.

alpha is from equation 11. Each 1 - sqrt(1 - x) is written x / (1 + sqrt(1 - x)), so that alpha may
be zero or tiny.
"""

from mpmath import mpf

from oracle.formulas.bekirova.movement_rows import Forces
from oracle.formulas.bekirova.solution import real_root
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real

BOTH_FIXED = ("M_A", "M_B", "M_C", "V_A", "V_B")
PROPPED = ("M_A", "M_C", "V_A", "V_B")


def _bracket(alpha: Real, first: Real, second: Real) -> Real:
    """(1 - sqrt(1 - first alpha - second alpha²)) / alpha."""
    inner = first + second * alpha
    return inner / (1 + real_root(1 - alpha * inner, "alpha"))


@formula("bekirova/table-5", gives=BOTH_FIXED)
def row_5(q: Real, l: Real, alpha: Real) -> Forces:
    """Both ends fixed, uniform load."""
    elastic = q * l**2 / 12
    shift = _bracket(alpha, 0, 4 * elastic**2 / 5) / 2
    return elastic + shift, elastic + shift, elastic / 2 - shift, q * l / 2, q * l / 2


@formula("bekirova/table-5-linear", gives=BOTH_FIXED)
def row_5_linear(q: Real, l: Real) -> Forces:
    """Row 5 under linear creep."""
    return q * l**2 / 12, q * l**2 / 12, q * l**2 / 24, q * l / 2, q * l / 2


@formula("bekirova/table-6", gives=BOTH_FIXED)
def row_6(P: Real, l: Real, alpha: Real) -> Forces:
    """Both ends fixed, load at midspan."""
    elastic = P * l / 8
    shift = _bracket(alpha, 0, 4 * elastic**2 / 3) / 2
    return elastic + shift, elastic + shift, elastic - shift, P / 2, P / 2


@formula("bekirova/table-6-linear", gives=BOTH_FIXED)
def row_6_linear(P: Real, l: Real) -> Forces:
    """Row 6 under linear creep."""
    return P * l / 8, P * l / 8, P * l / 8, P / 2, P / 2


def _propped_uniform(q: Real, l: Real, moment_term: Real, reaction_term: Real) -> Forces:
    V_A = 3 * q * l / 5 + reaction_term
    V_B = q * l - V_A
    return q * l**2 / 10 + moment_term, l * V_B / 2 - q * l**2 / 8, V_A, V_B


@formula("bekirova/table-7", gives=PROPPED)
def row_7(q: Real, l: Real, alpha: Real) -> Forces:
    """B pinned, uniform load."""
    size = 3 * q * l**2 / 8
    term = 2 * _bracket(alpha, size / 5, 8 * size**2 / 75) / 3
    return _propped_uniform(q, l, term, term / l)


@row_7.as_printed
def _row_7(q: Real, l: Real, alpha: Real) -> Forces:
    size = 3 * q * l**2 / 8
    term = 2 * _bracket(alpha, 0, size / 5 + 8 * size**2 / 75) / 3
    return _propped_uniform(q, l, term, term)


@formula("bekirova/table-7-linear", gives=PROPPED)
def row_7_linear(q: Real, l: Real) -> Forces:
    """Row 7 under linear creep."""
    return q * l**2 / 8, q * l**2 / 16, 5 * q * l / 8, 3 * q * l / 8


def propped_point(P: Real, l: Real, alpha: Real, first_term: Real, factor: str) -> Forces:
    """Row 8, given the first term of M_A and the factor of alpha² under the root."""
    size = 5 * P * l / 16
    term = 2 * _bracket(alpha, 2 * size / 5, mpf(factor) * size**2) / 3
    V_A = 31 * P / 48 + term / l
    return first_term + term, l * (P - V_A) / 2, V_A, P - V_A


@formula("bekirova/table-8", gives=PROPPED)
def row_8(P: Real, l: Real, alpha: Real) -> Forces:
    """B pinned, load at midspan."""
    return propped_point(P, l, alpha, 7 * P * l / 48, "0.47")


@row_8.as_printed
def _row_8(P: Real, l: Real, alpha: Real) -> Forces:
    return propped_point(P, l, alpha, 7 * P / 4, "0.49")


@formula("bekirova/table-8-linear", gives=PROPPED)
def row_8_linear(P: Real, l: Real) -> Forces:
    """Row 8 under linear creep."""
    return 3 * P * l / 16, 5 * P * l / 32, 11 * P / 16, 5 * P / 16
