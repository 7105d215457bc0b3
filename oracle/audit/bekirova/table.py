"""Witnesses and checks of the table. Each witness is the force method on law 1, run to rest."""

from collections.abc import Callable
from typing import Any

from mpmath import mp, mpf

from oracle.audit.bekirova.members import at_alpha, at_omega, magnitudes, samples
from oracle.audit.bekirova.solution import OMEGAS
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check, witness
from oracle.formulas.bekirova import load_rows, movement_rows
from oracle.formulas.registry import Formula
from oracle.numerics.precision import Real

NONLINEAR: dict[int, Formula[..., Any]] = {
    row: getattr(movement_rows if row <= 4 else load_rows, f"row_{row}") for row in range(1, 9)
}
LINEAR: dict[int, Formula[..., Any]] = {
    row: getattr(movement_rows if row <= 4 else load_rows, f"row_{row}_linear")
    for row in range(1, 9)
}

Witness = Callable[..., tuple[Real, ...]]


def _moved(row: int, names: tuple[str, ...], *, tied: bool) -> Witness:
    def forces(E: Real, J: Real, l: Real, phi: Real, omega: Real = 0) -> tuple[Real, ...]:
        """The force method on law 1, marched until it comes to rest."""
        return magnitudes(at_omega(row, omega, phi, E, l, tied=tied, J=J), names)

    if tied:
        forces.__doc__ = "The force method on law 1 at rest, with V_A tied to M_A."
    return forces


def _loaded(row: int, names: tuple[str, ...]) -> Witness:
    def forces(l: Real, alpha: Real = 0, **load: Real) -> tuple[Real, ...]:
        """The force method on law 1, marched until it comes to rest."""
        final = at_alpha(row, load["q" if row % 2 else "P"], l, alpha).at(mp.inf)
        return tuple(-final[name] if name in ("M_A", "M_B") else final[name] for name in names)

    return forces


def _register() -> None:
    omegas = {"omega": "0.13"}, {"omega": "0.047"}
    for row in range(1, 5):
        names = NONLINEAR[row].gives
        witness(NONLINEAR[row], samples("E J l phi", *omegas))(_moved(row, names, tied=row <= 2))
        witness(LINEAR[row], samples("E J l phi"))(_moved(row, names, tied=False))
    for row in range(5, 9):
        load = "q" if row % 2 else "P"
        loads = [{load: "3.7", "l": "6.1"}, {load: "410", "l": "0.43"}]
        alphas = [loads[0] | {"alpha": "0.019"}, loads[1] | {"alpha": "7e-3"}]
        witness(NONLINEAR[row], alphas)(_loaded(row, NONLINEAR[row].gives))
        witness(LINEAR[row], loads)(_loaded(row, LINEAR[row].gives))


_register()


def _errors(evidence: Evidence, row: int, omegas: tuple[str, ...]) -> None:
    names = NONLINEAR[row].gives
    for omega in omegas:
        exact = magnitudes(at_omega(row, mpf(omega), mpf(2)), names)
        got = NONLINEAR[row](1, 1, 1, mpf(2), mpf(omega))
        for name, value, expected in list(zip(names, got, exact, strict=True))[:3]:
            evidence.error(f"{name} at omega = {omega}, phi = 2", value, expected)


@check("bekirova/table-1")
def _row_1_errors(evidence: Evidence) -> None:
    """Its error is measured against the force method with both redundants free."""
    _errors(evidence, 1, OMEGAS)


@check("bekirova/table-2")
def _row_2_errors(evidence: Evidence) -> None:
    """Its error is measured against the force method with both redundants free."""
    _errors(evidence, 2, ("0.01", "0.05", "0.1"))


@check("bekirova/table-1-linear", "bekirova/table-2-linear")
def _stray_load(evidence: Evidence) -> None:
    """The printed form cannot be evaluated."""
    evidence.unparseable("it has a load P, though no load acts")


@check("bekirova/table-7-linear")
def _mislabelled_reaction(evidence: Evidence) -> None:
    """The printed M_B is compared with the moment at the pin."""
    moment = at_alpha(7, mpf("3.7"), mpf("6.1"), 0).at(mp.inf)["M_B"]
    evidence.printed("M_B at q = 3.7, l = 6.1", 5 * mpf("3.7") * mpf("6.1") / 8, moment, scale=1)


@check("bekirova/table-8")
def _factor_under_the_root(evidence: Evidence) -> None:
    """The printed factor 0.49 is also tried alone."""
    P, l, alpha = mpf("3.7"), mpf("6.1"), mpf("0.09")
    got = load_rows.propped_point(P, l, alpha, 7 * P * l / 48, "0.49")[0]
    exact = -at_alpha(8, P, l, alpha).at(mp.inf)["M_A"]
    evidence.printed("M_A with only 0.49 wrong, at P = 3.7, l = 6.1, alpha = 0.09", got, exact)
