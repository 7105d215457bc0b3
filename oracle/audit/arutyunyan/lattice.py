"""Witnesses of the three-bar lattice (4.18 to 4.27), and its lost figure."""

from mpmath import mp, mpf

from oracle.audit.arutyunyan.riccati import ANY_AGE, Observed
from oracle.audit.arutyunyan.samples import witness_of
from oracle.audit.arutyunyan.solutions import lattice
from oracle.audit.evidence import Evidence
from oracle.audit.figure import Curve, Figure, Panel
from oracle.audit.registry import check, figure
from oracle.formulas.arutyunyan import first_order
from oracle.formulas.arutyunyan import lattice as paper
from oracle.formulas.arutyunyan.lattice import Load
from oracle.formulas.arutyunyan.material import Concrete, Old
from oracle.numerics.precision import Real
from oracle.numerics.roots import bracketed_root

_REACHED = "93.9 -18.3 84.9"


def _observed(load: Load, concrete: Concrete, tau1: Real = ANY_AGE) -> Observed:
    return Observed(lattice(mpf(tau1), load.P / load.F, concrete), mpf(tau1), concrete)


def _upward_force(sigma1: Real, sigma2: Real, angle: Real) -> Real:
    return mp.fdot([sigma2, sigma1, sigma2], [mp.cos(side * angle) for side in (-1, 0, 1)])


def _stretch_per_sag(angle: Real) -> Real:
    return mp.diff(lambda sag: mp.hypot(mp.sin(angle), mp.cos(angle) + sag), 0)


@witness_of(paper.joint_force, sigma1="93 -19 41", sigma2="37 -7 67")
def _joint_force(sigma1: Real, sigma2: Real, F: Real) -> Real:
    """The forces of three bars, 60° apart, resolved along the load."""
    return F * _upward_force(sigma1, sigma2, mp.pi / 3)


@witness_of(paper.middle_bar_strain, eps2="4.3e-4 -5.9e-4 3.7e-4", deps2="2.9e-6 -1.3e-5 -7e-7")
def _middle_bar_strain(eps2: Real, deps2: Real) -> tuple[Real, Real]:
    """The lengths of equal bars, 60° apart, to first order in the sag of their joint."""
    ratio = _stretch_per_sag(mpf(0)) / _stretch_per_sag(mp.pi / 3)
    return ratio * eps2, ratio * deps2


@witness_of(paper.elastic_stresses)
def _elastic_stresses(load: Load) -> tuple[Real, Real]:
    """Equilibrium and compatibility of elastic bars, 60° apart, by the displacement method."""
    middle, side = _stretch_per_sag(mpf(0)), _stretch_per_sag(mp.pi / 3)
    sag = load.P / (load.F * _upward_force(middle, side, mp.pi / 3))
    return sag * middle, sag * side


@witness_of(first_order.middle_bar_stress)
@witness_of(paper.lattice_stress)
def _stress(t: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    """The integral law 1.9 in each bar, with equilibrium and compatibility, by collocation."""
    return _observed(load, concrete, tau1).stresses(t)


@witness_of(paper.lattice_time_integral, sigma1=_REACHED)
@witness_of(paper.lattice_time, sigma1=_REACHED)
def _age(sigma1: Real, tau1: Real, load: Load, concrete: Old) -> Real:
    """The age at which the collocation solution of 1.9 in the three bars passes this stress."""
    return _observed(load, concrete, tau1).age_at(sigma1)


@witness_of(paper.lattice_roots)
def _roots(load: Load, concrete: Old) -> tuple[Real, Real]:
    """The zeros of a quadratic in the stress, fitted to the rate of the solution of 1.9."""
    return _observed(load, concrete).resting_stresses()


@witness_of(paper.lattice_amplitudes)
def _amplitudes(t: Real, tau1: Real, load: Load, concrete: Old) -> tuple[Real, ...]:
    """The form 4.26, fitted at two later ages to the collocation solution of 1.9."""
    observed = _observed(load, concrete, tau1)
    rate, beta1, beta2 = observed.fraction(min(observed.resting_stresses(), key=abs))
    return rate * (t - tau1), beta1, beta2, observed.stresses(t)


def _angle_from_equilibrium() -> Real:
    sigma1, sigma2 = mpf(93), mpf(37)
    force = paper.joint_force(sigma1, sigma2, mpf(1))
    return bracketed_root(lambda a: _upward_force(sigma1, sigma2, a) - force, 0, mp.pi / 2)


@check("arutyunyan/figure-1")
def _angle(evidence: Evidence) -> None:
    """The angle between the bars is found from 4.18, and again from 4.19."""
    middle, _ = paper.middle_bar_strain(mpf(3), mpf(0))
    compatible = bracketed_root(lambda a: _stretch_per_sag(a) - 3 / middle, 0, mp.pi / 2)
    evidence.agrees("4.18 gives 60°", _angle_from_equilibrium(), mp.pi / 3)
    evidence.agrees("4.19 gives 60°", compatible, mp.pi / 3)


@figure("arutyunyan/figure-1")
def _lattice_figure() -> Figure:
    cos, sin = map(float, mp.cos_sin(_angle_from_equilibrium()))
    curves = [
        Curve("bar 1", [0, 0], [0, 1]),
        Curve("bars 2", [-sin, 0, sin], [cos, 0, cos]),
        Curve("force P", [0, 0], [0, -0.3], "dashed"),
        Curve("supports", [-sin, 0, sin], [cos, 1, cos], "points"),
    ]
    title = "Arutyunyan, figure 1: three equal bars, 60° apart, loaded at their joint"
    return Figure(title, [Panel("x / l", "y / l", curves)])
