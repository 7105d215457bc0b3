"""Witnesses of the series in beta (3.2 to 3.20), from the same series of the integral law."""

from mpmath import mp, mpf

from oracle.audit.arutyunyan.collocation import Stresses
from oracle.audit.arutyunyan.postulates import final_creep
from oracle.audit.arutyunyan.samples import CHECK_CONCRETE, check_concrete, witness_of
from oracle.audit.arutyunyan.solutions import bar, relaxation, series
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.formulas.arutyunyan import series_equations as equations
from oracle.formulas.arutyunyan import series_terms as terms
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Ageing, Concrete, LinearAgeing
from oracle.formulas.arutyunyan.second_order import StrainAtLoading
from oracle.numerics.precision import Real


@witness_of(equations.series_stress)
def _sum(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """The integral law 1.9, expanded in beta and solved by collocation, order by order."""
    solution = series(n, strain, concrete)
    return sum(concrete.beta**order * solution(t, order) for order in range(n + 1))


@check("arutyunyan/3.2")
def _truncation(evidence: Evidence) -> None:
    """The error of the sum is measured against the unexpanded law."""
    c, strain = check_concrete(A1="4.82e-5", beta="0.002"), Strain(mpf(28), mpf("5e-4"))
    material = {name: getattr(c, name) for name in ("E0", "C0", "gamma", "A1", "beta")}
    for n in range(4):
        evidence.error(
            f"sigma for n = {n} at t = 90, relaxing from 100 at age 28, with {CHECK_CONCRETE}, "
            "A1 = 4.82e-5, beta = 0.002",
            equations.series_stress(t=mpf(90), n=n, **vars(strain), **material),
            bar(strain, c)(90),
        )


@witness_of(equations.series_term)
@witness_of(equations.higher_term)
@witness_of(terms.higher_term_by_influence)
def _term(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """The term of this order in the collocation solution of 1.9, expanded in beta."""
    return series(n, strain, concrete)(t, n)


@witness_of(terms.higher_term_nested)
def _term_and_rate(t: Real, n: int, strain: Strain, concrete: Ageing) -> tuple[Real, Real]:
    """The term of this order, and its slope, in the collocation solution of 1.9."""
    solution = series(n, strain, concrete)
    return solution(t, n), solution(t, n, derivative=1)


@witness_of(equations.series_start)
def _start(strain: StrainAtLoading, concrete: Ageing) -> tuple[Real, Real]:
    """The value and slope at loading of the unexpanded solution of 1.9, which a0 has to carry."""
    stress = bar(strain, concrete)
    return stress(strain.tau1), stress(strain.tau1, derivative=1)


@check("arutyunyan/3.4", "arutyunyan/3.16")
def _higher_terms_start_at_rest(evidence: Evidence) -> None:
    """The higher terms of the collocation solution of 1.9 start with no value and no slope."""
    for tau1, eps0, beta in (("23", "4.3e-4", "0.007"), ("7.3", "-5.9e-4", "0.023")):
        strain = Strain(mpf(tau1), mpf(eps0), mpf(eps0) / 130)
        solution = series(2, strain, check_concrete(A1="4.82e-5", beta=beta))
        for n in (1, 2):
            for derivative, name in enumerate((f"a_{n}", f"a_{n}'")):
                evidence.agrees(
                    f"{name} at tau1 = {tau1}, eps0 = {eps0}, beta = {beta}",
                    0,
                    solution(strain.tau1, n, derivative),
                    scale=solution(strain.tau1 + 2, n, derivative),
                )


def _linear_relaxation(tau1: Real, concrete: Concrete) -> Stresses:
    return relaxation(tau1, mpf(100), concrete)


@witness_of(equations.load_and_damping)
def _load_and_damping(t: Real, strain: Strain, concrete: LinearAgeing) -> tuple[Real, Real]:
    """g by differentiating ε exp(γ t); v as the rate at which relaxation by 1.8 slows down."""
    load = mp.diff(lambda age: strain(age) * mp.exp(concrete.gamma * (age - t)), t)
    stress = _linear_relaxation(strain.tau1, concrete)
    return concrete.E0 * load, -stress(t, derivative=2) / stress(t, derivative=1)


@witness_of(equations.leading_term)
@witness_of(terms.leading_term_by_eta)
@witness_of(terms.leading_term_nested)
@witness_of(terms.leading_term_by_influence)
def _leading_term(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """The leading term of the collocation solution of 1.9, expanded in beta."""
    return series(1, strain, concrete)(t)


@witness_of(terms.leading_rate_by_eta)
@witness_of(terms.leading_rate)
def _leading_rate(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """The slope of the leading term of the collocation solution of 1.9, expanded in beta."""
    return series(1, strain, concrete)(t, derivative=1)


@witness_of(terms.decay_exponent)
def _decay_exponent(t: Real, tau1: Real, concrete: LinearAgeing) -> Real:
    """The logarithm of the fall in the rate of relaxation, by collocation of 1.8."""
    stress = _linear_relaxation(tau1, concrete)
    return mp.log(stress(tau1, derivative=1) / stress(t, derivative=1))


@witness_of(terms.explicit_exponent)
def _explicit_exponent(t: Real, tau1: Real, concrete: LinearAgeing) -> tuple[Real, ...]:
    """Quadrature and numerical differentiation of 3.8; r and p from η' at two ages."""

    def slope(age: Real) -> Real:
        return concrete.gamma * (1 + final_creep(concrete, age) * concrete.E0)

    r = 2 * slope(2 * t) - slope(t)
    return mp.quad(slope, [tau1, t]), slope(t), mp.diff(slope, t), r, (slope(t) - r) * t


@witness_of(equations.higher_load)
def _higher_load(t: Real, n: int, strain: Strain, concrete: Ageing) -> Real:
    """The left side of 3.14, from the slope and curvature of the collocation solution of 1.9."""
    solution = series(n, strain, concrete)
    damping = concrete.gamma * (1 + concrete.E0 * final_creep(concrete, t))
    return solution(t, n, derivative=2) + damping * solution(t, n, derivative=1)


@witness_of(terms.first_correction_rate)
def _first_correction_rate(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """The slope of the first-order term of the collocation solution of 1.9."""
    return series(1, strain, concrete)(t, 1, derivative=1)


@witness_of(terms.first_correction)
def _first_correction(t: Real, strain: Strain, concrete: Ageing) -> Real:
    """The first-order term of the collocation solution of 1.9."""
    return series(1, strain, concrete)(t, 1)
