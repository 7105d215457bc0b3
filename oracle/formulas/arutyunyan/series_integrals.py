"""The integrals in which the paper gives the terms of the series in beta (3.7 to 3.20).

Φ enters only through differences, so here it is counted from infinity and not from zero. That is
the same function up to a constant, exists for every p, and does not cancel at large r t.
"""

from collections.abc import Callable
from functools import cached_property
from typing import cast

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.flow import Flow
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Concrete
from oracle.formulas.arutyunyan.series_equations import products
from oracle.numerics.precision import Real
from oracle.numerics.taylor_flow import Term


class Integrals:
    """The methods build the equations as functions of the age `x`, on one `flow`."""

    def __init__(self, strain: Strain, concrete: Concrete, order: int = 0) -> None:
        require(strain.tau1 > 0, "tau1 must be > 0")
        self.strain, self.concrete = strain, concrete
        self.flow = Flow(strain.tau1, 3 * order)
        self.integral = self.flow.integral
        self.x, self.tau1 = self.flow.t, strain.tau1
        self.E0, self.gamma, self.r, self.p = concrete.E0, concrete.gamma, concrete.a, concrete.p
        self.eps: Term = strain(self.x)
        self.inverse: Term = 1 / self.x
        self.phi = self.inverse * concrete.A1 + concrete.C0
        self.f0 = concrete.F(concrete.E0 * strain.eps0)

    # For any φ, through η.

    @cached_property
    def deta(self) -> Term:
        return cast(Term, (self.phi * self.E0 + 1) * self.gamma)

    @cached_property
    def _exp_eta(self) -> Term:
        growth = self.flow.unknown(1)
        growth.rate = growth * self.deta
        self.flow.watched.append(growth)
        return growth

    @cached_property
    def _braces(self) -> tuple[Real, Term, Term]:
        """The constant and the two integrals between the braces of 3.7."""
        phi1, eps1 = self.concrete.phi(self.tau1), self.strain.eps0
        deta1 = self.gamma * (1 + self.E0 * phi1)
        d2eta = self.inverse * self.inverse * (-self.gamma * self.E0 * self.concrete.A1)
        weighted = self.eps * self._exp_eta
        return (
            self.E0 * eps1 * (self.gamma - deta1) + self.gamma * self.E0 * phi1 * self.f0,
            self.integral(weighted * (self.deta * self.gamma - d2eta)),
            self.integral(weighted * self.deta * self.deta),
        )

    def equation_3_7(self) -> Term:
        constant, first, second = self._braces
        present = (self.eps * (self.gamma - self.deta) + self.strain.rate(self.x)) * self.E0
        return cast(Term, present - (first * self.E0 - second * self.E0 + constant) / self._exp_eta)

    def equation_3_9(self) -> Term:
        constant, first, second = self._braces
        fading: Term = 1 / self._exp_eta
        return cast(
            Term,
            (
                self.eps * self.E0
                + self.integral(self.eps * (self.gamma - self.deta)) * self.E0
                - self.integral(fading) * constant
                - self.integral(fading * first) * self.E0
                + self.integral(fading * second) * self.E0
            ),
        )

    # For φ = A1/x + C0, through r and p.

    @cached_property
    def growing(self) -> Term:
        return self.flow.power_exp(self.p, self.r)

    @cached_property
    def fading(self) -> Term:
        return self.flow.power_exp(-self.p, -self.r)

    def influence_at(self, x: Real) -> Real:
        """Φ(r x, p), up to a constant."""
        return -mp.gammainc(1 - self.p, self.r * x)

    @cached_property
    def influence(self) -> Term:
        """Φ(r x, p) / r^(1 - p)."""
        r, p = self.r, self.p
        function = self.flow.known(self.influence_at)
        function.rate = self.fading * (r * r**-p)
        return cast(Term, function / r ** (1 - p))

    @cached_property
    def _parts(self) -> tuple[Term, Real, Term]:
        """What 3.11 to 3.13 share: the first integrand, the braces and the inner integrands."""
        steady, tau1 = self.gamma * self.E0 * self.concrete.C0, self.tau1
        braces = self.gamma * (self.concrete.A1 / tau1 + self.concrete.C0) * self.f0
        braces -= self.strain.eps0 * (steady + self.p / tau1)
        decay = self.inverse * self.p + self.r
        weight = decay * decay - (decay * self.gamma + self.inverse * self.inverse * self.p)
        return self.eps * (self.inverse * self.p + steady), braces, self.eps * weight * self.growing

    def nested(self, integrand: Term) -> Term:
        """The double integral of 3.11 and 3.17."""
        return self.integral(self.fading * self.integral(integrand))

    def swapped(self, integrand: Term) -> Term:
        """The same with the order of integration changed, as in 3.12 and 3.18."""
        return self.influence * self.integral(integrand) - self.integral(integrand * self.influence)

    def _leading(self, transient: Term, double_integral: Callable[[Term], Term]) -> Term:
        direct, braces, inner = self._parts
        start = braces * mp.exp(self.r * self.tau1) * self.tau1**self.p
        return cast(
            Term,
            (self.eps - self.integral(direct) - transient * start + double_integral(inner))
            * self.E0,
        )

    def equation_3_11(self) -> Term:
        return self._leading(self.integral(self.fading), self.nested)

    def equation_3_12(self) -> Term:
        at_loading = self.influence_at(self.tau1) / self.r ** (1 - self.p)
        return self._leading(self.influence - at_loading, self.swapped)

    def equation_3_13(self, printed: bool = False) -> Term:
        direct, braces, inner = self._parts
        transient = self.flow.power_exp(0, -self.r) if printed else self.fading * self.tau1**self.p
        transient *= braces * mp.exp(self.r * self.tau1)
        past = self.fading * self.integral(inner)
        return cast(Term, (past - direct - transient + self.strain.rate(self.x)) * self.E0)

    def higher(self, n: int, double_integral: Callable[[Term], Term]) -> tuple[Term, Term, Term]:
        """Give a0, then an and an' from 3.17 or 3.18, built up order by order."""
        terms, rates = [self.equation_3_11()], [self.equation_3_13()]
        weight = self.growing * self.phi * (-2 * self.gamma * self.E0)
        for _ in range(n):
            integrand = weight * products(terms, rates, self.strain)
            terms.append(double_integral(integrand))
            rates.append(self.fading * self.integral(integrand))
        return terms[0], terms[-1], rates[-1]
