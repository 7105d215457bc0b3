"""The series in beta for the stress under a strain history: its equations, solved numerically.

The initial rate of a0 holds the whole of f, as in 3.4. For a negative first stress the law 2.14
is mirrored, which turns the sign of each product of two terms. A term may change its sign.
"""

from collections.abc import Sequence

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import remembered, spread
from oracle.formulas.arutyunyan.flow import Flow
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Ageing, Concrete, LinearAgeing
from oracle.formulas.arutyunyan.second_order import StrainAtLoading, initial_state
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real
from oracle.numerics.taylor_flow import Term

MOST_ORDERS = 12


def require_order(n: int, least: int) -> None:
    require(least <= n <= MOST_ORDERS, f"n must be from {least} to {MOST_ORDERS}")


def products(terms: Sequence[Term], rates: Sequence[Term], strain: Strain) -> Real:
    """Give a0 a'(n-1) + ... + a(n-1) a0', from the n terms below the order n."""
    total = sum(term * rate for term, rate in zip(terms, reversed(rates), strict=True))
    return -total if strain.direction < 0 else total


@remembered
def _system(n: int, strain: Strain, concrete: Concrete) -> Flow:
    """Solve 3.3. The results are a0 to an, and last the right side of the equation for an."""
    flow, gamma, E0 = Flow(strain.tau1, 3 * n), concrete.gamma, concrete.E0
    start = initial_state(strain, concrete)
    phi = concrete.phi(flow.t)
    right = E0 * (strain.eps_accel + gamma * strain.rate(flow.t))
    terms: list[Term] = []
    rates: list[Term] = []
    for order in range(n + 1):
        if order:
            right = -2 * gamma * E0 * phi * products(terms, rates, strain)
        term, rate = map(flow.unknown, (0, 0) if order else start)
        term.rate, rate.rate = rate, right - rate * (gamma * (1 + E0 * phi))
        terms.append(term)
        rates.append(rate)
    flow.watched += terms
    return flow.giving(*terms, right)


@formula("arutyunyan/3.2", gives="sigma", axis="t")
@spread
def series_stress(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """3.2: the stress at age t, summed up to beta^n."""
    require_order(n, 0)
    terms = _system(n, strain, concrete)(t)[:-1]
    return sum(concrete.beta**order * term for order, term in enumerate(terms))


@formula("arutyunyan/3.3", gives="a_n", axis="t")
@spread
def series_term(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """3.3: the coefficient of beta^n at age t."""
    require_order(n, 0)
    return _system(n, strain, concrete)(t)[n]


@formula("arutyunyan/3.4", gives=("a0", "da0"))
@spread
def series_start(strain: StrainAtLoading, concrete: Ageing) -> tuple[Real, Real]:
    """3.4: the leading term and its rate just after loading."""
    return initial_state(strain, concrete)


@formula("arutyunyan/3.5", gives=("g", "v"), axis="t")
@spread
def load_and_damping(t: Real, strain: Strain, concrete: LinearAgeing) -> tuple[Real, Real]:
    """3.5: the two functions that 3.6 is written in."""
    concrete.require_ages(strain.tau1, t)
    load = concrete.E0 * (strain.rate(t) + concrete.gamma * strain(t))
    return load, concrete.gamma * (1 + concrete.E0 * concrete.phi(t))


@formula("arutyunyan/3.6", gives="a0", axis="t")
@spread
def leading_term(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.6: the leading term at age t."""
    return _system(0, strain, concrete)(t)[0]


@formula("arutyunyan/3.14", gives="a_n", axis="t")
@spread
def higher_term(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """3.14: the coefficient of beta^n at age t, for n >= 1."""
    require_order(n, 1)
    return _system(n, strain, concrete)(t)[n]


@formula("arutyunyan/3.15", gives="g_n", axis="t")
@spread
def higher_load(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """3.15: the right side of 3.14 at age t, for n >= 1."""
    require_order(n, 1)
    return _system(n, strain, concrete)(t)[-1]
