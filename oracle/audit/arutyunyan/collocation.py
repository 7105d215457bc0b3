"""Solves the integral law 1.9 for stresses, by collocation. No differential equation is used."""

from bisect import bisect_right
from collections.abc import Callable, Sequence

import numpy as np
from mpmath import mp, mpf

from oracle.audit.arutyunyan.postulates import final_creep, modulus
from oracle.errors import SolverError
from oracle.formulas.arutyunyan.material import Concrete
from oracle.numerics.mpfr import mpfr_bits, to_mpf, to_mpfr
from oracle.numerics.precision import Real, short_text
from oracle.numerics.spectral_panel import Vector, lobatto_rule

#: Gives f for each of the unknown stresses.
Law = Callable[[list[Vector]], list[Vector]]
#: Is given a panel's ages and moduli. It returns the function that gives the stresses from the
#: integrals of 1.9, each of which is σ/E - ε.
Loading = Callable[[Sequence[Real], Vector], Callable[[list[Vector]], list[Vector]]]


def vector(function: Callable[[Real], Real], ages: Sequence[Real]) -> Vector:
    return np.array([to_mpfr(mpf(function(age))) for age in ages])


class Stresses:
    """`count` stresses from the age tau1 on, as polynomials on panels. They must be smooth."""

    def __init__(self, c: Concrete, tau1: Real, count: int, law: Law, loading: Loading) -> None:
        self._c, self._law, self._loading = c, law, loading
        self._digits, self._bits = mp.dps, mp.prec + 30
        self._rule = lobatto_rule(self._digits, self._bits)
        self._edges, self._width = [mpf(tau1)], mpf(tau1) / 4
        self._panels: list[list[Vector]] = []
        # ∂C/∂τ has a part that lasts and a part that fades as exp(-γ (t - τ)).
        self._lasting, self._fading = [0] * count, [0] * count

    def __call__(self, t: Real, index: int = 0, derivative: int = 0) -> Real:
        while t >= self._edges[-1]:
            with mp.workprec(self._bits), mpfr_bits(self._bits):
                self._advance()
        panel = bisect_right(self._edges, t) - 1
        start, end = self._edges[panel : panel + 2]

        def interpolant(age: Real) -> Real:
            with mpfr_bits(mp.prec + 30):
                place = to_mpfr((age - start) / (end - start))
                return to_mpf(self._rule.interpolate(self._panels[panel][index], place))

        return mp.diff(interpolant, t, derivative)

    def _advance(self) -> None:
        c, start = self._c, self._edges[-1]
        rate = c.gamma * (1 + c.E0 * final_creep(c, start))
        self._width = min(self._width * 2, 6 / rate)
        for _ in range(12):
            if self._solve_panel(start, self._width):
                return
            self._width *= mpf(0.6)
        raise SolverError(f"the integral law cannot be followed past the age {short_text(start)}")

    def _solve_panel(self, start: Real, width: Real) -> bool:
        c, rule = self._c, self._rule
        ages = [start + width * to_mpf(node) for node in rule.nodes]
        softening = vector(lambda age: mp.diff(lambda x: 1 / modulus(c, x), age), ages)
        ageing = vector(lambda age: mp.diff(lambda x: final_creep(c, x), age), ages)
        growth = vector(lambda age: mp.exp(c.gamma * (age - start)), ages)
        weight = (ageing + vector(lambda age: c.gamma * final_creep(c, age), ages)) * growth
        balance = self._loading(ages, vector(lambda age: modulus(c, age), ages))
        length, tolerance = to_mpfr(width), to_mpfr(mpf(10) ** -self._digits)

        stresses = balance(
            [a - b / growth for a, b in zip(self._lasting, self._fading, strict=True)]
        )
        for iteration in range(4 * self._digits):
            lasting, fading = [], []
            for i, (sigma, f) in enumerate(zip(stresses, self._law(stresses), strict=True)):
                lasts = rule.integral.dot(sigma * softening + f * ageing)
                lasting.append(self._lasting[i] + lasts * length)
                fading.append((self._fading[i] + rule.integral.dot(f * weight) * length) / growth)
            old, stresses = stresses, balance([a - b for a, b in zip(lasting, fading, strict=True)])
            allowed = [tolerance * max(abs(sigma)) for sigma in stresses]
            if iteration > 3 and any(
                rule.unresolved(sigma) > 100 * most
                for sigma, most in zip(stresses, allowed, strict=True)
            ):
                return False
            if all(
                max(abs(a - b)) <= most for a, b, most in zip(old, stresses, allowed, strict=True)
            ):
                self._edges.append(start + width)
                self._panels.append(stresses)
                self._lasting, self._fading = [v[-1] for v in lasting], [v[-1] for v in fading]
                return True
        return False
