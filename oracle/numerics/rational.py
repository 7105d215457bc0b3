"""Recovers a short fraction from its rounded value, so that an exact tie stays a tie."""

from fractions import Fraction

from mpmath import mp

from oracle.numerics.precision import Real

ROUNDING_UNITS = 256


def as_fraction(value: Real) -> Fraction:
    """Give the short fraction that `value` equals up to rounding, or else its own binary value."""
    exact = Fraction(*map(int, value.as_integer_ratio()))
    short = exact.limit_denominator(10 ** (mp.dps // 3))
    return short if abs(short - exact) * 2**mp.prec <= ROUNDING_UNITS * abs(exact) else exact
