"""Witnesses of equations 1 to 6, all built on quadrature of the creep law."""

from collections.abc import Callable

from mpmath import mp, mpf

from oracle.audit.bekirova.members import member, numbers, samples
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check, witness
from oracle.formulas.bekirova import governing
from oracle.formulas.bekirova.governing import Pair
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.ode import Trajectory
from oracle.numerics.precision import Real

_HELD = [
    {"t": "31", "t0": "7", "gamma": "0.043", "M_A": "9100", "V_A": "310"},
    {"t": "2.6", "t0": "0.4", "gamma": "0.9", "M_A": "-83", "V_A": "27"},
]
_ALONG = samples("E J h phi beta", _HELD[0] | {"x": "19"}, _HELD[1] | {"x": "4.1"})
_RATES = samples("E J h l phi beta", {"gamma": "0.043"}, {"gamma": "0.9"})


def _memory(history: Callable[[Real], Real], t: Real, t0: Real, gamma: Real) -> Real:
    """gamma ∫ history(τ) exp(-gamma (t - τ)) dτ."""
    edges = mp.linspace(t0, t, 2 + int(4 * gamma * (t - t0)))
    return integrate_panels(
        lambda tau: gamma * history(tau) * mp.exp(gamma * (tau - t)), edges, mp.dps // 3 + 4
    )


def _edge_curvature(M: Real, E: Real, J: Real, h: Real, beta: Real, creep: Real) -> Real:
    """Law 1 at the edge fibre. `creep` is phi times the memory of a constant."""
    stress = M * h / (2 * J)
    return (stress + creep * (stress + beta * stress**2)) / E / (h / 2)


def _slope_and_deflection(curvature: Callable[[Real], Real], x: Real) -> Pair:
    return (
        1 - integrate_panels(curvature, [0, x], 3),
        x - integrate_panels(lambda s: (x - s) * curvature(s), [0, x], 3),
    )


def _bent(x: Real, v: dict[str, Real]) -> Pair:
    creep = v["phi"] * _memory(lambda _: 1, v["t"], v["t0"], v["gamma"])
    return _slope_and_deflection(
        lambda s: _edge_curvature(
            v["M_A"] - v["V_A"] * s, v["E"], v["J"], v["h"], v["beta"], creep
        ),
        x,
    )


@witness(
    governing.strain,
    samples(
        "E beta",
        {"t": "31", "t0": "7", "gamma": "0.043", "sigma": "93", "C0": "8e-5"},
        {"t": "2.6", "t0": "0.4", "gamma": "0.9", "sigma": "-17", "C0": "2e-3"},
    ),
)
def _strain(t: Real, sigma: Real, E: Real, C0: Real, gamma: Real, beta: Real, t0: Real) -> Pair:
    """Integration of the rate law that equations 2 to 10 rest on: a spring E in series with a
    Kelvin unit of rate gamma. phi is its final linear creep over the elastic strain."""
    drive = C0 * (sigma + beta * sigma**2)
    creep = Trajectory(lambda _, y: [gamma * (drive - y[0])], t0, [0])(t)[0]
    return sigma / E + creep, C0 * sigma / (sigma / E)


@witness(governing.deflection, _ALONG)
def _deflection(x: Real, **others: Real) -> Real:
    """Quadrature, in time and twice along the span, of law 1 at the edge fibre."""
    return _bent(x, others)[1]


@witness(governing.slope, _ALONG)
def _slope(x: Real, **others: Real) -> Real:
    """Quadrature, in time and along the span, of law 1 at the edge fibre."""
    return _bent(x, others)[0]


@witness(governing.end_conditions, samples("E J h l phi beta", *_HELD))
def _end_conditions(l: Real, **others: Real) -> Pair:
    """The deflection and the slope at B, by quadrature of law 1."""
    slope, deflection = _bent(l, others)
    stiffness = others["E"] * others["J"]
    return -2 * stiffness * deflection / l**2, -stiffness * slope / l


