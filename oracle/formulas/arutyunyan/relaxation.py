"""Relaxation of old concrete from the stress sigma0 at age tau1 (4.10 to 4.17)."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.material import Concrete, Old
from oracle.formulas.arutyunyan.quadratics import integrate_towards, require_reached, roots
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


@formula("arutyunyan/4.10", gives="sigma0")
def stress_at_stretching(E0: Real, eps0: Real) -> Real:
    """4.10: the stress just after the strain eps0 is imposed, for E0 > 0."""
    require(E0 > 0, "E0 must be > 0")
    return E0 * eps0


@formula("arutyunyan/4.12", gives=("sigma0", "a", "b"))
@spread
def relaxation_constants(eps0: Real, concrete: Old) -> tuple[Real, Real, Real]:
    """4.12: the initial stress and the coefficients of 4.11."""
    return concrete.E0 * eps0, concrete.a, concrete.b


def _roots(sigma0: Real, concrete: Concrete) -> tuple[Real, Real]:
    """Give the roots of 4.15. For a negative sigma0, the odd law turns the sign of b."""
    concrete.require_rising(sigma0)
    return roots(concrete.on_side_of(sigma0).b, concrete.a, -concrete.gamma * sigma0)


def _limit(sigma0: Real, concrete: Concrete) -> Real:
    if not concrete.b:
        return concrete.gamma * sigma0 / concrete.a
    return min(_roots(sigma0, concrete), key=abs)


@formula("arutyunyan/4.13", gives="t", axis="sigma")
@spread
def relaxation_time_integral(sigma: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """4.13, by quadrature: the age at which the stress has fallen to sigma."""
    limit = _limit(sigma0, concrete)
    require_reached(sigma, sigma0, limit)
    if sigma == sigma0:
        return tau1
    ratio, beta = concrete.E0 * concrete.C0, concrete.on_side_of(sigma0).beta

    def integrand(xi: Real) -> Real:
        return 1 / (ratio * beta * xi**2 + (1 + ratio) * xi - sigma0)

    return tau1 - integrate_towards(integrand, sigma0, sigma, limit) / concrete.gamma


def _elapsed(sigma: Real, sigma0: Real, concrete: Concrete) -> Real:
    require_reached(sigma, sigma0, _limit(sigma0, concrete))
    if sigma == sigma0:
        return mp.zero
    if not concrete.b:
        limit = _limit(sigma0, concrete)
        return mp.log((sigma0 - limit) / (sigma - limit)) / concrete.a
    xi1, xi2 = _roots(sigma0, concrete)
    ratio = (sigma0 - xi1) * (sigma - xi2) / ((sigma - xi1) * (sigma0 - xi2))
    return mp.log(ratio) / (concrete.on_side_of(sigma0).b * (xi1 - xi2))


@formula("arutyunyan/4.14", gives="t", axis="sigma")
@spread
def relaxation_time(sigma: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """4.14: the same age in closed form, and its limit at beta = 0."""
    return tau1 + _elapsed(sigma, sigma0, concrete)


@relaxation_time.as_printed
@spread
def _relaxation_time_as_printed(sigma: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """The text's σ1 and σ2 are read as the roots ξ1 and ξ2."""
    return tau1 - _elapsed(sigma, sigma0, concrete)


@formula("arutyunyan/4.15", gives=("xi1", "xi2"))
@spread
def relaxation_roots(sigma0: Real, concrete: Old) -> tuple[Real, Real]:
    """4.15: its roots xi1 > xi2, for beta and C0 other than 0."""
    return _roots(sigma0, concrete)


def _alphas(sigma0: Real, xi1: Real, xi2: Real) -> tuple[Real, Real]:
    alpha2 = (sigma0 - xi1) / (sigma0 - xi2)
    return xi2 / xi1 * alpha2, alpha2


@formula("arutyunyan/4.16", gives="sigma", axis="t")
def relaxed_stress(
    t: Real, tau1: Real, sigma0: Real, E0: Real, C0: Real, gamma: Real, beta: Real
) -> Real:
    """4.16: the stress at an age t >= tau1, for sigma0 of either sign and 2 beta |sigma0| > -1."""
    concrete = Concrete(E0, C0, gamma, beta=beta)
    concrete.require_ages(tau1, t)
    if not (concrete.b and sigma0):
        limit = gamma * sigma0 / concrete.a
        return limit + (sigma0 - limit) * mp.exp(-concrete.a * (t - tau1))
    # The formula is symmetric in the roots. With the limit as xi1, the exponential always decays.
    xi1, xi2 = sorted(_roots(sigma0, concrete), key=abs)
    alpha1, alpha2 = _alphas(sigma0, xi1, xi2)
    fading = mp.exp(-concrete.on_side_of(sigma0).b * (xi1 - xi2) * (t - tau1))
    return xi1 * (1 - alpha1 * fading) / (1 - alpha2 * fading)


@formula("arutyunyan/4.17", gives=("alpha1", "alpha2"))
@spread
def relaxation_amplitudes(sigma0: Real, concrete: Old) -> tuple[Real, Real]:
    """4.17: the constants of 4.16, for sigma0, beta and C0 other than 0."""
    require(sigma0 != 0, "sigma0 must not be 0")
    return _alphas(sigma0, *_roots(sigma0, concrete))
