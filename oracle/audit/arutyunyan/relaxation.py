"""Witnesses of the relaxation of old concrete (4.11 to 4.17)."""

from mpmath import mpf

from oracle.audit.arutyunyan.riccati import ANY_AGE, Observed
from oracle.audit.arutyunyan.samples import witness_of
from oracle.audit.arutyunyan.solutions import relaxation
from oracle.formulas.arutyunyan import first_order
from oracle.formulas.arutyunyan import relaxation as paper
from oracle.formulas.arutyunyan.material import Concrete, Old
from oracle.numerics.precision import Real

_REACHED = "53 -9.7 41"


def _observed(sigma0: Real, concrete: Concrete, tau1: Real = ANY_AGE) -> Observed:
    return Observed(relaxation(mpf(tau1), sigma0, concrete), mpf(tau1), concrete)


@witness_of(first_order.relaxing_stress)
@witness_of(paper.relaxed_stress)
def _stress(t: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """The integral law 1.9 at a constant strain, solved for the stress by collocation."""
    return relaxation(tau1, sigma0, concrete)(t)


@witness_of(paper.relaxation_constants, eps0="4.3e-4 5.9e-4 3.7e-4")
def _constants(eps0: Real, concrete: Old) -> tuple[Real, Real, Real]:
    """The rate of the collocation solution of 1.9, fitted by a quadratic in the stress."""
    observed = _observed(eps0 * concrete.E0, concrete)
    constant, linear, square = observed.rate_polynomial()
    return constant / concrete.gamma, -linear, -square


@witness_of(paper.relaxation_time_integral, sigma=_REACHED)
@witness_of(paper.relaxation_time, sigma=_REACHED)
def _age(sigma: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """The age at which the collocation solution of 1.9 passes this stress."""
    return _observed(sigma0, concrete, tau1).age_at(sigma)


@witness_of(paper.relaxation_roots)
def _roots(sigma0: Real, concrete: Old) -> tuple[Real, Real]:
    """The zeros of a quadratic in the stress, fitted to the rate of the solution of 1.9."""
    return _observed(sigma0, concrete).resting_stresses()


@witness_of(paper.relaxation_amplitudes)
def _amplitudes(sigma0: Real, concrete: Old) -> tuple[Real, Real]:
    """The form 4.16, fitted at two later ages to the collocation solution of 1.9."""
    observed = _observed(sigma0, concrete)
    return observed.fraction(observed.resting_stresses()[0])[1:]
