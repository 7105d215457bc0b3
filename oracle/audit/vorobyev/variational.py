"""Section 4, tested on an instant of the exact motion and on variations of its stresses."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.audit.vorobyev.first_principles import Function, OneShape, lever
from oracle.audit.vorobyev.samples import described, sets
from oracle.formulas.vorobyev.section import potentials
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real

_BARS = sets(
    "P=17 r=0.19 l=23 b=0.9 h=0.35 E=3.6e5 B1=7e-9",
    "P=410 r=57 l=7.7 b=0.3 h=0.6 E=7.1e4 B1=3e-13",
)
#: The variation of the deflection, by its numbers of half-waves.
_VARIATION = {1: 7, 2: -3, 3: 2}


class _Instant:
    """A bar with m = 3 and a curved stress profile, and the rates that 1.2 to 1.4 and 1.9 give.

    Everything is a polynomial in y and in sines of x, so a few points integrate it exactly.
    """

    def __init__(self, bar: dict[str, str]) -> None:
        self.P, self.r, self.l, self.b, self.h, self.E, self.B1 = map(mpf, bar.values())
        self.area, self.J = 2 * self.b * self.h, 2 * self.b * self.h**3 / 3

    def across(self, function: Function) -> Real:
        return self.b * integrate_panels(function, [-self.h, self.h], 8)

    def along(self, function: Function) -> Real:
        return self.l * mp.fsum(function(self.l * (2 * j + 1) / 18) for j in range(9)) / 9

    def over_volume(self, function: Callable[[Real, Real], Real]) -> Real:
        return self.along(lambda x: self.across(lambda y: function(x, y)))

    def series(self, amplitudes: dict[int, Real], x: Real, derivative: int = 0) -> Real:
        return mp.fsum(
            a * self._number(n) ** derivative * mp.sinpi(n * x / self.l + derivative / 2)
            for n, a in amplitudes.items()
        )

    def moments(self, deflections: dict[int, Real]) -> dict[int, Real]:
        return {n: a * (self.r / self._number(n) ** 2 - self.P) for n, a in deflections.items()}

    def _number(self, waves: int) -> Real:
        return waves * mp.pi / self.l

    def stress(self, x: Real, y: Real) -> Real:
        z = y / self.h
        return self.P / self.area * (1 - mp.sinpi(x / self.l) * (4 * z - z**3) / 5)

    def creep(self, x: Real, y: Real) -> Real:
        return self.B1 * self.stress(x, y) ** 3

    @cached_property
    def velocity(self) -> dict[int, Real]:
        """Each sine's rate makes the fibres' moment change as fast as that of the loads."""

        def rate(n: int, load: Real) -> Real:
            relaxed = self.over_volume(lambda x, y: self.creep(x, y) * y * self.series({n: 1}, x))
            return -2 * self.E * relaxed / self.l / (self.E * self.J * self._number(n) ** 2 + load)

        return {n: rate(n, load) for n, load in self.moments({1: 1, 3: 1}).items()}

    def axial_rate(self, x: Real) -> Real:
        return self.across(lambda y: self.creep(x, y)) / self.area

    def stress_rate(self, x: Real, y: Real) -> Real:
        return self.E * (
            self.axial_rate(x) + y * self.series(self.velocity, x, 2) - self.creep(x, y)
        )

    def varied_stress(self, x: Real, y: Real) -> Real:
        """It carries the varied moment and no force."""
        balanced = self.P / self.area * mp.cospi(2 * x / self.l) * (3 * (y / self.h) ** 2 - 1)
        return self.series(self.moments(_VARIATION), x) * y / self.J + balanced

    def varied_power(self) -> Real:
        """The left side of 4.1, by numerical differentiation of the two potentials."""

        def density(x: Real, y: Real) -> Real:
            def part(which: int) -> Function:
                return lambda s: potentials(s, self.E, self.B1, 3)[which]

            stress = self.stress(x, y)
            elastic = mp.diff(part(1), stress, 2) * self.stress_rate(x, y)
            return (mp.diff(part(0), stress) + elastic) * self.varied_stress(x, y)

        return self.over_volume(density)

    def product(self, other: dict[int, Real], ours: int, theirs: int) -> Real:
        """The integral of a derivative of the velocity times a derivative of another series."""
        return self.along(
            lambda x: self.series(self.velocity, x, ours) * self.series(other, x, theirs)
        )

    def surface_power(self) -> Real:
        """The right side of 4.1."""
        return self.product(self.moments(_VARIATION), 0, 2)


def _instants() -> Iterator[tuple[str, _Instant]]:
    return ((described(bar), _Instant(bar)) for bar in _BARS)


@check("vorobyev/4.1")
def _principle(evidence: Evidence) -> None:
    """Both sides are integrated for the true rates and a statically admissible variation."""
    for where, bar in _instants():
        evidence.agrees(where, bar.varied_power(), bar.surface_power())


@check("vorobyev/4.2")
def _functional(evidence: Evidence) -> None:
    """The variation of the functional is integrated for the true rates, and must vanish."""
    for where, bar in _instants():
        inner = bar.varied_power()
        loads = -bar.P * bar.product(_VARIATION, 1, 1) + bar.r * bar.product(_VARIATION, 0, 0)
        evidence.agrees(where, inner + loads, 0, scale=inner)


@check("vorobyev/surface-work")
def _surface_work(evidence: Evidence) -> None:
    """Both sides are integrated for a pinned bar, where the boundary term vanishes."""
    for where, bar in _instants():
        axial, support = (
            bar.P * bar.product(_VARIATION, 1, 1),
            bar.r * bar.product(_VARIATION, 0, 0),
        )
        evidence.agrees(where, axial - support, bar.surface_power())
        evidence.printed(where, axial + support, bar.surface_power())


@check("vorobyev/moment-work")
def _moment_work(evidence: Evidence) -> None:
    """Both sides are integrated for functions that do not vanish at the ends."""

    def v(x: Real) -> Real:
        return mp.cos(3 * x + 1)

    def moment(x: Real) -> Real:
        return mp.exp(x / 2) - x**3

    for length in ("0.7", "2.3"):
        l = mpf(length)
        ends = [v(x) * mp.diff(moment, x) - mp.diff(v, x) * moment(x) for x in (0, l)]
        left, inner = (_times_curvature(*pair, l) for pair in ((v, moment), (moment, v)))
        evidence.agrees(f"l = {length}", ends[1] - ends[0] + inner, left)


def _times_curvature(factor: Function, bent: Function, length: Real) -> Real:
    return integrate_panels(lambda x: factor(x) * mp.diff(bent, x, 2), [0, length], 30)


@check("vorobyev/varied-principle")
def _varied_principle(evidence: Evidence) -> None:
    """The volume integral is taken for the true rates and a statically admissible variation."""
    for where, bar in _instants():
        evidence.agrees(where, bar.varied_power(), _bending_power(bar))


def _bending_power(bar: _Instant) -> Real:
    return bar.over_volume(
        lambda x, y: y * bar.series(bar.velocity, x, 2) * bar.varied_stress(x, y)
    )


@check("vorobyev/fibre-equation")
def _fibre_equation(evidence: Evidence) -> None:
    """The stress rates that each form gives must leave the axial force as it is (1.2)."""
    for where, bar in _instants():
        x = bar.l / 3
        force_rate = bar.across(partial(bar.stress_rate, x))
        omitted = bar.E * bar.area * bar.axial_rate(x)
        evidence.agrees(where, force_rate, 0, scale=omitted)
        evidence.printed(where, force_rate - omitted, 0, scale=omitted)


@check("vorobyev/section-equation")
def _section_equation(evidence: Evidence) -> None:
    """Its moment rate is compared with those of the fibres (1.3, 1.4) and of the loads (1.9)."""
    for where, bar in _instants():
        stated, fibres, loads = _moment_rates(bar, bar.l / 3)
        evidence.agrees(f"fibres: {where}", stated, fibres)
        evidence.agrees(f"loads: {where}", stated, loads)


def _moment_rates(bar: _Instant, x: Real) -> tuple[Real, Real, Real]:
    creep = bar.across(lambda y: bar.creep(x, y) * y) / bar.J
    stated = bar.E * bar.J * (bar.series(bar.velocity, x, 2) - creep)
    fibres = bar.across(lambda y: bar.stress_rate(x, y) * y)
    return stated, fibres, bar.series(bar.moments(bar.velocity), x)


def _stationary_velocity(m: int, mu: Real, zeta: Real, kappa: Real, a: Real) -> Real:
    """da/dtau from 4.2 for one sine. The varied stress has the profile y^mu, not y."""
    edge = 1 / lever(mu)

    def creep(u: Real) -> Real:
        w = edge * a * (1 - kappa) * mp.sin(u)
        odd = mp.quad(lambda y: ((1 + w * y**mu) ** m - (1 - w * y**mu) ** m) * y**mu, [0, 1])
        return edge * odd * mp.sin(u)

    projected = mp.fsum(creep(mp.pi * (2 * j + 1) / 8) for j in range(4)) / 4
    compliance = edge**2 * mp.quad(lambda y: y ** (2 * mu), [0, 1])
    return projected / (3 / zeta - (1 - kappa) * compliance)


@check("vorobyev/variational-equivalence")
def _equivalence(evidence: Evidence) -> None:
    """The rates from 4.2 and from Galerkin's method are compared, for one sine and one profile."""
    for case in sets(
        "m=3 mu=1 zeta=0.7 kappa=0",
        "m=5 mu=1 zeta=1.2 kappa=0.6",
        "m=3 mu=0.4 zeta=0.6 kappa=0",
        "m=5 mu=0.2 zeta=1.2 kappa=0.6",
    ):
        (m, mu, zeta, kappa), a = map(mpf, case.values()), mpf("0.13")
        galerkin = mp.polyval(OneShape(m, int(m), zeta, kappa=kappa, mu=mu).velocity, a, asc=True)
        ratio = _stationary_velocity(int(m), mu, zeta, kappa, a) / galerkin
        evidence.claim(described(case), abs(ratio - 1) < 1e-20)
