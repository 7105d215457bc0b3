"""The terms of the series in beta at an age t >= tau1 > 0, from the paper's integrals."""

from collections.abc import Callable

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import remembered, spread
from oracle.formulas.arutyunyan.flow import Flow
from oracle.formulas.arutyunyan.histories import Strain, Stress, hereditary_integral
from oracle.formulas.arutyunyan.material import Ageing, Concrete, LinearAgeing
from oracle.formulas.arutyunyan.series_equations import require_order
from oracle.formulas.arutyunyan.series_integrals import Integrals
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real
from oracle.numerics.taylor_flow import Term


@remembered
def _leading(equation: Callable[[Integrals], Term], strain: Strain, concrete: Concrete) -> Flow:
    integrals = Integrals(strain, concrete)
    return integrals.flow.giving(equation(integrals))


@remembered
def _higher(n: int, swapped: bool, strain: Strain, concrete: Concrete) -> Flow:
    require_order(n, 1)
    integrals = Integrals(strain, concrete, n)
    results = integrals.higher(n, integrals.swapped if swapped else integrals.nested)
    return integrals.flow.giving(*results)


@formula("arutyunyan/3.7", gives="da0", axis="t")
@spread
def leading_rate_by_eta(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.7: the rate of the leading term."""
    return _leading(Integrals.equation_3_7, strain, concrete)(t)[0]


@formula("arutyunyan/3.8", gives="eta", axis="t")
@spread
def decay_exponent(t: Real, tau1: Real, concrete: LinearAgeing) -> Real:
    """3.8: the exponent η, by quadrature."""
    return concrete.gamma * hereditary_integral(
        lambda tau: 1 + concrete.phi(tau) * concrete.E0, t, Stress(tau1, 0), concrete
    )


@formula("arutyunyan/3.9", gives="a0", axis="t")
@spread
def leading_term_by_eta(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.9: the leading term."""
    return _leading(Integrals.equation_3_9, strain, concrete)(t)[0]


@formula("arutyunyan/3.10", gives=("eta", "deta", "d2eta", "r", "p"), axis="t")
@spread
def explicit_exponent(t: Real, tau1: Real, concrete: LinearAgeing) -> tuple[Real, ...]:
    """3.10: η and its derivatives in closed form, and the constants r and p."""
    require(tau1 > 0, "tau1 must be > 0")
    concrete.require_ages(tau1, t)
    r, p = concrete.a, concrete.p
    return r * (t - tau1) + p * mp.log(t / tau1), r + p / t, -p / t**2, r, p


@formula("arutyunyan/3.11", gives="a0", axis="t")
@spread
def leading_term_nested(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.11: the leading term, as double integrals."""
    return _leading(Integrals.equation_3_11, strain, concrete)(t)[0]


@formula("arutyunyan/3.12", gives="a0", axis="t")
@spread
def leading_term_by_influence(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.12: the leading term, as single integrals with Φ."""
    return _leading(Integrals.equation_3_12, strain, concrete)(t)[0]


@formula("arutyunyan/3.13", gives="da0", axis="t")
@spread
def leading_rate(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.13: the rate of the leading term."""
    return _leading(Integrals.equation_3_13, strain, concrete)(t)[0]


def _printed_3_13(integrals: Integrals) -> Term:
    return integrals.equation_3_13(printed=True)


@leading_rate.as_printed
@spread
def _leading_rate_as_printed(t: Real, strain: Strain, concrete: Ageing) -> Real:
    return _leading(_printed_3_13, strain, concrete)(t)[0]


@formula("arutyunyan/3.17", gives=("a_n", "da_n"), axis="t")
@spread
def higher_term_nested(t: Real, n: int, strain: Strain, concrete: Ageing) -> tuple[Real, ...]:
    """3.17: the coefficient of beta^n and its rate, for n >= 1."""
    return _higher(n, False, strain, concrete)(t)[1:]


@formula("arutyunyan/3.18", gives="a_n", axis="t")
@spread
def higher_term_by_influence(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """3.18: the coefficient of beta^n, for n >= 1, as single integrals with Φ."""
    return _higher(n, True, strain, concrete)(t)[1]


@formula("arutyunyan/3.19", gives="da1", axis="t")
@spread
def first_correction_rate(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.19: the rate of the coefficient of beta."""
    return _higher(1, False, strain, concrete)(t)[2]


@first_correction_rate.as_printed
@spread
def _first_correction_rate_as_printed(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """The text divides by r^p in place of t^p."""
    return _higher(1, False, strain, concrete)(t)[2] * (t / concrete.a) ** concrete.p


@formula("arutyunyan/3.20", gives="a1", axis="t")
@spread
def first_correction(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """3.20: the coefficient of beta."""
    return _higher(1, True, strain, concrete)(t)[1]
