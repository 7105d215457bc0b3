"""Reads the constants of a Riccati solution off the collocation solution of the integral law."""

from dataclasses import dataclass

from mpmath import mp, mpf

from oracle.audit.arutyunyan.collocation import Stresses
from oracle.formulas.arutyunyan.material import Concrete
from oracle.numerics.precision import Real
from oracle.numerics.roots import bracketed_root

#: Old concrete has no clock, so constants can be read off a solution that starts at any age.
ANY_AGE = 28


@dataclass(frozen=True)
class Observed:
    """The first of `stresses`, which start at the age tau1."""

    stresses: Stresses
    tau1: Real
    concrete: Concrete

    def _age(self, count: int) -> Real:
        c = self.concrete
        return self.tau1 + mpf(count) / (3 * c.gamma * (1 + c.E0 * c.C0))

    def rate_polynomial(self) -> list[Real]:
        """Fit σ' = c0 + c1 σ + c2 σ² at three ages."""
        ages = [self._age(count) for count in range(3)]
        powers = mp.matrix([[self.stresses(age) ** k for k in range(3)] for age in ages])
        return list(mp.lu_solve(powers, [self.stresses(age, derivative=1) for age in ages]))

    def resting_stresses(self) -> tuple[Real, Real]:
        """Give the stresses at which the rate vanishes, the larger first."""
        constant, linear, square = self.rate_polynomial()
        values = mp.eig(mp.matrix([[0, -constant / square], [1, -linear / square]]), right=False)
        return max(map(mp.re, values)), min(map(mp.re, values))

    def fraction(self, xi: Real) -> tuple[Real, Real, Real]:
        """Fit σ = xi (1 - upper e) / (1 - lower e), with e = exp(rate (t - tau1)).

        Give rate, upper and lower. The rate is that of small departures from the root xi.
        """
        _, linear, square = self.rate_polynomial()
        rate, ages = linear + 2 * square * xi, [self._age(1), self._age(2)]
        rows = mp.matrix([[xi, -self.stresses(age)] for age in ages])
        right = [(xi - self.stresses(age)) * mp.exp(rate * (self.tau1 - age)) for age in ages]
        upper, lower = mp.lu_solve(rows, right)
        return rate, upper, lower

    def age_at(self, sigma: Real) -> Real:
        start = self.stresses(self.tau1)
        end = next(
            self._age(count)
            for count in range(1, 300)
            if abs(self.stresses(self._age(count)) - start) > abs(sigma - start)
        )
        return bracketed_root(lambda age: self.stresses(age) - sigma, self.tau1, end)
