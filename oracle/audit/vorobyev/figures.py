"""Figures 2, 4 and 5, redrawn in tau, and the errors of their curves."""

from collections.abc import Callable, Iterable
from typing import Literal

from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.figure import Curve, Figure, Panel
from oracle.audit.registry import check, figure
from oracle.audit.vorobyev import exact
from oracle.formulas.vorobyev.critical_time import (
    plain_column_time,
    time_at_stress,
    time_integrals,
    two_term_time,
)
from oracle.formulas.vorobyev.history import midspan_deflection
from oracle.numerics.precision import Real

_ALLOY_COLUMN = {"m": "13.4", "zeta": "1.2", "bow": "0.05"}
#: m, E, l, h and a0 of figure 5, in kg and cm.
_TEST_BAR = ("13.4", "3.64e5", "20.3", "0.315", "0.005")
_BOWS = ("0.01", "0.05", "0.1")


def _curve(
    label: str,
    function: Callable[[Real], Real],
    points: Iterable[Real],
    style: Literal["line", "dashed", "points"] = "line",
) -> Curve:
    xs = [mpf(x) for x in points]
    return Curve(label, [float(x) for x in xs], [float(function(x)) for x in xs], style)


def _paper_deflection(tau: Real, kappa: str) -> Real:
    m, zeta, bow = map(mpf, _ALLOY_COLUMN.values())
    return midspan_deflection(tau, m, zeta, mpf(kappa), bow, 1)


def _exact_deflection(tau: Real, kappa: str) -> Real:
    return exact.deflection(tau, **_ALLOY_COLUMN, kappa=kappa)


def _regime(kappa: str, equation: str) -> Panel:
    true_end = end = exact.critical_time(**_ALLOY_COLUMN, kappa=kappa)
    if mpf(kappa) < 1:
        m, zeta, bow = map(mpf, _ALLOY_COLUMN.values())
        end = two_term_time(m, 1, zeta, 1 + zeta * mpf(kappa), mpf(kappa), bow, 1)
    shares = [mpf("0.99") * mp.sinpi(mpf(j) / 200) ** 2 for j in range(101)]
    curves = [
        _curve(equation, lambda tau: _paper_deflection(tau, kappa), (end * s for s in shares)),
        _curve(
            f"exact: blows up at τ = {float(true_end):.3g}",
            lambda tau: _exact_deflection(tau, kappa),
            (true_end * s for s in shares),
            "dashed",
        ),
    ]
    return Panel("τ", "midspan deflection / h", curves, f"κ = {kappa}")


@figure("vorobyev/figure-2")
def _figure_2() -> Figure:
    regimes = (("0.5", "equation 2.9"), ("1", "equation 2.10"), ("1.5", "equation 2.11"))
    title = "Vorobyev, figure 2, to 0.99 of each critical time: m = 13.4, ζ = 1.2, a0/h = 0.05"
    return Figure(title, [_regime(*regime) for regime in regimes])


@check("vorobyev/figure-2")
def _figure_2_errors(evidence: Evidence) -> None:
    """The curves are measured against the exact column."""
    for kappa, times in (("0.5", ("0.003", "0.008")), ("1", ("0.3", "3")), ("1.5", ("0.3", "6"))):
        for tau in times:
            both = _paper_deflection(mpf(tau), kappa), _exact_deflection(tau, kappa)
            evidence.error(f"kappa = {kappa}, tau = {tau}", *both)


def _integrals(a1: str) -> Panel:
    def pair(m: Real) -> tuple[Real, Real]:
        return time_integrals(m, mpf(a1), 1)

    curves = [
        _curve("whole integral 2.5", lambda m: pair(m)[0], mp.linspace(3, 14, 45)),
        _curve("two terms", lambda m: pair(m)[1], range(3, 15), "points"),
    ]
    return Panel("m", "K", curves, f"a1/h = {a1}", log_y=True)


@figure("vorobyev/figure-4")
def _figure_4() -> Figure:
    return Figure("Vorobyev, figure 4: K(m, α1) of a rectangle", [*map(_integrals, _BOWS)])


@check("vorobyev/figure-4")
def _figure_4_errors(evidence: Evidence) -> None:
    """The points are measured against the curves."""
    for a1 in _BOWS:
        for m in (5, 7, 9, 11):
            whole, cut = time_integrals(mpf(m), mpf(a1), 1)
            evidence.error(f"m = {m}, a1/h = {a1}", cut, whole)


def _groups(sigma0: Real) -> tuple[Real, Real]:
    """zeta and a0/h of the test bar."""
    _, E, l, h, a0 = map(mpf, _TEST_BAR)
    return 3 * sigma0 * l**2 / (mp.pi**2 * E * h**2), a0 / h


def _paper_time(sigma0: Real) -> Real:
    return time_at_stress(sigma0, *map(mpf, _TEST_BAR))


def _exact_time(sigma0: Real) -> Real:
    zeta, bow = (mp.nstr(value, 12) for value in _groups(sigma0))
    return exact.critical_time(_TEST_BAR[0], zeta, bow=bow)


@figure("vorobyev/figure-5")
def _figure_5() -> Figure:
    stresses = range(100, 271, 5)
    curves = [
        _curve("equation 2.15 (curve 3)", _paper_time, stresses),
        _curve(
            "whole integral 2.5",
            lambda s: plain_column_time(mpf(_TEST_BAR[0]), *_groups(s), 1),
            stresses,
            "dashed",
        ),
        _curve("exact", _exact_time, range(100, 271, 10), "points"),
    ]
    panel = Panel("mean stress σ0, kg/cm²", "critical τ", curves, log_y=True)
    return Figure("Vorobyev, figure 5, in τ: the 75S-T6 bar, whose Euler stress is 288", [panel])


@check("vorobyev/figure-5")
def _figure_5_errors(evidence: Evidence) -> None:
    """Curve 3 is measured against the exact column."""
    for sigma0 in (100, 150, 200, 250):
        evidence.error(f"sigma0 = {sigma0}", _paper_time(mpf(sigma0)), _exact_time(mpf(sigma0)))
