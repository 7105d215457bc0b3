"""Witnesses and checks for examples 3 to 5."""

from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.registry import check, witness
from oracle.audit.vorobyev import exact
from oracle.audit.vorobyev.first_principles import (
    Function,
    OneShape,
    blow_up_time,
    lever,
    parabola,
    sagging_moment,
    shape_mean,
    sine,
    uniform,
)
from oracle.audit.vorobyev.samples import described, sets
from oracle.formulas.registry import Formula
from oracle.formulas.vorobyev import critical_time, examples
from oracle.numerics.precision import Real, odd_power

_BEAMS = sets(
    "Omega=7e-9 q=0.002 l=90 b=0.05 h=1.3 m=3", "Omega=2e-12 q=-0.11 l=240 b=1.5 h=3 m=4.4"
)
_BEAM_COLUMNS = sets("m=5 zeta=0.4 a1=0.004 Q=0.007 h=0.35", "m=7 zeta=0.85 a1=0.2 Q=0.03 h=1.7")
_ECCENTRIC = sets("m=3 zeta=0.6 e=0.017 a1=0.03 h=1.7", "m=13.4 zeta=0.3 e=0.0007 a1=0.0004 h=0.35")


def _creep_sag(Omega: Real, q: Real, l: Real, b: Real, h: Real, m: Real, shape: Function) -> Real:
    midspan = sagging_moment(uniform, mpf(1) / 2)
    edge = q * l**2 * midspan / (2 * b * h**2 * lever(1 / m))
    # The right side of 1.6, at midspan.
    inertia = mp.quad(lambda y: y * y, [0, 1])
    curvature = (
        odd_power(edge, m) * mp.quad(lambda y: (y ** (1 / m)) ** m * y, [0, 1]) / inertia / h
    )
    weighted = mp.quad(lambda x: (x * (1 - x) / (2 * midspan)) ** m * shape(x), [0, 0.5])
    bending = mp.quad(lambda x: mp.diff(shape, x) ** 2, [0, 0.5], method="gauss-legendre")
    return Omega * curvature * l**2 * weighted / bending


@witness(
    examples.beam_amplitude,
    [{**beam, "a1": "0.37", "shape": shape} for beam in _BEAMS for shape in ("parabola", "sine")],
)
def _beam_amplitude(a1: Real, shape: str, **beam: Real) -> Real:
    """Galerkin's method on 1.6 with no axial force, and all integrals by quadrature."""
    return 1 + _creep_sag(**beam, shape=sine if shape == "sine" else parabola) / a1


@witness(examples.beam_deflection, [{**beam, "x": "37", "E": "7.1e4"} for beam in _BEAMS])
def _beam_deflection(x: Real, E: Real, **beam: Real) -> Real:
    """The elastic sag by the unit-load method, and Galerkin's method on 1.6 by quadrature."""
    q, l, b, h = (beam[name] for name in "qlbh")
    inertia = b * mp.quad(lambda y: y * y, [-h, h])
    sag = sagging_moment(lambda s: sagging_moment(uniform, s), mpf(1) / 2)
    return (sag * q * l**4 / (E * inertia) + _creep_sag(**beam, shape=parabola)) * parabola(x / l)


@check("vorobyev/2.16", "vorobyev/example-3")
def _beam_errors(evidence: Evidence) -> None:
    """The error at midspan, with the parabola, is measured against the exact beam."""
    E, B, l, depth, b, q = map(mpf, exact.BEAM.values())
    for m, tau in (("3", "0.5"), ("3", "20"), ("7", "2"), ("7", "200")):
        estimate = examples.beam_deflection(B * mpf(tau), l / 2, q, l, b, depth / 2, E, mpf(m))
        evidence.error(f"m = {m}, tau = {tau}", estimate, exact.beam(m).at(tau)["displacement"])


def _projected(m: Real, n: int, shape: Function) -> Real:
    law = mp.taylor(lambda z: (1 + z) ** m, 0, n)[n]
    return law * shape_mean(shape, n + 1) / (2 * shape_mean(shape, 2))


@witness(examples.parabola_coefficient, sets("m=7 n=3", "m=13.4 n=5", "m=4.4 n=9"))
def _parabola_coefficient(m: Real, n: int) -> Real:
    """A numerical Taylor coefficient of the law, projected on the parabola by quadrature."""
    return _projected(m, n, parabola)


@witness(examples.coefficient_ratios, sets("m=7", "m=13.4"))
def _coefficient_ratios(m: Real) -> list[Real]:
    """The terms of the law, projected on the sine and on the parabola by quadrature."""
    return [_projected(m, n, sine) / _projected(m, n, parabola) for n in (1, 3, 5)]


@check("vorobyev/ratios")
def _printed_ratios(evidence: Evidence) -> None:
    """The printed numbers are compared to their four places."""
    for text, ratio in zip(("1", "0.9844", "0.9775"), _coefficient_ratios(7), strict=True):
        evidence.agrees(f"{text}, to four places", mpf(text), mp.nint(10000 * ratio) / 10000)


