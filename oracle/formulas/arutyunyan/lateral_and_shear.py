"""Lateral strain and shear (1.10 to 1.19). A shear stress is tau_xy at tau1, then a ramp."""

from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.histories import Stress, hereditary_integral
from oracle.formulas.arutyunyan.material import Concrete, Poisson
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def _require_ages(t: Real, tau1: Real, concrete: Concrete, nu: Poisson) -> None:
    concrete.require_ages(tau1, t)
    nu.require_age(tau1)


def _slope(coefficient: Real, tau: Real) -> Real:
    """The derivative of a Poisson's ratio whose ageing part is coefficient/τ."""
    return -coefficient / tau**2 if coefficient else 0


def _elastic_slope(tau: Real, concrete: Concrete, nu: Poisson) -> Real:
    """d(ν1/E)/dτ."""
    own = _slope(nu.nu1_age, tau) / concrete.E(tau)
    return own + nu.elastic(tau) * concrete.compliance_slope(tau)


def _creep_slope(t: Real, tau: Real, concrete: Concrete, nu: Poisson) -> Real:
    """∂(ν2 C)/∂τ."""
    own = _slope(nu.nu2_age, tau) * concrete.C(t, tau)
    return own + nu.creep(tau) * concrete.C_slope(t, tau)


def _shear_modulus(tau: Real, concrete: Concrete, nu: Poisson) -> Real:
    return concrete.E(tau) / (2 * (1 + nu.elastic(tau)))


def _omega(t: Real, tau: Real, concrete: Concrete, nu: Poisson) -> Real:
    return 2 * (1 + nu.creep(tau)) * concrete.C(t, tau)


@formula("arutyunyan/1.10", gives="eps_y", axis="t")
@spread
def held_lateral_strain(t: Real, tau1: Real, sigma0: Real, concrete: Concrete, nu: Poisson) -> Real:
    """1.10: the lateral strain at age t under the axial stress sigma0, held since tau1."""
    _require_ages(t, tau1, concrete, nu)
    creep = nu.creep(tau1) * concrete.F(sigma0) * concrete.C(t, tau1)
    return -(nu.elastic(tau1) * sigma0 / concrete.E(tau1) + creep)


def _lateral(t: Real, stress: Stress, concrete: Concrete, nu: Poisson, printed: bool) -> Real:
    _require_ages(t, stress.tau1, concrete, nu)

    def integrand(tau: Real) -> Real:
        elastic = concrete.compliance_slope(tau) if printed else _elastic_slope(tau, concrete, nu)
        return stress(tau) * elastic + concrete.F(stress(tau)) * _creep_slope(t, tau, concrete, nu)

    past = hereditary_integral(integrand, t, stress, concrete)
    return past - nu.elastic(t) / concrete.E(t) * stress(t)


@formula("arutyunyan/1.11", gives="eps_y", axis="t")
@spread
def lateral_strain(t: Real, stress: Stress, concrete: Concrete, nu: Poisson) -> Real:
    """1.11: the lateral strain at age t under a changing axial stress."""
    return _lateral(t, stress, concrete, nu, printed=False)


@lateral_strain.as_printed
@spread
def _lateral_strain_as_printed(t: Real, stress: Stress, concrete: Concrete, nu: Poisson) -> Real:
    return _lateral(t, stress, concrete, nu, printed=True)


def _held_shear(t: Real, tau1: Real, tau_xy: Real, concrete: Concrete, nu: Poisson) -> Real:
    _require_ages(t, tau1, concrete, nu)
    creep = concrete.F(tau_xy) * _omega(t, tau1, concrete, nu)
    return tau_xy / _shear_modulus(tau1, concrete, nu) + creep


@formula("arutyunyan/1.12", gives=("gamma_xy", "G"), axis="t")
@spread
def held_shear_and_modulus(
    t: Real, tau1: Real, tau_xy: Real, concrete: Concrete, nu: Poisson
) -> tuple[Real, Real]:
    """1.12: the shear strain under a stress held since tau1, and the shear modulus at age t."""
    return _held_shear(t, tau1, tau_xy, concrete, nu), _shear_modulus(t, concrete, nu)


