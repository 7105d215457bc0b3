"""Witnesses of the Laplace pairs and of equation 13, by quadrature of the transform."""

from mpmath import mp

from oracle.audit.evidence import Evidence
from oracle.audit.huang.samples import ZONES, witness_of
from oracle.audit.registry import check
from oracle.formulas.huang import flanges, material, transforms
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real
from oracle.problems.hereditary.memory import History, abel_kernel, singular_integral


def _laplace(function: History, s: Real, alpha: Real = 0) -> Real:
    """The transform of a function that may grow like t^-alpha towards 0."""

    def damped(t: Real) -> Real:
        return function(t) * mp.exp(-s * t)

    edges = [2**k / s for k in range(int(mp.log(3 * mp.dps, 2)) + 2)]
    return singular_integral(damped, 1 / s, alpha) + integrate_panels(damped, edges, mp.dps)


@witness_of(transforms.incomplete_gamma)
def _incomplete_gamma(x: Real, nu: Real) -> Real:
    """Quadrature of its integral."""
    return mp.exp(-x) * _laplace(lambda beyond: (x + beyond) ** (nu - 1), mp.one)


@witness_of(transforms.kernel_transform)
def _kernel_transform(s: Real, A: Real, alpha: Real) -> Real:
    """Quadrature of the transform of kernel 11."""
    return _laplace(abel_kernel(A, alpha), s, alpha)


@witness_of(transforms.integral_transform)
def _integral_transform(s: Real, t0: Real, A: Real, alpha: Real) -> Real:
    """Quadrature of the transform of H, shifted by t0."""
    return _laplace(lambda t_bar: material.kernel_integral(t0 + t_bar, A, alpha), s)


@witness_of(transforms.transformed_curvature, *ZONES)
def _transformed_curvature(s: Real, w_star: Real, **others: Real) -> Real:
    """Quadrature of the transform of equation 10, for a steady growth whose transform is w*."""
    return _laplace(lambda t: flanges.reduced_curvature(t, w_dot=w_star * s**2, **others), s)


@check("huang/13")
def _stray_unknown(evidence: Evidence) -> None:
    """The printed form cannot be evaluated."""
    evidence.unparseable("it has t u* and u*, which are not defined")
