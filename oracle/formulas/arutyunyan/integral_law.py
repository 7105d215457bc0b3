"""The integral law in its several forms, by quadrature over a stress history (1.6 to 2.3)."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.histories import Stress, hereditary_integral
from oracle.formulas.arutyunyan.material import Concrete, CreepOnly, Linear, Old, Stiffening
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def law_strain(t: Real, stress: Stress, concrete: Concrete) -> Real:
    """The right side that 1.7, 1.8, 1.9 and 1.21 have in common."""

    def integrand(tau: Real) -> Real:
        sigma = stress(tau)
        return sigma * concrete.compliance_slope(tau) + concrete.F(sigma) * concrete.C_slope(t, tau)

    past = hereditary_integral(integrand, t, stress, concrete)
    return stress(t) / concrete.E(t) - past


@formula("arutyunyan/1.6", gives="eps", axis="t")
@spread
def superposed_strain(t: Real, stress: Stress, concrete: Concrete) -> Real:
    """1.6: the strain at age t, as the response to the first step and to each later increment."""

    def integrand(tau: Real) -> Real:
        creep = concrete.C(t, tau) * concrete.F_slope(stress(tau))
        return (1 / concrete.E(tau) + creep) * stress.sigma_rate

    later = hereditary_integral(integrand, t, stress, concrete)
    first, tau1 = stress.sigma0, stress.tau1
    return first / concrete.E(tau1) + concrete.F(first) * concrete.C(t, tau1) + later


@formula("arutyunyan/1.7", gives="eps", axis="t")
@spread
def strain_by_parts(t: Real, stress: Stress, concrete: Concrete) -> Real:
    """1.7: the strain at age t, with no derivative of the stress."""
    return law_strain(t, stress, concrete)


@formula("arutyunyan/1.8", gives="eps", axis="t")
@spread
def linear_strain(t: Real, stress: Stress, concrete: Linear) -> Real:
    """1.8: the strain at age t of a bar whose stress has stayed below half the strength."""
    return law_strain(t, stress, concrete)


@formula("arutyunyan/1.9", gives="eps", axis="t")
@spread
def nonlinear_strain(t: Real, stress: Stress, concrete: Concrete) -> Real:
    """1.9: the strain at age t, with f continued below R/2 as in 1.3, and oddly."""
    return law_strain(t, stress, concrete)


@formula("arutyunyan/1.21", gives="eps_i", axis="t")
@spread
def strain_intensity_history(t: Real, stress: Stress, concrete: Concrete) -> Real:
    """1.21: the strain intensity at age t, for a stress intensity that stays >= 0."""
    intensity = law_strain(t, stress, concrete)
    require(min(stress.sigma0, stress(t)) >= 0, "sigma0 and sigma_rate must keep σ_i >= 0")
    return intensity


@formula("arutyunyan/2.2", gives="eps", axis="t")
@spread
def exponential_kernel_strain(t: Real, stress: Stress, concrete: Stiffening) -> Real:
    """2.2: the strain at age t, with ∂/∂τ acting on the whole of the product 2.1."""
    return law_strain(t, stress, concrete)


@formula("arutyunyan/2.3", gives="deps", axis="t")
@spread
def strain_rate(t: Real, stress: Stress, concrete: Stiffening) -> Real:
    """2.3: the strain rate at age t."""
    gamma = concrete.gamma

    def integrand(tau: Real) -> Real:
        weight = concrete.phi_slope(tau) + gamma * concrete.phi(tau)
        return concrete.F(stress(tau)) * weight * mp.exp(-gamma * (t - tau))

    past = hereditary_integral(integrand, t, stress, concrete)
    present = gamma * concrete.phi(t) * concrete.F(stress(t))
    return stress.sigma_rate / concrete.E(t) + present - gamma * past


@formula("arutyunyan/2.12", gives="eps", axis="t")
@spread
def steady_strain(t: Real, stress: Stress, concrete: Old) -> Real:
    """2.12: the strain of old concrete at age t when the elastic strain rate is dropped."""

    def integrand(tau: Real) -> Real:
        load = stress(tau) + concrete.C0 * concrete.E0 * concrete.F(stress(tau))
        return load * mp.exp(-concrete.gamma * (t - tau))

    return concrete.gamma / concrete.E0 * hereditary_integral(integrand, t, stress, concrete)


@formula("arutyunyan/2.13", gives="eps", axis="t")
@spread
def steady_creep_strain(t: Real, stress: Stress, concrete: CreepOnly) -> Real:
    """2.13: the strain of old concrete at age t when the elastic strain is dropped altogether."""

    def integrand(tau: Real) -> Real:
        return concrete.F(stress(tau)) * mp.exp(-concrete.gamma * (t - tau))

    return concrete.gamma * concrete.C0 * hereditary_integral(integrand, t, stress, concrete)
