"""The first-order equations of old concrete, solved from the elastic state at loading.

The law f = σ + beta σ² is mirrored for a negative stress.
"""

from collections.abc import Callable

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import remembered, spread
from oracle.formulas.arutyunyan.flow import Flow
from oracle.formulas.arutyunyan.histories import Strain, Stress
from oracle.formulas.arutyunyan.lattice import Load
from oracle.formulas.arutyunyan.material import Concrete, CreepOnly, Old
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real
from oracle.numerics.taylor_flow import Term

#: Gives σ' from σ, from ε' + γ ε and from the material.
StressRate = Callable[[Term, Term, Concrete], Real]
#: Gives ε' + γ ε from σ, from σ' and from the material.
StrainDrive = Callable[[Term, Real, Concrete], Real]


def _f(sigma: Term, c: Concrete) -> Real:
    return sigma + c.beta * sigma * sigma


@remembered
def _stress(rate: StressRate, strain: Strain, concrete: Concrete) -> Flow:
    flow = Flow(strain.tau1)
    sigma = flow.unknown(concrete.E0 * strain.eps0)
    drive = strain.rate(flow.t) + concrete.gamma * strain(flow.t)
    sigma.rate = rate(sigma, drive, concrete.on_side_of(strain.direction))
    return flow.giving(sigma, one_sign=bool(concrete.beta))


@remembered
def _strain(drive: StrainDrive, start: Real, stress: Stress, concrete: Concrete) -> Flow:
    flow = Flow(stress.tau1)
    sigma, eps = stress(flow.t), flow.unknown(start)
    material = concrete.on_side_of(stress.sigma0 or stress.sigma_rate)
    eps.rate = drive(sigma, stress.sigma_rate, material) - concrete.gamma * eps
    return flow.giving(sigma, eps, one_sign=bool(concrete.beta))


def _equation_2_8(sigma: Term, drive: Term, c: Concrete) -> Real:
    return c.E0 * drive - c.gamma * sigma - c.gamma * c.E0 * c.C0 * _f(sigma, c)


def _printed_2_8(sigma: Term, drive: Term, c: Concrete) -> Real:
    return c.E0 * drive - c.gamma * sigma + c.gamma * c.E0 * c.C0 * _f(sigma, c)


def _equation_2_10(sigma: Term, dsigma: Real, c: Concrete) -> Real:
    return dsigma / c.E0 + c.gamma * sigma / c.E0 + c.gamma * c.C0 * _f(sigma, c)


def _equation_2_11(sigma: Term, dsigma: Real, c: Concrete) -> Real:
    return c.gamma * c.C0 * _f(sigma, c) + c.gamma * sigma / c.E0


def _equation_2_17(sigma: Term, drive: Term, c: Concrete) -> Real:
    return c.E0 * drive - c.a * sigma - c.b * sigma * sigma


def _equation_4_2(sigma: Term, dsigma: Real, c: Concrete) -> Real:
    return c.C0 * c.gamma * _f(sigma, c)


def _equation_4_20(sigma: Term, dsigma: Real, c: Concrete) -> Real:
    return (dsigma + c.a * sigma + c.b * sigma * sigma) / c.E0


@formula("arutyunyan/2.8", gives="sigma", axis="t")
@spread
def old_concrete_stress(t: Real, strain: Strain, concrete: Old) -> Real:
    """2.8: the stress at age t under a strain history."""
    return _stress(_equation_2_8, strain, concrete)(t)[0]


@old_concrete_stress.as_printed
@spread
def _old_concrete_stress_as_printed(t: Real, strain: Strain, concrete: Old) -> Real:
    return _stress(_printed_2_8, strain, concrete)(t)[0]


@formula("arutyunyan/2.9", gives="sigma0")
def old_concrete_start(E0: Real, eps0: Real) -> Real:
    """2.9: the stress just after loading, for E0 > 0."""
    require(E0 > 0, "E0 must be > 0")
    return E0 * eps0


@formula("arutyunyan/2.10", gives="eps", axis="t")
@spread
def old_concrete_strain(t: Real, stress: Stress, concrete: Old) -> Real:
    """2.10: the strain at age t under a stress history."""
    return _strain(_equation_2_10, stress.sigma0 / concrete.E0, stress, concrete)(t)[1]


