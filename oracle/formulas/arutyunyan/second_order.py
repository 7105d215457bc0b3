"""The second-order equations of ageing concrete, solved for the stress under a strain history.

Each is written as its σ'' and integrated from the initial conditions 2.5. The law f = σ + beta σ²
is mirrored for a negative stress.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, cast

from oracle.formulas.arutyunyan.arguments import remembered, spread
from oracle.formulas.arutyunyan.flow import Flow
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Ageing, Concrete, Stiffening
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real
from oracle.numerics.taylor_flow import Term

StrainAtLoading = Annotated[Strain, "tau1 eps0 eps_rate"]


@dataclass(frozen=True)
class _Terms:
    sigma: Term
    dsigma: Term
    E: Term
    dE: Term
    phi: Term
    #: ε'' + γ ε'
    drive: Term
    gamma: Real
    beta: Real


def initial_state(strain: Strain, concrete: Concrete) -> tuple[Real, Real]:
    """Give σ and σ' just after loading."""
    concrete.require_ages(strain.tau1, strain.tau1)
    modulus = concrete.E(strain.tau1)
    creep = concrete.gamma * concrete.phi(strain.tau1) * concrete.F(strain.eps0 * modulus)
    return modulus * strain.eps0, strain.eps_rate * modulus - modulus * creep


@remembered
def _solve(equation: Callable[[_Terms], Term], strain: Strain, concrete: Concrete) -> Flow:
    flow = Flow(strain.tau1)
    sigma, dsigma = map(flow.unknown, initial_state(strain, concrete))
    deficit = flow.power_exp(0, -concrete.E_rate) * (concrete.E0 * concrete.E_drop)
    terms = _Terms(
        sigma,
        dsigma,
        E=concrete.E0 - deficit,
        dE=deficit * concrete.E_rate,
        phi=concrete.phi(flow.t),
        drive=strain.eps_accel + concrete.gamma * strain.rate(flow.t),
        gamma=concrete.gamma,
        beta=concrete.on_side_of(strain.direction).beta,
    )
    sigma.rate, dsigma.rate = dsigma, equation(terms)
    return flow.giving(sigma, one_sign=bool(concrete.beta))


def _general(s: _Terms, ageing: Term) -> Term:
    creep = s.gamma * s.E * s.phi * (1 + 2 * s.beta * s.sigma)
    return cast(Term, s.E * s.drive - s.dsigma * (s.gamma - ageing) - creep * s.dsigma)


def _equation_2_4(s: _Terms) -> Term:
    return _general(s, s.dE / s.E)


def _printed_2_4(s: _Terms) -> Term:
    return _general(s, s.dE / (s.E * s.E))


def _equation_2_6(s: _Terms) -> Term:
    creep = s.gamma * s.E * s.phi * (1 + 2 * s.beta * s.sigma)
    return cast(Term, s.E * s.drive - s.gamma * s.dsigma - creep * s.dsigma)


def _equation_2_15(s: _Terms) -> Term:
    linear = s.gamma * (1 + s.E * s.phi) - s.dE / s.E
    quadratic = 2 * s.beta * s.gamma * s.E * s.phi
    return cast(Term, s.E * s.drive - s.dsigma * linear - quadratic * s.sigma * s.dsigma)


def _printed_2_15(s: _Terms) -> Term:
    linear = s.gamma * (1 + s.E * s.phi) - s.dE / (s.E * s.E)
    quadratic = 2 * s.beta * s.gamma * s.phi
    return cast(Term, s.E * s.drive - s.dsigma * linear - quadratic * s.sigma * s.dsigma)


def _equation_2_16(s: _Terms) -> Term:
    linear = s.gamma * (1 + s.E * s.phi)
    quadratic = 2 * s.beta * s.gamma * s.E * s.phi
    return cast(Term, s.E * s.drive - s.dsigma * linear - quadratic * s.sigma * s.dsigma)


@formula("arutyunyan/2.4", gives="sigma", axis="t")
@spread
def general_stress(t: Real, strain: Strain, concrete: Stiffening) -> Real:
    """2.4: the stress at age t, with a changing modulus."""
    return _solve(_equation_2_4, strain, concrete)(t)[0]


@general_stress.as_printed
@spread
def _general_stress_as_printed(t: Real, strain: Strain, concrete: Stiffening) -> Real:
    return _solve(_printed_2_4, strain, concrete)(t)[0]


@formula("arutyunyan/2.5", gives=("sigma0", "dsigma0"))
@spread
def general_start(strain: StrainAtLoading, concrete: Stiffening) -> tuple[Real, Real]:
    """2.5: the stress and its rate just after loading."""
    return initial_state(strain, concrete)


@formula("arutyunyan/2.6", gives="sigma", axis="t")
@spread
def constant_modulus_stress(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """2.6: the stress at age t, with a constant modulus."""
    return _solve(_equation_2_6, strain, concrete)(t)[0]


@formula("arutyunyan/2.7", gives=("sigma0", "dsigma0"))
@spread
def constant_modulus_start(strain: StrainAtLoading, concrete: Ageing) -> tuple[Real, Real]:
    """2.7: the stress and its rate just after loading, with a constant modulus."""
    return initial_state(strain, concrete)


@formula("arutyunyan/2.15", gives="sigma", axis="t")
@spread
def quadratic_law_stress(t: Real, strain: Strain, concrete: Stiffening) -> Real:
    """2.15: the stress at age t for the law 2.14, with a changing modulus."""
    return _solve(_equation_2_15, strain, concrete)(t)[0]


@quadratic_law_stress.as_printed
@spread
def _quadratic_law_stress_as_printed(t: Real, strain: Strain, concrete: Stiffening) -> Real:
    return _solve(_printed_2_15, strain, concrete)(t)[0]


@formula("arutyunyan/2.16", gives="sigma", axis="t")
@spread
def ageing_stress(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """2.16: the stress at age t for the law 2.14, with a constant modulus."""
    return _solve(_equation_2_16, strain, concrete)(t)[0]


@formula("arutyunyan/3.1", gives="sigma", axis="t")
@spread
def basic_equation_stress(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.1, which is 2.16 with its right side written as a derivative."""
    return _solve(_equation_2_16, strain, concrete)(t)[0]
