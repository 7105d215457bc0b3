"""The paper's postulates, restated for the witnesses, and superposition of them.

`Concrete` and `Poisson` serve here only as records of parameters: none of their methods is used.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from mpmath import mp, mpf

from oracle.formulas.arutyunyan.histories import Stress
from oracle.formulas.arutyunyan.material import Concrete, Poisson
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real

#: Gives a strain, at some fixed later age, from the age at loading and the stress then held.
Response = Callable[[Real, Real], Real]


def modulus(c: Concrete, tau: Real) -> Real:
    return c.E0 - c.E0 * c.E_drop * mp.exp(-c.E_rate * tau) if c.E_drop else c.E0


def final_creep(c: Concrete, tau: Real) -> Real:
    return (c.C0 * tau + c.A1) / tau


def measure(c: Concrete, t: Real, tau: Real) -> Real:
    return final_creep(c, tau) * (1 - mp.exp(c.gamma * (tau - t)))


def creeping_stress(c: Concrete, sigma: Real) -> Real:
    """F of 1.3."""
    if sigma < 0:
        return -creeping_stress(c, -sigma)
    return sigma if 2 * sigma <= c.R else (1 - c.beta * c.R / 2) * sigma + c.beta * sigma**2


def held_creep(c: Concrete, t: Real, tau: Real, sigma: Real) -> Real:
    return creeping_stress(c, sigma) * measure(c, t, tau)


def held_strain(c: Concrete, t: Real, tau: Real, sigma: Real) -> Real:
    """1.2."""
    return sigma / modulus(c, tau) + held_creep(c, t, tau, sigma)


def held_lateral(c: Concrete, nu: Poisson, t: Real, tau: Real, sigma: Real) -> Real:
    """The instant part of 1.2 contracted by ν1, and what comes after it by ν2."""
    instant = held_strain(c, tau, tau, sigma)
    later = held_strain(c, t, tau, sigma) - instant
    return -(nu.nu1 + nu.nu1_age / tau) * instant - (nu.nu2 + nu.nu2_age / tau) * later


def held_principal(c: Concrete, nu: Poisson, t: Real, tau: Real, stresses: Sequence[Real]) -> Real:
    """The strain along the first of three principal stresses, each acting on its own."""
    along, *across = stresses
    return held_strain(c, t, tau, along) + sum(held_lateral(c, nu, t, tau, s) for s in across)


def held_shear(c: Concrete, nu: Poisson, t: Real, tau: Real, tau_xy: Real) -> Real:
    """The shear angle, as the difference of the strains of the two diagonals."""
    stretched = held_principal(c, nu, t, tau, (tau_xy, -tau_xy, 0))
    return stretched - held_principal(c, nu, t, tau, (-tau_xy, tau_xy, 0))


def panel_edges(t: Real, stress: Stress, c: Concrete) -> list[Real]:
    """Cut the ages so that a panel at most doubles the age and holds no kink of F."""
    edges = {mpf(stress.tau1), mpf(t)}
    if stress.sigma_rate:
        edges |= {stress.tau1 + (s * c.R / 2 - stress.sigma0) / stress.sigma_rate for s in (1, -1)}
    age = stress.tau1
    while (age := age + min(age, 8 / c.gamma)) < t:
        edges.add(age)
    return sorted(edge for edge in edges if stress.tau1 <= edge <= t)


def superposed(response: Response, t: Real, stress: Stress, c: Concrete) -> Real:
    """Add the responses to the first step and to every later increment of the stress."""

    def increment(tau: Real) -> Real:
        return mp.diff(lambda sigma: response(tau, sigma), stress(tau)) * stress.sigma_rate

    edges = panel_edges(t, stress, c) if stress.sigma_rate else []
    later = integrate_panels(increment, edges, 3 * mp.dps // 4)
    return response(stress.tau1, stress.sigma0) + later


def superposed_strain(t: Real, stress: Stress, c: Concrete) -> Real:
    return superposed(lambda tau, sigma: held_strain(c, t, tau, sigma), t, stress, c)


def superposed_creep(t: Real, stress: Stress, c: Concrete) -> Real:
    return superposed(lambda tau, sigma: held_creep(c, t, tau, sigma), t, stress, c)


def staircase_strain(t: Real, stress: Stress, c: Concrete) -> Real:
    """Sum 1.2 over finite steps of stress, and extrapolate to steps of no length."""

    def staircase(start: Real, end: Real, count: int) -> Real:
        return mp.fsum(
            held_strain(c, t, (a + b) / 2, stress(b)) - held_strain(c, t, (a + b) / 2, stress(a))
            for a, b in pairwise(mp.linspace(start, end, count + 1))
        )

    counts = range(1, 2 * mp.dps // 3)
    with mp.extradps(15):
        # The error is even in the step, so these are Lagrange's weights in its square.
        weights = [mp.fprod(mpf(n * n) / (n * n - m * m) for m in counts if m != n) for n in counts]
        later = mp.fsum(
            mp.fdot(weights, [staircase(start, end, n) for n in counts])
            for start, end in pairwise(panel_edges(t, stress, c))
        )
    return held_strain(c, t, stress.tau1, stress.sigma0) + later
