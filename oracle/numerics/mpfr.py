"""Passing numbers between mpmath and gmpy2's mpfr, whose arithmetic is about ten times quicker."""

from contextlib import AbstractContextManager
from typing import Any, TypeAlias

import gmpy2
from mpmath import mp

Mpfr: TypeAlias = Any


def mpfr_bits(bits: int) -> AbstractContextManager[Any]:
    """A context in which mpfr arithmetic carries `bits` bits."""
    context: AbstractContextManager[Any] = gmpy2.context(precision=bits)
    return context


def to_mpfr(value: Any) -> Mpfr:
    """Round an mpf, an integer or a fraction to the current mpfr precision."""
    if not hasattr(value, "_mpf_"):
        return gmpy2.mpfr(value)
    if not mp.isfinite(value):
        return gmpy2.mpfr(float(value))
    negative, mantissa, exponent, _ = value._mpf_
    signed = gmpy2.mpfr(-mantissa if negative else mantissa)
    return gmpy2.mul_2exp(signed, exponent) if exponent >= 0 else gmpy2.div_2exp(signed, -exponent)


def to_mpf(value: Mpfr) -> Any:
    """Round an mpfr to the current mpmath precision."""
    if not gmpy2.is_finite(value):
        return mp.mpf(float(value))
    mantissa, exponent = value.as_mantissa_exp()
    return mp.mpf((mantissa, int(exponent)))