@held_shear_and_modulus.as_printed
@spread
def _held_shear_and_modulus_as_printed(
    t: Real, tau1: Real, tau_xy: Real, concrete: Concrete, nu: Poisson
) -> tuple[Real, Real]:
    strain = _held_shear(t, tau1, tau_xy, concrete, nu)
    return strain, concrete.E(t) / (2 * (1 + nu.elastic(tau1)))


@formula("arutyunyan/1.13", gives="gamma_xy", axis="t")
@spread
def shear_strain(
    t: Real, tau1: Real, tau_xy: Real, tau_xy_rate: Real, concrete: Concrete, nu: Poisson
) -> Real:
    """1.13: the shear strain at age t under a changing shear stress, with ω from 1.19."""
    _require_ages(t, tau1, concrete, nu)
    stress = Stress(tau1, tau_xy, tau_xy_rate)

    def integrand(tau: Real) -> Real:
        elastic = 2 * (concrete.compliance_slope(tau) + _elastic_slope(tau, concrete, nu))
        creep = 2 * (concrete.C_slope(t, tau) + _creep_slope(t, tau, concrete, nu))
        return stress(tau) * elastic + concrete.F(stress(tau)) * creep

    past = hereditary_integral(integrand, t, stress, concrete)
    return stress(t) / _shear_modulus(t, concrete, nu) - past


@formula("arutyunyan/1.14", gives=("sigma_x", "sigma_y", "sigma_z"))
def principal_stresses(tau_xy: Real) -> tuple[Real, Real, Real]:
    """1.14: pure shear, seen along the diagonals of the element."""
    return tau_xy, -tau_xy, 0 * tau_xy


@formula("arutyunyan/1.15", gives="gamma_xy", axis="t")
@spread
def held_shear_strain(t: Real, tau1: Real, tau_xy: Real, concrete: Concrete, nu: Poisson) -> Real:
    """1.15: the shear strain at age t under a stress held since tau1."""
    return _held_shear(t, tau1, tau_xy, concrete, nu)


@formula("arutyunyan/1.16", gives="eps_x", axis="t")
@spread
def triaxial_strain(
    t: Real,
    tau1: Real,
    sigma_x: Real,
    sigma_y: Real,
    sigma_z: Real,
    concrete: Concrete,
    nu: Poisson,
) -> Real:
    """1.16: the strain along x at age t under three principal stresses held since tau1."""
    _require_ages(t, tau1, concrete, nu)
    f = concrete.F
    elastic = (sigma_x - (sigma_y + sigma_z) * nu.elastic(tau1)) / concrete.E(tau1)
    return elastic + (f(sigma_x) - (f(sigma_y) + f(sigma_z)) * nu.creep(tau1)) * concrete.C(t, tau1)


@formula("arutyunyan/1.17", gives="eps_x", axis="t")
@spread
def diagonal_strain(t: Real, tau1: Real, tau_xy: Real, concrete: Concrete, nu: Poisson) -> Real:
    """1.17: the stretch of the diagonal at age t under a shear stress held since tau1."""
    _require_ages(t, tau1, concrete, nu)
    creep = concrete.F(tau_xy) * concrete.C(t, tau1) * (1 + nu.creep(tau1))
    return tau_xy / (2 * _shear_modulus(tau1, concrete, nu)) + creep


@formula("arutyunyan/1.18", gives="eps_x")
def diagonal_from_shear(gamma_xy: Real) -> Real:
    """1.18: the stretch of the diagonal, for a small shear strain."""
    return gamma_xy / 2


@formula("arutyunyan/1.19", gives="omega", axis="t")
def shear_creep_measure(t: Real, tau: Real, C0: Real, A1: Real, gamma: Real, nu2: Real) -> Real:
    """1.19: the creep measure in shear at age t, for loading at age tau <= t."""
    concrete = Concrete(C0=C0, gamma=gamma, A1=A1)
    concrete.require_ages(tau, t, "tau")
    return _omega(t, tau, concrete, Poisson(nu2=nu2))
