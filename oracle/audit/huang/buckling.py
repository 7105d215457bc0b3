"""Witnesses and checks of equations 12, 14 to 16, 18 and 19, by shooting and by marching."""

from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.huang.marching import marched_deflection
from oracle.audit.huang.samples import SETS, numbers, witness_of
from oracle.audit.registry import check, witness
from oracle.formulas.huang import buckling, flanges, loads, transforms
from oracle.formulas.huang.material import Pair
from oracle.numerics.precision import Real
from oracle.problems.hereditary.memory import abel_kernel
from oracle.problems.hereditary.shooting import (
    Stretch,
    deflection,
    pinned_eigenvalue,
    shot_boundary,
)

_EQUATION = "t0 mu lam C A alpha"
# The equations are linear in w, so these three values of it give their coefficients.
_PROBES: list[tuple[flanges.Zone, int]] = [("end", 1), ("middle", 1), ("middle", 0)]
_BOTH_ZONES = ({"xi": "0.09"}, {"xi": "0.43"})


def _instant(t0: Real, A: Real, alpha: Real) -> Real:
    """A time after t0 so short that every term but the leading one is below the precision."""
    small = mpf(10) ** -mp.dps
    return min(small * t0, (small / (1 + A)) ** (1 / (1 - alpha)))


def _first_rate(xi: Real, xi1: Real, **v: Real) -> Real:
    step = _instant(v["t0"], v["A"], v["alpha"])
    end, middle, held = (
        -flanges.reduced_curvature(step, w_dot=rate, zone=zone, **v) / step
        for zone, rate in _PROBES
    )
    return deflection(xi, xi1, Stretch(end), Stretch(middle - held, held))


@witness_of(buckling.first_deflection, *_BOTH_ZONES)
def _first_deflection(t: Real, **others: Real) -> Pair:
    """One vanishingly short implicit step of equation 10, solved along the bar by shooting."""
    rate = _first_rate(**others)
    return rate * (t - others["t0"]), rate


@witness_of(buckling.transform_asymptote, *_BOTH_ZONES)
def _transform_asymptote(xi: Real, s: Real, xi1: Real, **v: Real) -> Real:
    """Equations 13 and 14 are solved by shooting at an enormous s, and scaled back as 1/s²."""
    far = 1 / _instant(v["t0"], v["A"], v["alpha"])
    end, middle, held = (
        -transforms.transformed_curvature(far, w_star=size / far**2, zone=zone, **v) * far**2
        for zone, size in _PROBES
    )
    return deflection(xi, xi1, Stretch(end), Stretch(middle - held, held)) / s**2


@witness_of(buckling.boundary_condition)
def _boundary_condition(xi1: Real, P: Real, F: Real, **v: Real) -> Pair:
    """Equation 6 for the rate that shooting gives, and the second line of 17 at t0."""
    straight, bent = (flanges.flange_stresses(w, P, F)[1] for w in (0, _first_rate(xi1, xi1, **v)))
    return bent - straight, bent - straight + abel_kernel(v["A"], v["alpha"])(v["t0"]) * straight


@witness(
    buckling.unloading_boundary,
    [
        {"beta": "0.47", "P": "21000", "P_E": "37000"},
        {"beta": "0.13", "P": "2.7", "P_E": "13"},
        {"beta": "0.83", "P": "5.1", "P_E": "6.1"},
    ],
)
def _unloading_boundary(beta: Real, P: Real, P_E: Real) -> Real:
    """Shooting on the flanges' strain rates, for the point where the convex one's is zero."""
    return shot_boundary(P / P_E * pinned_eigenvalue(), beta)


@check("huang/18")
def _vanishes_at_the_boundary(evidence: Evidence) -> None:
    """Its left side is also shown to vanish at the boundary that shooting finds."""
    for values in SETS:
        v = numbers(values, "P P_E E E1")
        mu, lam, C = loads.coefficients(**v)
        xi1 = _unloading_boundary(v["E1"] / v["E"], v["P"], v["P_E"])
        rate, residual = buckling.boundary_condition(
            xi1, mu=mu, lam=lam, C=C, **numbers(values, "t0 P F A alpha")
        )
        evidence.agrees(f"left side at P = {values['P']}", residual, 0, scale=rate)


