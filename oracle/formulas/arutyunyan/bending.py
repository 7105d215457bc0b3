"""Pure bending without elastic strain (4.1 to 4.9), for f(σ) = σ^m and so f*(ξ) = ξ^(1/m).

A section is `b` wide at the neutral axis and `h` deep in all.
"""

from typing import Literal

from mpmath import mp, mpf

from oracle.errors import require
from oracle.formulas.arutyunyan.material import Concrete
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real, odd_power

Section = Literal["rectangle", "ellipse", "diamond"]


def _inverse(value: Real, m: Real) -> Real:
    require(m > 0, "m must be > 0")
    return odd_power(value, mpf(1) / m)


def _require_creep(C0: Real, gamma: Real) -> None:
    require(C0 > 0, "C0 must be > 0")
    require(gamma > 0, "gamma must be > 0")


@formula("arutyunyan/4.1", gives=("eps", "deps"), axis="y")
def fibre_strain(y: Real, k: Real, dk: Real) -> tuple[Real, Real]:
    """4.1: the strain and its rate at the height y, from the curvature k and its rate dk."""
    return k * y, dk * y


@formula("arutyunyan/4.3", gives="k", axis="t")
def curvature(t: Real, tau1: Real, y: Real, sigma: Real, C0: Real, gamma: Real, m: Real) -> Real:
    """4.3, solved from k = 0 at tau1 <= t, when the fibre at y != 0 carries a constant stress."""
    _require_creep(C0, gamma)
    Concrete().require_ages(tau1, t)
    require(y != 0, "y must not be 0")
    require(m > 0, "m must be > 0")
    return -C0 * odd_power(sigma, m) / y * mp.expm1(-gamma * (t - tau1))


@formula("arutyunyan/4.4", gives="sigma", axis="y")
def fibre_stress(y: Real, k: Real, dk: Real, C0: Real, gamma: Real, m: Real) -> Real:
    """4.4: the stress at the height y, from the curvature k and its rate dk."""
    _require_creep(C0, gamma)
    return _inverse((dk * y + gamma * k * y) / (gamma * C0), m)


@formula("arutyunyan/4.5", gives="sigma", axis="y")
def factored_stress(y: Real, k: Real, dk: Real, C0: Real, gamma: Real, m: Real) -> Real:
    """4.5: the same stress, as a factor in time and a factor in y."""
    _require_creep(C0, gamma)
    return _inverse((dk + gamma * k) / (gamma * C0), m) * _inverse(y, m)


@formula("arutyunyan/4.6", gives="M")
def section_moment(sigma_max: Real, b: Real, h: Real, m: Real, section: Section) -> Real:
    """4.6: the moment of the stresses sigma_max (2y/h)^(1/m)."""
    return sigma_max * generalised_inertia(b, h, m, section) / _inverse(h / 2, m)


@formula("arutyunyan/4.7", gives="M")
def creep_moment(
    k: Real, dk: Real, C0: Real, gamma: Real, b: Real, h: Real, m: Real, section: Section
) -> Real:
    """4.7: the moment that goes with the curvature k and its rate dk."""
    _require_creep(C0, gamma)
    return _inverse((dk + gamma * k) / (gamma * C0), m) * generalised_inertia(b, h, m, section)


@formula("arutyunyan/4.8", gives="I_star")
def generalised_inertia(b: Real, h: Real, m: Real, section: Section) -> Real:
    """4.8, in closed form, for b, h, m > 0."""
    for name, value in (("b", b), ("h", h), ("m", m)):
        require(value > 0, f"{name} must be > 0")
    power = 2 + mpf(1) / m
    if section == "ellipse":
        shape = mp.beta(power / 2, mpf(3) / 2) / 2
    else:
        shape = 1 / power if section == "rectangle" else 1 / (power * (power + 1))
    return 2 * b * (mpf(h) / 2) ** power * shape


@formula("arutyunyan/4.9", gives="sigma", axis="y")
def bending_stress(y: Real, M: Real, b: Real, h: Real, m: Real, section: Section) -> Real:
    """4.9: the stress at the height |y| <= h/2 under the moment M."""
    inertia = generalised_inertia(b, h, m, section)
    require(abs(y) <= h / 2, "y must lie in the section, between -h/2 and h/2")
    return M * _inverse(y, m) / inertia