def _beam_column(m: Real, degree: int, zeta: Real, a1: Real, Q: Real, h: Real) -> Real:
    return OneShape(m, degree, zeta * 10 / mp.pi**2, Q=Q / h, shape=parabola).critical(a1 / h)


@witness(examples.beam_column_time, _BEAM_COLUMNS)
def _beam_column_time(m: int, **column: Real) -> Real:
    """Galerkin's method on 1.6 with the parabola, and all integrals by quadrature."""
    return _beam_column(m, m, **column)


@witness(examples.beam_column_estimate, [*_BEAM_COLUMNS, {**_BEAM_COLUMNS[0], "m": "13.4"}])
def _beam_column_estimate(m: Real, **column: Real) -> Real:
    """Galerkin's method on 1.6 with the parabola, and the law cut after the cube."""
    return _beam_column(m, 3, **column)


def _beam_column_errors(statement: str, formula: Formula[..., Real]) -> None:
    @check(statement)
    def measure(evidence: Evidence) -> None:
        """Its error, with the exact elastic a1, is measured against the exact column."""
        for column in sets("m=3 zeta=0.3 Q=0.02", "m=5 zeta=0.6 Q=0.01", "m=7 zeta=0.9 Q=0.002"):
            m, zeta, Q = map(mpf, column.values())
            a1 = exact.deflection("0", **column)
            evidence.error(
                f"h = 1, {described(column).replace('zeta', 'P/P_Euler')}",
                formula(int(m), zeta * mp.pi**2 / 10, a1, Q, 1),
                exact.critical_time(**column),
            )


_beam_column_errors("vorobyev/example-4", examples.beam_column_time)
_beam_column_errors("vorobyev/example-4-estimate", examples.beam_column_estimate)


@check("vorobyev/example-4-limit")
def _shapes_coincide(evidence: Evidence) -> None:
    """Example 4 with q = 0 is measured against example 2, at the same force and the same a1."""
    a1 = mpf("0.02")
    for m, load in ((3, "0.2"), (3, "0.7"), (7, "0.7"), (5, "0.95")):
        zeta = mpf(load)
        evidence.error(
            f"m = {m}, P/P_Euler = {load}, a1/h = 0.02",
            examples.beam_column_time(m, zeta * mp.pi**2 / 10, a1, 0, 1),
            critical_time.plain_column_time(m, zeta, a1 * (1 - zeta), 1),
        )


@check("vorobyev/interpolation")
def _interpolation(evidence: Evidence) -> None:
    """The straight line between the neighbouring whole m is measured against 2.5 itself."""
    for m in ("3.5", "6.3", "13.4"):
        whole, part = mp.floor(mpf(m)), mp.frac(mpf(m))
        low, high, true = (
            critical_time.time_integral(0, mpf("0.15"), 1, x) for x in (whole, whole + 1, mpf(m))
        )
        evidence.error(f"m = {m}, a1/h = 0.05", low + part * (high - low), true)


@witness(examples.eccentric_time, _ECCENTRIC)
def _eccentric_time(m: Real, zeta: Real, e: Real, a1: Real, h: Real) -> Real:
    """Galerkin's method on 1.6 by quadrature, keeping only the terms in a and in e a²."""
    linear = OneShape(m, 1, zeta).velocity[1]
    return blow_up_time([0, linear, OneShape(m, 3, zeta, e=e / h).velocity[2]], a1 / h)


@check("vorobyev/example-5")
def _eccentric_errors(evidence: Evidence) -> None:
    """The corrected form is measured against the Galerkin integral 1.13 and the exact column."""
    small, half = mpf("0.01"), mpf(1) / 2
    evidence.error(
        "against 1.13: m = 3, e/h = a1/h = 0.01",
        examples.eccentric_time(3, half, small, small, 1),
        OneShape(3, 3, half, e=small).critical(small),
    )
    for column in _ECCENTRIC_COLUMNS:
        evidence.error(f"against exact: h = 1, {described(column)}", *_both_times(column))


_ECCENTRIC_COLUMNS = sets(
    "m=3 zeta=0.6 eccentricity=0.01",
    "m=3 zeta=0.3 eccentricity=0.0001",
    "m=7 zeta=0.8 eccentricity=0.002",
)


def _both_times(column: dict[str, str]) -> tuple[Real, Real]:
    a1 = exact.deflection("0", **column)
    m, zeta, e = map(mpf, column.values())
    return examples.eccentric_time(m, zeta, e, a1, 1), exact.critical_time(**column)


@check("vorobyev/example-5-range")
def _eccentric_range(evidence: Evidence) -> None:
    """Where (3 m e/h)² is below 0.01, the corrected formula is asked to be within 50 % of exact."""
    for column in _ECCENTRIC_COLUMNS:
        estimate, time = _both_times(column)
        where = f"h = 1, {described(column)}: {float(estimate / time):.2f} times exact"
        evidence.claim(where, abs(estimate / time - 1) < 0.5)
