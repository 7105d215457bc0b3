"""The functions that the creep law is built from, and the strain under a constant stress."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.material import Concrete, Linear
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real, odd_power


@formula("arutyunyan/1.1", gives="delta", axis="t")
@spread
def compliance(t: Real, tau: Real, concrete: Linear) -> Real:
    """1.1: the strain at age t under a unit stress applied at age tau <= t."""
    concrete.require_ages(tau, t, "tau")
    return 1 / concrete.E(tau) + concrete.C(t, tau)


@formula("arutyunyan/1.2", gives="eps", axis="t")
@spread
def held_stress_strain(t: Real, tau1: Real, sigma0: Real, concrete: Concrete) -> Real:
    """1.2: the strain at age t under the stress sigma0, held since tau1 <= t."""
    concrete.require_ages(tau1, t)
    return sigma0 / concrete.E(tau1) + concrete.F(sigma0) * concrete.C(t, tau1)


@formula("arutyunyan/1.3", gives="F", axis="sigma")
def threshold_function(sigma: Real, beta: Real, R: Real) -> Real:
    """1.3, continued oddly, with f = σ + beta σ (σ - R/2) above half the strength R >= 0."""
    return Concrete(beta=beta, R=R).F(sigma)


@formula("arutyunyan/1.4", gives="f")
def threshold_value(R: Real) -> Real:
    """1.4: the value at which the nonlinear branch of 1.3 starts, for R > 0."""
    require(R > 0, "R must be > 0")
    return R / 2


@formula("arutyunyan/1.5", gives="eps")
def ageing_theory_strain(sigma: Real, E0: Real, m: Real, psi: Real) -> Real:
    """1.5: the strain of a power law m > 0, where the creep curve ψ(t) has the value psi."""
    require(E0 > 0, "E0 must be > 0")
    require(m > 0, "m must be > 0")
    return sigma / E0 + odd_power(sigma, m) * psi


@formula("arutyunyan/2.1", gives="C", axis="t")
def creep_measure(t: Real, tau: Real, C0: Real, A1: Real, gamma: Real) -> Real:
    """2.1: the creep strain at age t per unit stress applied at age tau <= t."""
    concrete = Concrete(C0=C0, gamma=gamma, A1=A1)
    concrete.require_ages(tau, t, "tau")
    return concrete.C(t, tau)


@formula("arutyunyan/2.14", gives="f", axis="sigma")
def stress_function(sigma: Real, beta: Real) -> Real:
    """2.14, continued oddly to negative stresses as the text after 1.9 prescribes."""
    return sigma + beta * sigma * abs(sigma)


@formula("arutyunyan/ageing-function", gives="phi", axis="t")
def ageing_function(t: Real, C0: Real, A1: Real) -> Real:
    """φ(t) of section 3, for an age t > 0."""
    require(t > 0, "t must be > 0")
    return Concrete(C0=C0, A1=A1).phi(t)


@formula("arutyunyan/phi", gives="Phi", axis="x")
def influence_function(x: Real, p: Real) -> Real:
    """Φ(x, p), which is the lower incomplete gamma function of 1 - p, for x >= 0 and p < 1."""
    require(x >= 0, "x must be >= 0")
    require(p < 1, "p must be < 1: the integral diverges at 0 otherwise")
    return mp.gammainc(1 - p, 0, x)
