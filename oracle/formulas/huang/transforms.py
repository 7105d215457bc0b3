"""The Laplace pairs, and equation 13. Transforms are over the time since buckling."""

from mpmath import mp

from oracle.errors import require
from oracle.formulas.huang.flanges import Zone
from oracle.formulas.huang.material import check_kernel
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


def _check_transform(s: Real, A: Real, alpha: Real) -> None:
    check_kernel(A, alpha)
    require(0 < s < mp.inf, "s must be finite and > 0")


@formula("huang/incomplete-gamma", gives="Q")
def incomplete_gamma(x: Real, nu: Real) -> Real:
    """The upper incomplete gamma function, not divided by Γ(nu), for x ≥ 0 and nu > 0."""
    require(x >= 0, "x must be >= 0")
    require(nu > 0, "nu must be > 0")
    return mp.gammainc(nu, x)


@formula("huang/laplace-kernel", gives="K_star", axis="s")
def kernel_transform(s: Real, A: Real, alpha: Real) -> Real:
    """The transform of Abel's kernel."""
    _check_transform(s, A, alpha)
    return A / s ** (1 - alpha)


@formula("huang/laplace-integral", gives="H_star", axis="s")
def integral_transform(s: Real, t0: Real, A: Real, alpha: Real) -> Real:
    """The transform of H(t_bar + t0)."""
    _check_transform(s, A, alpha)
    require(t0 >= 0, "t0 must be >= 0")
    x, nu = s * t0, 2 - alpha
    return A / mp.gamma(nu) * mp.exp(x) / s**nu * incomplete_gamma(x, nu)


def creep_since_transform(s: Real, t0: Real, A: Real, alpha: Real) -> Real:
    """The last term of equation 13 without C, for a complex s too.

    The recurrence of Q takes out t0^(1 - alpha)/s, which at a large s would cancel every digit.
    """
    x = s * t0
    return A / mp.gamma(1 - alpha) * mp.exp(x) * mp.gammainc(1 - alpha, x) / s ** (2 - alpha)


@formula("huang/13", gives="w_star_xixi", axis="s")
def transformed_curvature(
    s: Real, t0: Real, w_star: Real, zone: Zone, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Real:
    """Equation 13, solved for the second derivative."""
    require(t0 >= 0, "t0 must be >= 0")
    bent = (1 + kernel_transform(s, A, alpha)) * w_star
    if zone == "end":
        return -mu * bent
    return -lam * bent - C * creep_since_transform(s, t0, A, alpha)
