"""The three-bar lattice of old concrete, with bars of area F, under the force P (4.18 to 4.27)."""

from dataclasses import dataclass

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.material import Concrete, Old
from oracle.formulas.arutyunyan.quadratics import integrate_towards, require_reached, roots
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real, short_text


@dataclass(frozen=True)
class Load:
    P: Real
    F: Real

    def __post_init__(self) -> None:
        require(self.F > 0, "F must be > 0")

    @property
    def start(self) -> Real:
        """σ1(τ1) of 4.22."""
        return 2 * self.P / (3 * self.F)


@formula("arutyunyan/4.18", gives="P")
def joint_force(sigma1: Real, sigma2: Real, F: Real) -> Real:
    """4.18: the force that the bar stresses balance."""
    require(F > 0, "F must be > 0")
    return F * (sigma1 + sigma2)


@formula("arutyunyan/4.19", gives=("eps1", "deps1"))
def middle_bar_strain(eps2: Real, deps2: Real) -> tuple[Real, Real]:
    """4.19: the middle bar's strain and its rate, from those of the side bars."""
    return 2 * eps2, 2 * deps2


@formula("arutyunyan/4.22", gives=("sigma1", "sigma2"))
@spread
def elastic_stresses(load: Load) -> tuple[Real, Real]:
    """4.22: the stresses at loading."""
    return load.start, load.P / (3 * load.F)


def _quadratic(load: Load, concrete: Concrete) -> tuple[Real, Real, Real]:
    """Give the coefficients of 4.25. For a negative P, the odd law turns the sign of b."""
    a, b, start = concrete.a, concrete.on_side_of(load.P).b, load.start
    concrete.require_rising(start)
    return b, -3 * (a + 2 * b * start), 3 * start * (a + 3 * b * start / 2)


def _limit(load: Load, concrete: Concrete) -> Real:
    return min(roots(*_quadratic(load, concrete)), key=abs) if concrete.b else load.start


@formula("arutyunyan/4.23", gives="t", axis="sigma1")
@spread
def lattice_time_integral(sigma1: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    """4.23, by quadrature: the age at which the middle bar's stress has reached sigma1."""
    square, linear, constant = _quadratic(load, concrete)
    limit = _limit(load, concrete)
    require_reached(sigma1, load.start, limit)
    if not (concrete.b and load.P):
        return tau1
    return tau1 + 3 * integrate_towards(
        lambda xi: 1 / (square * xi**2 + linear * xi + constant), load.start, sigma1, limit
    )


@lattice_time_integral.as_printed
@spread
def _lattice_time_as_printed(sigma1: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    square, linear, constant = _quadratic(load, concrete)
    require_reached(sigma1, load.start, _limit(load, concrete))

    def denominator(xi: Real) -> Real:
        return square * xi**2 + linear + constant

    require(
        denominator(load.start) * denominator(sigma1) > 0,
        f"the printed integrand has a pole before sigma1 = {short_text(sigma1)}",
    )
    return tau1 + 3 * mp.quad(lambda xi: 1 / denominator(xi), [load.start, sigma1])


@formula("arutyunyan/4.24", gives="t", axis="sigma1")
@spread
def lattice_time(sigma1: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    """4.24: the same age in closed form, for beta and C0 other than 0."""
    start, coefficients = load.start, _quadratic(load, concrete)
    xi1, xi2 = roots(*coefficients)
    require(load.P != 0, "P must not be 0")
    require_reached(sigma1, start, _limit(load, concrete))
    ratio = (start - xi2) * (sigma1 - xi1) / ((start - xi1) * (sigma1 - xi2))
    return tau1 + 3 * mp.log(ratio) / (coefficients[0] * (xi1 - xi2))


@formula("arutyunyan/4.25", gives=("xi1", "xi2"))
@spread
def lattice_roots(load: Load, concrete: Old) -> tuple[Real, Real]:
    """4.25: its roots xi1 > xi2, for beta and C0 other than 0."""
    return roots(*_quadratic(load, concrete))


def _solution(
    t: Real, tau1: Real, load: Load, concrete: Concrete, printed: bool = False
) -> tuple[Real, Real, Real, Real]:
    """Give x, beta1, beta2 and sigma1. The root that is the limit is taken as xi2."""
    concrete.require_ages(tau1, t)
    require(load.P != 0, "P must not be 0")
    coefficients = _quadratic(load, concrete)
    xi2, xi1 = sorted(roots(*coefficients), key=abs)
    x = -coefficients[0] * (xi1 - xi2) / 3 * (t - tau1)
    # 4.25 has the value -b σ1(τ1)²/2 at σ1(τ1), which gives σ1(τ1) - ξ2 without cancellation.
    ratio = -(load.start**2) / (2 * (load.start - xi1) ** 2)
    beta1, beta2 = ratio * xi1 / xi2, xi1 / xi2 if printed else ratio
    return x, beta1, beta2, xi2 * (1 - beta1 * mp.exp(x)) / (1 - beta2 * mp.exp(x))


@formula("arutyunyan/4.26", gives="sigma1", axis="t")
def lattice_stress(
    t: Real, tau1: Real, P: Real, F: Real, E0: Real, C0: Real, gamma: Real, beta: Real
) -> Real:
    """4.26 with the corrected 4.27, at an age t >= tau1, for P of either sign and beta = 0 too."""
    load, concrete = Load(P, F), Concrete(E0, C0, gamma, beta=beta)
    concrete.require_ages(tau1, t)
    return _solution(t, tau1, load, concrete)[-1] if concrete.b and P else load.start


@formula("arutyunyan/4.27", gives=("x", "beta1", "beta2", "sigma1"), axis="t")
@spread
def lattice_amplitudes(t: Real, tau1: Real, load: Load, concrete: Old) -> tuple[Real, ...]:
    """4.27, and the stress that 4.26 then gives, for P, beta and C0 other than 0."""
    return _solution(t, tau1, load, concrete)


@lattice_amplitudes.as_printed
@spread
def _lattice_amplitudes_as_printed(
    t: Real, tau1: Real, load: Load, concrete: Old
) -> tuple[Real, ...]:
    return _solution(t, tau1, load, concrete, printed=True)
