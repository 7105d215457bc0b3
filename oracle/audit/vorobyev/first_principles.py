"""Galerkin's method on 1.6, with every integral by quadrature and no formula of section 2.

x is in units of the length, deflections in h, and stress in P/F. `arm` is -M/(Ph), and 1.6 is

    -(dv/dtau)'' / (pi² zeta) - d(arm)/dtau = the mean over the depth of stress^m y.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property

from mpmath import mp, mpf

from oracle.numerics.gauss import gauss_legendre, integrate_panels
from oracle.numerics.ode import Trajectory
from oracle.numerics.precision import Real

Function = Callable[[Real], Real]


def sine(x: Real) -> Real:
    return mp.sin(mp.pi * x)


def double_sine(x: Real) -> Real:
    return mp.sin(2 * mp.pi * x)


def parabola(x: Real) -> Real:
    return 1 - (2 * x - 1) ** 2


def uniform(x: Real) -> Real:
    return mpf(1)


def sagging_moment(load: Function, x: Real) -> Real:
    """The moment that a load raises on a unit span, by the influence line of the section."""
    count = mp.dps // 2 + 4
    left = integrate_panels(lambda s: load(s) * s, [0, x], count)
    return (1 - x) * left + x * integrate_panels(lambda s: load(s) * (1 - s), [x, 1], count)


def lever(mu: Real, n: int = 1) -> Real:
    """The mean over the depth of y times the n-th power of the profile y^mu, for an odd n."""
    return mp.quad(lambda y: y * (y**mu) ** n, [0, 1])


def section_law(m: Real, mu: Real, degree: int) -> list[Real]:
    """The right side of 1.6 in powers of the arm, from a numerical Taylor series of the law."""
    law = mp.taylor(lambda z: (1 + z) ** m, 0, degree)
    return [c * lever(mu, n) / lever(mu) ** n if n % 2 else mpf(0) for n, c in enumerate(law)]


@cache
def _stations(shape: Function, _bits: int) -> list[tuple[Real, ...]]:
    """At Gauss points: the weight, the shape, its curvature, and the moments of two loads."""
    nodes, weights = gauss_legendre(mp.dps)
    places = [(1 + z) / 2 for z in nodes]
    return [
        (w / 2, shape(x), mp.diff(shape, x, 2), *(sagging_moment(f, x) for f in (shape, uniform)))
        for x, w in zip(places, weights, strict=True)
    ]


def shape_mean(shape: Function, power: int) -> Real:
    return mp.fsum(row[0] * row[1] ** power for row in _stations(shape, mp.prec))


def blow_up_time(velocity: Sequence[Real], start: Real) -> Real:
    """The time in which da/dtau, a polynomial in a, takes a from `start` to infinity."""
    degree = max(n for n, c in enumerate(velocity) if c)
    top, count = velocity[degree], 3 * mp.dps // 4
    beyond_roots = 8 * max(mp.root(abs(velocity[j] / top), degree - j) for j in range(degree))
    edges = [start]
    while edges[-1] < beyond_roots:
        edges.append(2 * edges[-1])
    near = integrate_panels(lambda a: 1 / mp.polyval(velocity, a, asc=True), edges, count)
    return near + integrate_panels(
        lambda z: 1 / (z * z * mp.polyval(velocity, 1 / z, asc=True)), [0, 1 / edges[-1]], count
    )


class OneShape:
    """v = a shape(x), with the law cut after the power `degree`. Q is q l² / (8 P h)."""

    def __init__(
        self,
        m: Real,
        degree: int,
        zeta: Real,
        *,
        kappa: Real = 0,
        a0: Real = 0,
        mu: Real = 1,
        e: Real = 0,
        Q: Real = 0,
        shape: Function = sine,
    ) -> None:
        self._law, self._a0 = section_law(m, mu, degree), a0
        support = kappa * mp.pi**2
        self._bending = mpf(0)
        #: Galerkin's weight, and the arm's part per unit of a and its fixed part.
        self._rows = []
        for w, phi, curvature, own, level in _stations(shape, mp.prec):
            self._bending -= w * phi * curvature / (mp.pi**2 * zeta)
            self._rows.append(
                (w * phi, phi - support * own, e + 8 * Q * level + support * a0 * own)
            )
        self._stiffness = self._bending - mp.fsum(w * slope for w, slope, _ in self._rows)

    @cached_property
    def loaded(self) -> Real:
        """The elastic amplitude."""
        fixed = mp.fsum(w * rest for w, _, rest in self._rows)
        return (self._a0 * self._bending + fixed) / self._stiffness

    @cached_property
    def velocity(self) -> list[Real]:
        """da/dtau in powers of a."""
        total = [mpf(0)] * len(self._law)
        for weight, slope, rest in self._rows:
            composed: list[Real] = []
            for c in reversed(self._law):
                pairs = zip([*composed, 0], [0, *composed], strict=True)
                composed = [same * rest + lower * slope for same, lower in pairs]
                composed[0] += c
            total = [t + weight * c for t, c in zip(total, composed, strict=True)]
        return [t / self._stiffness for t in total]

    def critical(self, start: Real | None = None) -> Real:
        return blow_up_time(self.velocity, start or self.loaded)

    def amplitude(self, tau: Real) -> Real:
        path = Trajectory(
            lambda _, a: [mp.polyval(self.velocity, a[0], asc=True)], 0, [self.loaded]
        )
        return path(tau)[0]


class TwoShapes:
    """v = a sin u + eps sin 2u, for m = 3 and mu = 1. Five midpoints make the projections exact."""

    def __init__(self, zeta: Real, kappa: Real, bows: Sequence[Real] = (0, 0)) -> None:
        self._bows, self._law = bows, section_law(3, 1, 3)
        places, shapes = [(j + mpf(1) / 2) / 5 for j in range(5)], (sine, double_sine)
        self._shapes = [[shape(x) for x in places] for shape in shapes]
        x = mpf(1) / 5
        #: The arm that a unit displacement of each shape raises, and what it needs beyond that.
        self.raised = [1 - kappa * mp.pi**2 * sagging_moment(f, x) / f(x) for f in shapes]
        self._stiffness = [
            -mp.diff(f, x, 2) / (f(x) * mp.pi**2 * zeta) - raised
            for f, raised in zip(shapes, self.raised, strict=True)
        ]
        self.loaded = [bow + bow / s for bow, s in zip(bows, self._stiffness, strict=True)]

    def arms(self, amplitudes: Sequence[Real]) -> list[Real]:
        rows = zip(self._bows, self.raised, amplitudes, strict=True)
        return [bow + raised * (a - bow) for bow, raised, a in rows]

    def velocities(self, arms: Sequence[Real]) -> list[Real]:
        local = [arms[0] * a + arms[1] * b for a, b in zip(*self._shapes, strict=True)]
        rates = [arm * (self._law[1] + self._law[3] * arm * arm) for arm in local]
        return [
            2 * mp.fdot(shape, rates) / (5 * stiffness)
            for shape, stiffness in zip(self._shapes, self._stiffness, strict=True)
        ]
