"""The bilinear law and its resultants, on first loading. Compression is positive."""

from mpmath import mp, mpf

from oracle.errors import require
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def _require_ratios(a: Real, b: Real) -> None:
    require(a > 0, "a must be > 0")
    require(0 <= b <= 1, "b must be between 0 and 1")


@formula("feodosyev/material-ratios", gives=("a", "b"))
def material_ratios(E: Real, D: Real, sigma_T: Real) -> tuple[Real, Real]:
    """The yield strain and the ratio of the slopes, for 0 <= D <= E."""
    require(E > 0 and sigma_T > 0, "E and sigma_T must be > 0")
    require(0 <= D <= E, "D must be between 0 and E")
    return sigma_T / E, D / E


@formula("feodosyev/bilinear-law", gives="sigma", axis="epsilon")
def stress(epsilon: Real, E: Real, D: Real, sigma_T: Real) -> Real:
    """The two straight lines, mirrored in tension."""
    a, _ = material_ratios(E, D, sigma_T)
    if abs(epsilon) <= a:
        return E * epsilon
    return mp.sign(epsilon) * (sigma_T + D * (abs(epsilon) - a))


@formula("feodosyev/bilinear-law-dimensionless", gives="sigma_over_E", axis="epsilon")
def scaled_stress(epsilon: Real, a: Real, b: Real) -> Real:
    """The same law in a and b."""
    _require_ratios(a, b)
    return epsilon if abs(epsilon) <= a else mp.sign(epsilon) * a * (1 - b) + b * epsilon


def _resultants(epsilon: Real, h_kappa: Real, a: Real, b: Real) -> tuple[Real, Real]:
    """∫ σ/E dη and ∫ η σ/E dη: the elastic values, less what each yielded wedge has lost."""
    _require_ratios(a, b)
    if not h_kappa:
        return scaled_stress(epsilon, a, b), mpf(0)
    bend = abs(h_kappa)
    force, moment = epsilon, bend / 12
    for side in (1, -1):
        excess = side * epsilon + bend / 2 - a  # of the strain at the face, over yield
        depth = min(max(excess / bend, mpf(0)), mpf(1))
        lost = (1 - b) * depth * (excess - bend * depth / 2)
        force -= side * lost
        moment -= lost / 2 - (1 - b) * depth**2 * (excess / 2 - bend * depth / 3)
    return force, mp.sign(h_kappa) * moment


@formula("feodosyev/2.4", gives=("N", "M"))
def section_resultants(
    epsilon: Real, kappa: Real, F: Real, h: Real, E: Real, D: Real, sigma_T: Real
) -> tuple[Real, Real]:
    """Equation 2.4 for a rectangle of the bilinear material in which no fibre has unloaded."""
    require(F > 0 and h > 0, "F and h must be > 0")
    force, moment = _resultants(epsilon, h * kappa, *material_ratios(E, D, sigma_T))
    return E * F * force, E * F * h * moment


@formula("feodosyev/2.9", gives=("N0", "M0"))
def scaled_resultants(
    epsilon: Real, h_kappa: Real, h_over_l: Real, a: Real, b: Real
) -> tuple[Real, Real]:
    """Equation 2.9 for the bilinear material, where no fibre has unloaded."""
    require(h_over_l > 0, "h_over_l must be > 0")
    force, moment = _resultants(epsilon, h_kappa, a, b)
    return force, h_over_l * moment


@formula("feodosyev/straight-bar-curve", gives="P0", axis="B0")
def straight_bar_force(B0: Real, h_over_l: Real, a: Real, b: Real) -> Real:
    """Curve 1 of figure 4: the material's own diagram, for 0 <= B0 < l/h."""
    require(h_over_l > 0, "h_over_l must be > 0")
    require(0 <= B0 * h_over_l < 1, "B0 must be >= 0 and less than l/h")
    return scaled_stress(B0 * h_over_l, a, b)


@formula("feodosyev/periods-before-yield", gives="periods")
def periods_before_yield(h_over_l: Real, a: Real, K: Real) -> Real:
    """The time at which a straight bar yields, in periods of its unloaded first bending mode."""
    require(min(h_over_l, a, K) > 0, "h_over_l, a and K must be > 0")
    return mp.pi * a * mp.sqrt(h_over_l / 48) / K


@periods_before_yield.as_printed
def _periods_before_yield_as_printed(h_over_l: Real, a: Real, K: Real) -> Real:
    """The text has only a number, so it is scaled from the parameters that it belongs to."""
    at_figure_4 = periods_before_yield(mpf("0.05"), mpf("0.001"), mpf("1e-4"))
    return 2 * (periods_before_yield(h_over_l, a, K) / at_figure_4)