@check("huang/12")
def _half_bar(evidence: Evidence) -> None:
    """The whole bar is solved by shooting from pin to pin, with no use of symmetry, and compared
    with the half bar under these conditions."""
    evidence.unparseable("a dash stands for the second of the continuous quantities")
    for values in SETS:
        v = numbers(values, "xi1 mu lam C")
        xi1, end, middle = v["xi1"], Stretch(v["mu"]), Stretch(v["lam"], v["C"])
        misses = [
            end.shoot(middle.shoot(end.shoot((0, slope), xi1), 1 - 2 * xi1), xi1)[0]
            for slope in (0, 1)
        ]
        joint = end.shoot((0, misses[0] / (misses[0] - misses[1])), xi1)
        w, slope = middle.shoot(joint, 0.5 - xi1)
        where = f"at midspan for mu = {values['mu']}"
        evidence.agrees(f"slope {where}", slope, 0, scale=w)
        evidence.agrees(f"w {where}", deflection(0.5, xi1, end, middle), w)


def _midspan_transform(
    s: Real, xi1: Real, t0: Real, mu: Real, lam: Real, C: Real, A: Real, alpha: Real
) -> Real:
    """Equation 13 has a sine in the end zone and a cosine about midspan; 14 joins the two."""
    softening = 1 + A / s ** (1 - alpha)
    end, middle = mp.sqrt(mu * softening), mp.sqrt(lam * softening)
    offset = C * transforms.creep_since_transform(s, t0, A, alpha) / middle**2
    joining = [
        [-mp.sin(end * xi1), mp.cos(middle * (0.5 - xi1))],
        [-end * mp.cos(end * xi1), middle * mp.sin(middle * (0.5 - xi1))],
    ]
    return mp.lu_solve(joining, [offset, 0])[1] - offset


def _time_of_memory(v: dict[str, Real], size: Real) -> Real:
    """The time after t0 at which A t^(1 - alpha) has this size."""
    return (size / v["A"]) ** (1 / (1 - v["alpha"]))


def _marched(t_bar: Real, v: dict[str, Real]) -> tuple[float, float]:
    return marched_deflection(float(t_bar), **{name: float(value) for name, value in v.items()})


@check("huang/14")
def _transformed_conditions(evidence: Evidence) -> None:
    """The solution of 13 under the rebuilt conditions is inverted on Talbot's contour, and compared
    with a finite-element march of 10 under 12."""
    for values in SETS:
        v = numbers(values, f"xi1 {_EQUATION}")
        t_bar = _time_of_memory(v, mpf("0.04"))
        with mp.workdps(12):
            w = mp.invertlaplace(lambda s, v=v: _midspan_transform(s, **v), t_bar, method="talbot")
        evidence.agrees(f"w at midspan for mu = {values['mu']}", w, _marched(t_bar, v)[1], digits=3)


@check("huang/16")
def _leading_term(evidence: Evidence) -> None:
    """Equation 10 is also marched with finite elements. The formula's error falls as
    (t - t0)^(1 - alpha)."""
    for values in SETS:
        v = numbers(values, f"xi1 {_EQUATION}")
        errors = []
        for size in ("1e-2", "1e-3", "1e-7"):
            t_bar = _time_of_memory(v, mpf(size))
            got = [buckling.first_deflection(xi, v["t0"] + t_bar, **v)[0] for xi in (v["xi1"], 0.5)]
            marched = _marched(t_bar, v)
            errors.append(got[1] / marched[1] - 1)
        where = f"for mu = {values['mu']}"
        evidence.agrees(f"w at xi1, just after t0, {where}", got[0], marched[0], digits=4)
        evidence.agrees(f"w at midspan, just after t0, {where}", got[1], marched[1], digits=4)
        evidence.claim(
            f"the error falls tenfold as A (t - t0)^(1 - alpha) goes from 0.01 to 0.001, {where}",
            9 < errors[0] / errors[1] < 11,
        )