def _straight(mean: Real, first: Real, l: Real) -> Pair:
    """M_A and V_A of the straight diagram that has this integral and first moment about B."""
    return 6 * first / l**2 - 2 * mean / l, 12 * first / l**3 - 6 * mean / l**2


def _rates(
    M_A: Real, V_A: Real, E: Real, J: Real, h: Real, l: Real, phi: Real, gamma: Real, beta: Real
) -> Pair:
    # EJ (κ' + gamma κ) = M' + gamma EJ κ(M, phi), where the integrals of κ are always l and 1.
    slope, deflection = _slope_and_deflection(
        lambda s: _edge_curvature(M_A - V_A * s, E, J, h, beta, phi), l
    )
    M_rate, V_rate = _straight(gamma * E * J * slope, gamma * E * J * deflection, l)
    return V_rate, M_rate


@witness(
    governing.force_rates,
    [
        sample | {"M_A": held["M_A"], "V_A": held["V_A"]}
        for sample, held in zip(_RATES, _HELD, strict=True)
    ],
)
def _force_rates(**arguments: Real) -> Pair:
    """The rates at which the rate form of law 1 keeps B from moving or turning, by quadrature."""
    return _rates(**arguments)


@witness(governing.coefficients, _RATES)
def _coefficients(**others: Real) -> tuple[Real, ...]:
    """The coefficients are read off the rates that keep B fixed under law 1; the elastic forces
    come from the force method."""
    with mp.extradps(20):
        at = {(m, v): _rates(m, v, **others) for m in (-1, 0, 1) for v in (-1, 0, 1)}
        a1 = (at[1, -1][0] + at[-1, 1][0] - at[1, 1][0] - at[-1, -1][0]) / 4
        a2, b2 = (at[0, 0][i] - (at[0, 1][i] + at[0, -1][i]) / 2 for i in (0, 1))
        b1 = at[0, 0][1] - (at[1, 0][1] + at[-1, 0][1]) / 2
        gamma1 = (at[-1, 0][1] - at[1, 0][1]) / 2
    elastic = member(1, E=others["E"], J=others["J"], l=others["l"]).at(0)
    return a1, a2, b1, b2, gamma1, elastic["M_A"], -elastic["V_A"]


@check("bekirova/equivalent-systems", "bekirova/5")
def _systems_agree(evidence: Evidence) -> None:
    """System 5 is integrated numerically and compared with the closed-form solution, which is then
    put into the integral equations 4."""
    for sample in _RATES:
        _compare_systems(evidence, numbers(sample), f"phi = {sample['phi']}")


def _compare_systems(evidence: Evidence, v: dict[str, Real], where: str) -> None:
    l, t, stiffness = v["l"], mpf("0.3") / v["gamma"], v["E"] * v["J"]
    exact = member(1, marched=False, tied=False, law="even", **v)

    def forces(tau: Real) -> Pair:
        now = exact.at(tau)
        return now["M_A"], -now["V_A"]

    def rates(_: Real, y: list[Real]) -> list[Real]:
        return list(governing.force_rates(y[0], y[1], **v))[::-1]

    marched = Trajectory(rates, 0, forces(mpf(0)))(t)
    M_A, V_A = forces(t)
    evidence.agrees(f"M_A from 5 at {where}", marched[0], M_A)
    evidence.agrees(f"V_A from 5 at {where}", marched[1], V_A)
    c = v["beta"] * v["h"] / (2 * v["J"])
    for line, (divisor, right) in enumerate([(3, 2 * stiffness / l), (2, stiffness / l)]):

        def integrand(tau: Real, line: int = line) -> Real:
            return governing.end_integrands(*forces(tau), l, c)[line]

        left = M_A - l * V_A / divisor + v["phi"] * _memory(integrand, t, 0, v["gamma"])
        evidence.agrees(f"line {line + 1} of 4 at {where}", left, right)