@formula("arutyunyan/2.11", gives="eps", axis="t")
@spread
def slow_strain(t: Real, stress: Stress, concrete: Old) -> Real:
    """2.11: the strain at age t without the elastic strain rate, from zero at tau1 as in 2.12."""
    return _strain(_equation_2_11, 0, stress, concrete)(t)[1]


@formula("arutyunyan/2.17", gives="sigma", axis="t")
@spread
def riccati_stress(t: Real, strain: Strain, concrete: Old) -> Real:
    """2.17: the stress at age t under a strain history, for the law 2.14."""
    return _stress(_equation_2_17, strain, concrete)(t)[0]


@remembered
def _linearised(strain: Strain, concrete: Concrete, printed: bool) -> Flow:
    """Solve for u and w = u'/b, which stays finite as b tends to zero."""
    flow, c = Flow(strain.tau1), concrete.on_side_of(strain.direction)
    u, w = flow.unknown(1), flow.unknown(c.E0 * strain.eps0)
    load = c.E0 * (strain.rate(flow.t) + c.gamma * strain(flow.t))
    u.rate = c.b * w
    w.rate = load - c.a / c.b * u if printed else load * u - c.a * w
    flow.watched += [w, u]
    # The printed u oscillates, so its quotient is taken last, to get past the poles.
    return flow.giving(w, u) if printed else flow.giving(w / u, one_sign=bool(c.beta))


@formula("arutyunyan/2.18", gives="sigma", axis="t")
@spread
def linearised_stress(t: Real, strain: Strain, concrete: Old) -> Real:
    """2.18: the stress u'/(b u) at age t, from the linear equation for u with u(tau1) = 1."""
    return _linearised(strain, concrete, False)(t)[0]


@linearised_stress.as_printed
@spread
def _linearised_stress_as_printed(t: Real, strain: Strain, concrete: Old) -> Real:
    w, u = _linearised(strain, concrete, True)(t)
    return w / u


@formula("arutyunyan/4.2", gives="eps", axis="t")
@spread
def fibre_creep_strain(t: Real, stress: Stress, concrete: CreepOnly) -> Real:
    """4.2: the strain at age t of a fibre with no elasticity, from zero at tau1."""
    return _strain(_equation_4_2, 0, stress, concrete)(t)[1]


@remembered
def _relaxation(tau1: Real, sigma0: Real, concrete: Concrete) -> Flow:
    flow, c = Flow(tau1), concrete.on_side_of(sigma0)
    sigma = flow.unknown(sigma0)
    sigma.rate = c.gamma * sigma0 - c.a * sigma - c.b * sigma * sigma
    return flow.giving(sigma)


@formula("arutyunyan/4.11", gives="sigma", axis="t")
@spread
def relaxing_stress(t: Real, tau1: Real, sigma0: Real, concrete: Old) -> Real:
    """4.11: the stress at age t in a bar held at its length since tau1."""
    return _relaxation(tau1, sigma0, concrete)(t)[0]


@formula("arutyunyan/4.20", gives="eps", axis="t")
@spread
def bar_strain(t: Real, stress: Stress, concrete: Old) -> Real:
    """4.20: the strain at age t of one bar of the lattice under a stress history."""
    return _strain(_equation_4_20, stress.sigma0 / concrete.E0, stress, concrete)(t)[1]


@remembered
def _lattice(tau1: Real, load: Load, concrete: Concrete) -> Flow:
    flow, c, mean = Flow(tau1), concrete.on_side_of(load.P), load.P / load.F
    sigma = flow.unknown(load.start)
    right = 2 * mean / 3 * (c.a + c.b * mean)
    sigma.rate = right - (c.a + 4 * c.b * mean / 3) * sigma + c.b / 3 * sigma * sigma
    return flow.giving(sigma)


@formula("arutyunyan/4.21", gives="sigma1", axis="t")
@spread
def middle_bar_stress(t: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    """4.21: the stress at age t in the middle bar of the lattice."""
    return _lattice(tau1, load, concrete)(t)[0]
