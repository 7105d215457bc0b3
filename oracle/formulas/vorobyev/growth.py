"""The law behind equations 2.5 to 2.11: d(ln w)/ds = F(w), with F(0) = 1.

w is the amplitude of the bending stress over the mean stress, and s is tau times a constant.
F is the sum in 2.5 divided by its first term. Everything here works in x = ln w.
"""

from collections.abc import Sequence
from typing import Protocol

from mpmath import mp, mpf

from oracle.errors import SolverError, require
from oracle.numerics.precision import Real


class Growth(Protocol):
    """The solution that leaves x = `start` at s = 0."""

    start: Real

    def speed(self, x: Real) -> Real:
        """F."""

    def elapsed(self, x: Real) -> Real:
        """The s at which x is reached."""

    def total(self) -> Real:
        """The s at which w becomes infinite, or infinity."""


def series_terms(m: Real, mu: Real, count: int) -> list[Real]:
    """The first coefficients of F in powers of w², for a rectangle: 1, A, ..."""
    terms, product = [], mpf(1)
    for n in range(1, 2 * count, 2):
        terms.append(product * (mu + 2) / (mu * n + 2))
        product *= (m - n) * (m - n - 1) / mpf((n + 1) * (n + 3))
    return terms


def require_rising(m: Real, count: int) -> None:
    """Refuse an m at which the sum, cut to `count` terms, turns negative."""
    gaps = {2: "1 and 2", 3: "1 and 2, or 3 and 4"}
    require(
        min(series_terms(m, mpf(1), count)) >= 0,
        f"m must not lie between {gaps[count]}: there {count} terms of the series turn negative",
    )


def polynomial(coefficients: Sequence[Real], z: Real) -> Real:
    return mp.polyval(coefficients, z, asc=True)


class PolynomialGrowth:
    """F is a polynomial in w² with no negative term, so partial fractions give s(x)."""

    def __init__(self, terms: Sequence[Real], w0: Real) -> None:
        self._terms = list(terms)
        while not self._terms[-1]:
            self._terms.pop()
        self.start = mp.ln(w0)
        # The logarithms cancel down to about 1 / F(w0), and more where two roots are close.
        self._digits = mp.dps + 15 + int(mp.log10(1 + abs(self.speed(self.start))))
        with mp.workdps(self._digits):
            self._z0 = mp.exp(2 * self.start)
            self._fractions = [
                (root, 1 / (2 * root * mp.polyval(self._terms, root, True, asc=True)[1]))
                for root in self._roots()
            ]

    def _roots(self) -> list[Real]:
        terms = self._terms
        if len(terms) <= 2:
            return [-1 / a for a in terms[1:]]
        if len(terms) == 3:
            radical = mp.sqrt(terms[1] ** 2 - 4 * terms[2])
            larger = -(terms[1] + (radical if terms[1] >= 0 else -radical)) / 2
            return [1 / larger, larger / terms[2]]
        return list(mp.polyroots(terms, maxsteps=500, extraprec=100, asc=True))

    def speed(self, x: Real) -> Real:
        return polynomial(self._terms, mp.exp(2 * x))

    def elapsed(self, x: Real) -> Real:
        with mp.workdps(self._digits):
            z = mp.exp(2 * x)
            logs = (c * mp.ln((z - root) / (self._z0 - root)) for root, c in self._fractions)
            return x - self.start + mp.re(mp.fsum(logs))

    def total(self) -> Real:
        if not self._fractions:
            return mp.inf
        with mp.workdps(self._digits):
            logs = (c * mp.ln(self._z0 - root) for root, c in self._fractions)
            return -self.start - mp.re(mp.fsum(logs))


def advance(growth: Growth, s: Real, tolerance: Real) -> Real:
    """The x reached at s, which must be less than the total: Newton's method, kept bracketed."""
    x, miss = growth.start, s
    if mp.isinf(s):
        return s
    low, high = (x, mp.inf) if s > 0 else (-mp.inf, x)
    for _ in range(10 * mp.prec):
        step = miss * growth.speed(x)
        if abs(step) <= tolerance * (1 + abs(x)) or abs(miss) <= 8 * mp.eps * abs(s):
            return x + step
        if high - low <= tolerance * (1 + abs(x)):
            return x
        longest = 2 + 4 * abs(x - growth.start)
        x += max(-longest, min(longest, step))
        if not low < x < high:
            x = (low + high) / 2
        miss = s - growth.elapsed(x)
        low, high = (x, high) if miss > 0 else (low, x)
    raise SolverError("the amplitude of the Galerkin approximation could not be found")
