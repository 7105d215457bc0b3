"""Witnesses and checks of equations 7 to 12, by the marched force method."""

from mpmath import mp, mpf

from oracle.audit.bekirova.members import at_omega, member, samples
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check, witness
from oracle.formulas.bekirova import solution
from oracle.formulas.bekirova.governing import Pair
from oracle.numerics.precision import Real
from oracle.problems.base import Solution

OMEGAS = ("0.01", "0.1", "0.2")

_ELASTIC = [
    {"M_A0": "130", "V_A0": "4.7", "phi": "1.7"},
    {"M_A0": "-2.9", "V_A0": "-0.83", "phi": "0.6"},
]
_TIMES = [{"t": "19", "t0": "7", "gamma": "0.043"}, {"t": "1.6", "t0": "0.4", "gamma": "0.9"}]
_OMEGA = [{"omega": "0.13"}, {"omega": "0.74"}]
_SECTION = samples("phi beta E l h")


def _scaled(solved: Solution, time: Real, M_A0: Real, V_A0: Real) -> Pair:
    start, now = solved.at(0), solved.at(time)
    return M_A0 * now["M_A"] / start["M_A"], V_A0 * now["V_A"] / start["V_A"]


@witness(
    solution.relaxing_forces, [a | b | c for a, b, c in zip(_ELASTIC, _TIMES, _OMEGA, strict=True)]
)
def _relaxing_forces(
    t: Real, M_A0: Real, V_A0: Real, omega: Real, phi: Real, gamma: Real, t0: Real
) -> Pair:
    """The force method on law 1, with V_A tied to M_A and only the equation for M_A kept."""
    return _scaled(at_omega(1, omega, phi, tied=True), gamma * (t - t0), M_A0, V_A0)


@witness(solution.final_forces, [a | b for a, b in zip(_ELASTIC, _OMEGA, strict=True)])
def _final_forces(M_A0: Real, V_A0: Real, omega: Real, phi: Real) -> Pair:
    """The state of rest of the force method, with V_A tied to M_A."""
    return _scaled(at_omega(1, omega, phi, tied=True), mp.inf, M_A0, V_A0)


@check("bekirova/7")
def _history_errors(evidence: Evidence) -> None:
    """Its error is measured against the force method with both redundants free."""
    for omega in OMEGAS:
        exact = at_omega(1, mpf(omega), mpf(2))
        for time in ("0.2", "1"):
            got = solution.relaxing_forces(mpf(time), 4, -6, mpf(omega), mpf(2), 1)
            for name, value in zip(("M_A", "V_A"), got, strict=True):
                where = f"{name} at omega = {omega}, phi = 2, gamma (t - t0) = {time}"
                evidence.error(where, value, exact.at(mpf(time))[name])


@check("bekirova/9")
def _final_errors(evidence: Evidence) -> None:
    """Its error is measured against the force method with both redundants free."""
    for omega in OMEGAS:
        exact = at_omega(1, mpf(omega), mpf(2)).at(mp.inf)
        got = solution.final_forces(4, -6, mpf(omega), mpf(2))
        for name, value in zip(("M_A", "V_A"), got, strict=True):
            evidence.error(f"{name} at omega = {omega}, phi = 2", value, exact[name])


@witness(solution.linear_forces, [a | b for a, b in zip(_ELASTIC, _TIMES, strict=True)])
def _linear_forces(t: Real, M_A0: Real, V_A0: Real, phi: Real, gamma: Real, t0: Real) -> Pair:
    """The force method on law 1 with beta = 0."""
    return _scaled(member(1, phi=phi, gamma=gamma), t - t0, M_A0, V_A0)


def _kept(solved: Solution) -> Real:
    return _scaled(solved, mp.inf, 1, 1)[0]


@witness(solution.rotation_constants, _SECTION)
def _rotation_constants(phi: Real, beta: Real, E: Real, l: Real, h: Real) -> tuple[Real, ...]:
    """omega is the value at which row 3 meets the force method. K follows from the two roots of the
    tied equation for M_A, and lambda from the elastic edge stress at A."""
    propped = (1 + phi) * _kept(member(3, phi=phi, beta=beta, E=E, l=l, h=h))
    tied = member(1, tied=True, phi=phi, beta=beta, E=E, l=l, h=h)
    stable = _kept(tied)
    other = 1 / (1 + phi - 1 / stable)
    edge_stress = tied.at(0)["M_A"] * h / 2
    return (1 - stable) / (1 - other), 8 * (1 - propped) / (9 * propped**2), 2 * E / edge_stress


@witness(solution.settlement_nonlinearity, _SECTION)
def _settlement_nonlinearity(phi: Real, beta: Real, E: Real, l: Real, h: Real) -> Real:
    """omega is the value at which row 4 meets the force method."""
    kept = (1 + phi) * _kept(member(4, phi=phi, beta=beta, E=E, l=l, h=h))
    return 8 * (kept - 1) / (9 * kept**2)


@witness(solution.load_nonlinearity, samples("phi l E J", *_OMEGA))
def _load_nonlinearity(omega: Real, phi: Real, l: Real, E: Real, J: Real) -> Real:
    """alpha is the value at which row 6 meets the force method."""
    elastic = E * J / (l * omega * (1 + phi)) / 3  # A moment small enough to come to rest.
    solved = member(
        6, magnitude=8 * elastic / l, phi=phi, E=E, J=J, l=l,
        beta=omega * (1 + phi) ** 2 * l / (phi * E),
    )  # fmt: skip
    shift = -solved.at(mp.inf)["M_A"] - elastic
    return shift / (shift**2 + elastic**2 / 3)


@check("bekirova/8")
def _stray_symbols_in_8(evidence: Evidence) -> None:
    """The printed omega cannot be evaluated."""
    evidence.unparseable("omega has rho, B and A, none of which is defined")


@check("bekirova/12")
def _stray_symbols_in_12(evidence: Evidence) -> None:
    """The printed form cannot be evaluated."""
    evidence.unparseable("f and rho are not defined, and E cancels")
