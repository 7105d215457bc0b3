"""Witnesses for the loads, the moments and the elastic state."""

from mpmath import mp, mpf

from oracle.audit.registry import witness
from oracle.audit.vorobyev.first_principles import Function, double_sine, sagging_moment, sine
from oracle.audit.vorobyev.samples import sets
from oracle.formulas.vorobyev import statics
from oracle.numerics.ode import Trajectory
from oracle.numerics.precision import Real

_PLACES = sets("x=7 l=23", "x=2.9 l=3.7")
_BARS = sets("x=7 l=23 P=170 r=1.9 a0=0.03", "x=2.9 l=3.7 P=41 r=57 a0=-0.07")
_LOADED = [{**bar, "a": "0.11", "a2": "-0.04", "q0": "0.13", "q1": "0.7"} for bar in _BARS]
_ELASTIC = sets("P=170 E=3.6e5 J=0.04 l=23 r=1.9", "P=41 E=7.1e4 J=0.002 l=3.7 r=57")


def _moment(x: Real, l: Real, P: Real, r: Real, v: Function, v0: Function, q: Function) -> Real:
    """The moment on a cut section of the deflected bar. The functions take x/l."""
    across = sagging_moment(lambda s: q(s) - r * (v(s) - v0(s)), x / l)
    return -P * v(x / l) - l**2 * across


def _waves(first: Real, second: Real = 0) -> Function:
    return lambda s: first * sine(s) + second * double_sine(s)


@witness(statics.sine_shape, _PLACES)
def _sine_shape(x: Real, l: Real) -> Real:
    """The equation of a pinned bar at its Euler load is integrated from one end."""
    path = Trajectory(lambda _, y: [y[1], -(mp.pi**2) * y[0]], 0, [0, 1], [1, 1])
    return path(x / l)[0] / path(mpf(1) / 2)[0]


@witness(statics.parabolic_shape, _PLACES)
def _parabolic_shape(x: Real, l: Real) -> Real:
    """The moment of a uniform load, over its value at midspan."""
    return sagging_moment(lambda s: l, x / l) / sagging_moment(lambda s: l, mpf(1) / 2)


@witness(statics.equivalent_load, _LOADED)
def _equivalent_load(
    x: Real, l: Real, P: Real, r: Real, a0: Real, a: Real, a2: Real, q0: Real, q1: Real
) -> Real:
    """The moment on a cut section of the deflected bar, differentiated twice numerically."""
    shapes = _waves(a, a2), _waves(a0), lambda s: q0 + q1 * s
    return mp.diff(lambda place: _moment(place, l, P, r, *shapes), x, 2)


@witness(statics.bending_moment, _LOADED)
def _bending_moment(x: Real, l: Real, **loads: Real) -> Real:
    """Equation 1.9 is integrated as an ODE, by shooting to the conditions 1.1."""

    def slopes(place: Real, y: list[Real]) -> list[Real]:
        return [y[1], statics.equivalent_load(min(place, l), l, **loads)]

    path = Trajectory(slopes, 0, [0, 0], [1, 1])
    return path(x)[0] - x / l * path(l)[0]


@witness(statics.moment_parts, [{**bar, "q": "0.13"} for bar in _BARS])
def _moment_parts(x: Real, l: Real, P: Real, r: Real, a0: Real, q: Real) -> tuple[Real, Real]:
    """The line through the moments on a cut section at two amplitudes."""
    low, high = (_moment(x, l, P, r, _waves(a), _waves(a0), lambda s: q) for a in (2, 5))
    return (high - low) / 3, low - 2 * (high - low) / 3


def _elastic(
    shape: Function, bow: Real, P: Real, E: Real, J: Real, l: Real, r: Real
) -> tuple[Real, Real]:
    x = mpf(3) / 10
    resisted = -E * J * mp.diff(shape, x, 2) / l**2 + r * l**2 * sagging_moment(shape, x)
    return bow + P * bow * shape(x) / (resisted - P * shape(x)), resisted / shape(x)


@witness(statics.loaded_bow, [{**bar, "a0": "0.03"} for bar in _ELASTIC])
def _loaded_bow(a0: Real, **bar: Real) -> tuple[Real, Real]:
    """The balance of the elastic moment with those of the force and the foundation."""
    return _elastic(sine, a0, **bar)


@witness(statics.loaded_second_bow, [{**bar, "eps0": "0.004"} for bar in _ELASTIC])
def _loaded_second_bow(eps0: Real, **bar: Real) -> tuple[Real, Real]:
    """The balance of the elastic moment with those of the force and the foundation."""
    return _elastic(double_sine, eps0, **bar)


@witness(statics.sine_moment, [{**bar, "a1": "0.08", "rho": "2.7"} for bar in _BARS])
def _sine_moment(
    x: Real, l: Real, P: Real, r: Real, a0: Real, a1: Real, rho: Real
) -> tuple[Real, Real]:
    """The moment on a cut section; kappa is the foundation's moment over that of the force."""
    kappa = r * l**2 * sagging_moment(sine, mpf(1) / 2) / P
    return _moment(x, l, P, r, _waves(a1 * rho), _waves(a0), lambda s: 0), kappa


@witness(
    statics.load_rate,
    sets("x=7 l=23 P=170 kappa=0.6 a1=0.08 drho=0.3", "x=2.9 l=3.7 P=41 kappa=2.3 a1=0.2 drho=7"),
)
def _load_rate(x: Real, l: Real, P: Real, kappa: Real, a1: Real, drho: Real) -> Real:
    """The change of the equivalent load in unit time, from the moments on a cut section."""
    r = kappa * P * (mp.pi / l) ** 2
    before, after = (_equivalent_load(x, l, P, r, 3, a1 * (2 + d), 0, 0, 0) for d in (0, drho))
    return after - before


@witness(
    statics.two_mode_moment,
    sets(
        "x=7 l=23 P=170 kappa=0.6 a0=0.03 a=0.11 eps0=0.004 eps=0.02",
        "x=2.9 l=3.7 P=41 kappa=2.3 a0=0.05 a=0.07 eps0=-0.01 eps=-0.3",
    ),
)
def _two_mode_moment(
    x: Real, l: Real, P: Real, kappa: Real, a0: Real, a: Real, eps0: Real, eps: Real
) -> Real:
    """The moment on a cut section of the deflected bar."""
    r = kappa * P * (mp.pi / l) ** 2
    return _moment(x, l, P, r, _waves(a, eps), _waves(a0, eps0), lambda s: 0)
