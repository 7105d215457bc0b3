"""Truncated power series as lists of mpfr coefficients, lowest power first."""

from collections.abc import Callable, Sequence
from operator import mul

import gmpy2

from oracle.numerics.mpfr import Mpfr

Series = list[Mpfr]


def evaluate(series: Sequence[Mpfr], x: Mpfr) -> Mpfr:
    total = 0
    for coefficient in reversed(series):
        total = total * x + coefficient
    return total


def product_term(a: Series, b: Series, k: int) -> Mpfr:
    """The coefficient of x^k in a·b. `b` must reach that power; `a` may be shorter."""
    return sum(map(mul, a, b[k::-1]))


def square_term(a: Series, k: int) -> Mpfr:
    """The coefficient of x^k in a², from half of the products."""
    total = 2 * sum(map(mul, a[: (k + 1) // 2], a[k::-1]))
    return total if k % 2 else total + a[k // 2] ** 2


def reach(series: Series, tolerance: Mpfr) -> Mpfr:
    """How far from its centre the last terms of the series stay below `tolerance`.

    Three terms are looked at, because one or two can vanish by symmetry or by chance.
    """
    last = range(len(series) - 3, len(series))
    radii = [gmpy2.root(tolerance / abs(series[k]), k) for k in last if series[k]]
    return min(radii, default=gmpy2.inf())


def crossing(function: Callable[[Mpfr], Mpfr], low: Mpfr, high: Mpfr) -> Mpfr:
    """The zero of a smooth function that changes sign between `low` and `high` (Illinois rule)."""
    at_low, at_high = function(low), function(high)
    bits = gmpy2.get_context().precision
    for _ in range(4 * bits):
        if not at_high or at_high == at_low:
            break
        step = at_high * (high - low) / (at_high - at_low)
        value = function(high - step)
        if value * at_high < 0:
            low, at_low = high, at_high
        else:
            at_low /= 2
        high, at_high = high - step, value
        if abs(high - low) <= gmpy2.div_2exp(abs(high), bits - 4):
            break
    return high
