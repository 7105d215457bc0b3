"""The whole sum of equation 2.5 for a rectangle and any real m.

Below w = 1 the sum is a hypergeometric series. Above it fibres are in tension and, unless m is
odd, the series diverges, so F is continued by the odd law |σ|^(m-1) σ. With θ = d/dx, x = ln w:

    θ (θ + 2) f = w² (θ + 1 - m) (θ + 2 - m) f,        (μ θ + μ + 2) F = (μ + 2) f,

where f, the F of μ = 0, is a Gauss function of w² on one side of w = 1 and of 1/w² on the other.
These recurrences give the Taylor series of 1/F on panels that shrink towards the weak singularity
at w = 1. Each series is summed until its terms fall below the working precision.
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache

import gmpy2
from mpmath import mp, mpf

from oracle.errors import SolverError, require
from oracle.formulas.vorobyev.growth import Growth, PolynomialGrowth, polynomial, series_terms
from oracle.numerics.mpfr import mpfr_bits, to_mpf, to_mpfr
from oracle.numerics.power_series import Series, evaluate, product_term
from oracle.numerics.precision import Real

GUARD_BITS = 40
LARGEST_POLYNOMIAL = 21
LARGEST_LOG_SPEED = 1000


def whole_growth(m: Real, mu: Real, w0: Real) -> Growth:
    """The growth from w0 with every term of 2.5."""
    if m % 2 == 1 and m <= LARGEST_POLYNOMIAL:
        return PolynomialGrowth(series_terms(m, mu, int(m + 1) // 2), w0)
    require(mu == 0 or mu >= mpf(1) / 50, "mu must be 0 or at least 0.02 for this m")
    require(m * mp.ln(1 + w0) <= LARGEST_LOG_SPEED, "m is too large for this deflection")
    return _PanelGrowth(_table(m, mu, mp.prec), w0)


@dataclass(frozen=True)
class _Panel:
    """Series in (x - centre) / radius: F, and the integral of 1/F from the left end."""

    centre: Real
    radius: Real
    speed: Series
    integral: Series
    area: Real

    def value(self, series: Series, x: Real) -> Real:
        with mpfr_bits(mp.prec + GUARD_BITS):
            return to_mpf(evaluate(series, to_mpfr((x - self.centre) / self.radius)))


class _Table:
    """Panels from `edges[0]` upwards, made on demand. Below them F is its series in w²."""

    def __init__(self, m: Real, mu: Real) -> None:
        self.m, self.mu = m, mu
        self.near_terms = series_terms(m, mu, mp.prec // 2 + 10)
        inverse = [mpf(1)]
        for n in range(1, len(self.near_terms)):
            inverse.append(-mp.fdot(self.near_terms[1 : n + 1], inverse[::-1]))
        self.near_integral = [0, *(c / (2 * n) for n, c in enumerate(inverse) if n)]
        self.edges = [-mp.ceil(mp.ln(m + 2))]
        self.panels: list[_Panel] = []
        self.last_speed = polynomial(self.near_terms, mp.exp(2 * self.edges[0]))
        # Within this distance of w = 1 the singular part of F is below the precision.
        self._gap = min(mp.eps ** (1 / (m + mpf(3) / 2)), 1 / m) / 2

    def extend(self) -> None:
        left = self.edges[-1]
        steepness = 1 + self.m / (1 + mp.exp(-left))
        radius = min(4 / steepness, 3 * self.mu or 3)
        if left >= 0:
            radius = min(radius, left / 2 or self._gap / 2)
        else:
            radius = min(radius, -left / (2 if -left <= self._gap else 4))
        for _ in range(30):
            if panel := self._panel(left + radius, radius):
                self.panels.append(panel)
                self.edges.append(left + 2 * radius)
                self.last_speed = panel.value(panel.speed, self.edges[-1])
                return
            radius /= 2
        raise SolverError("the series of the Galerkin integral does not converge")

    def _gauss_function(self, x: Real) -> tuple[Real, Real]:
        """f and df/dx."""
        m, z = self.m, mp.exp(-2 * abs(x))
        a, b, c = (1 - m) / 2, 1 - m / 2, mpf(2)
        if x > 0:
            b, c = -(1 + m) / 2, mpf(1) / 2
        value = mp.hyp2f1(a, b, c, z)
        slope = 2 * z * a * b / c * mp.hyp2f1(a + 1, b + 1, c + 1, z)
        if x < 0:
            return value, slope
        scale = mp.gammaprod([m / 2], [(m + 3) / 2]) / mp.sqrt(mp.pi) * mp.exp((m - 1) * x)
        return scale * value, scale * ((m - 1) * value - slope)

    def _panel(self, centre: Real, radius: Real) -> _Panel | None:
        tolerance, most = to_mpfr(mp.eps), mp.prec + 30
        # The recurrence divides by 1 - w², so close to w = 1 it needs more bits.
        bits = mp.prec + GUARD_BITS + max(0, -mp.mag(centre))
        with mp.workprec(bits), mpfr_bits(bits):
            value, slope = map(to_mpfr, self._gauss_function(centre))
            m, mu, r = to_mpfr(self.m), to_mpfr(self.mu), to_mpfr(radius)
            f, square, lower = [value, slope * r], [gmpy2.exp(2 * to_mpfr(centre))], []
            speed, free = [value], [gmpy2.exp(-r * (1 + 2 / mu)) if mu else 0 * r]
            for n in range(most):
                square.append(square[n] * 2 * r / (n + 1))
                lower.append(
                    (3 - 2 * m) * r * (n + 1) * f[n + 1] + (1 - m) * (2 - m) * r * r * f[n]
                )
                second = (product_term(square, lower, n) - 2 * r * (n + 1) * f[n + 1]) / (
                    1 - square[0]
                )
                lower[n] += second
                f.append(second / ((n + 1) * (n + 2)))
                rate = r * (1 + 2 / mu) / (n + 1) if mu else 0
                speed.append(rate * (f[n] - speed[n]) if mu else f[n + 1])
                free.append(-rate * free[n])
                if _has_converged(speed, tolerance) and _has_converged(free, tolerance):
                    break
            else:
                return None
            jump = to_mpfr(self.last_speed) - evaluate(speed, -1)
            speed = [a + jump * b for a, b in zip(speed, free, strict=True)]
            pace, rest = [1 / speed[0]], speed[1:]
            while not _has_converged(pace, tolerance):
                if len(pace) > most:
                    return None
                pace.append(-product_term(rest, pace, len(pace) - 1) / speed[0])
            integral = [0 * r, *(c * r / (n + 1) for n, c in enumerate(pace))]
            integral[0] = -evaluate(integral, -1)
            return _Panel(centre, radius, speed, integral, to_mpf(sum(integral)))


def _has_converged(series: Series, tolerance: Real) -> bool:
    return len(series) > 5 and all(abs(c) <= tolerance * abs(series[0]) for c in series[-3:])


@lru_cache(maxsize=64)
def _table(m: Real, mu: Real, _bits: int) -> _Table:
    return _Table(m, mu)


class _PanelGrowth:
    """Times are summed outwards from the starting panel, so that they never cancel."""

    def __init__(self, table: _Table, w0: Real) -> None:
        self._table, self.start = table, mp.ln(w0)
        while table.edges[-1] <= self.start:
            table.extend()
        first = self._index(self.start)
        self._at_edge = {max(first, 0): -self._within(first, self.start)}
        for i in range(first - 1, -1, -1):
            self._at_edge[i] = self._at_edge[i + 1] - table.panels[i].area
        last = max(first, 0)
        while not self._is_asymptotic(last):
            if last == len(table.panels):
                table.extend()
            self._at_edge[last + 1] = self._at_edge[last] + table.panels[last].area
            last += 1
        self._end, self._tail = table.edges[last], self._tail_from(last)
        self._total = self._at_edge[last] + self._tail

    def _tail_from(self, edge: int) -> Real:
        """The rest of the integral, were F a pure power of w from this edge on."""
        panel, x = self._table.panels[edge - 1], self._table.edges[edge]
        return 1 / ((self._table.m - 1) * panel.value(panel.speed, x))

    def _is_asymptotic(self, edge: int) -> bool:
        x = self._table.edges[edge]
        if not edge or x <= self.start:
            return False
        doubt = self._table.m**2 * self._tail_from(edge) * mp.exp(-2 * x)
        return bool(doubt <= mp.eps * self._at_edge[edge])

    def _index(self, x: Real) -> int:
        return bisect_right(self._table.edges, x) - 1

    def _within(self, index: int, x: Real) -> Real:
        """The integral of 1/F from the left end of a panel, or from the first edge."""
        table = self._table
        if index >= 0:
            return table.panels[index].value(table.panels[index].integral, x)
        here, edge = (
            y + polynomial(table.near_integral, mp.exp(2 * y)) for y in (x, table.edges[0])
        )
        return here - edge

    def speed(self, x: Real) -> Real:
        table, index = self._table, self._index(x)
        if x >= self._end:
            return mp.exp((table.m - 1) * (x - self._end)) / ((table.m - 1) * self._tail)
        if index < 0:
            return polynomial(table.near_terms, mp.exp(2 * x))
        return table.panels[index].value(table.panels[index].speed, x)

    def elapsed(self, x: Real) -> Real:
        if x >= self._end:
            return self._total - self._tail * mp.exp((1 - self._table.m) * (x - self._end))
        index = self._index(x)
        return self._at_edge[max(index, 0)] + self._within(index, x)

    def total(self) -> Real:
        return self._total
