"""Certifies a case's values by two methods, and compares them with those stored."""

from dataclasses import dataclass, replace
from decimal import ROUND_UP, Context, Decimal
from typing import Any

from mpmath import mp, mpf

from oracle.audit.registry import find_plan
from oracle.catalogue.records import Case
from oracle.catalogue.targets import resolve
from oracle.errors import SolverError
from oracle.formulas.registry import find_formula
from oracle.numerics.precision import GUARD_DIGITS, Estimate, Real, decimal_text, short_text
from oracle.problems.from_formula import formula_problem
from oracle.problems.reference import Reference

Key = tuple[str, str | None]


@dataclass(frozen=True)
class Certified:
    name: str
    at: str | None
    estimate: Estimate
    digits: int

    def record(self) -> dict[str, Any]:
        """Give what is stored. Its `error` bounds the distance from the text to the truth."""
        text = decimal_text(self.estimate.value, self.digits)
        with mp.workdps(self.digits + GUARD_DIGITS):
            # The floor keeps the solvers' last bits out of the stored bound.
            bound = max(self._distance(text) + self.estimate.error, self._last_place() / 100)
        error = Context(1, ROUND_UP).create_decimal(Decimal(mp.nstr(bound, 5)))
        place = {} if self.at is None else {"at": self.at}
        error_text = f"{error:.0e}" if error else "0"
        return {
            "name": self.name,
            **place,
            "value": text,
            "digits": self.digits,
            "error": error_text,
        }

    def matches(self, record: dict[str, Any]) -> bool:
        """Accept the stored text if it is this value rounded, give or take a tie.

        The stored bound must not be contradicted. It need not be found again: refinement can stop
        at another grid on another machine.
        """
        with mp.workdps(self.digits + GUARD_DIGITS):
            distance, unit = self._distance(record["value"]), self._last_place()
            return bool(
                record["digits"] == self.digits
                and decimal_text(mpf(record["value"]), self.digits) == record["value"]
                and distance <= unit * 0.51
                and distance <= mpf(record["error"]) + self.estimate.error
            )

    def _distance(self, text: str) -> Real:
        return mpf(0) if mpf(text) == self.estimate.value else abs(mpf(text) - self.estimate.value)

    def _last_place(self) -> Real:
        value = self.estimate.value
        if not value or mp.isinf(value):
            return mpf(0)
        return mpf(10) ** (mp.floor(mp.log10(abs(value))) + 1 - self.digits)


def _values(reference: Reference, case: Case) -> dict[Key, Estimate]:
    values: dict[Key, Estimate] = {(name, None): v for name, v in reference.scalars().items()}
    for x in case.at:
        values.update({(name, x): value for name, value in reference.at(x).items()})
    return values


def _both_methods(case: Case, digits: int) -> tuple[dict[Key, Estimate], dict[Key, Estimate]]:
    target = resolve(case.id)
    problem = target.problem
    if "/" in problem.id and (formula := find_formula(problem.id)):
        witness = find_plan(problem.id).witness
        problem = formula_problem(formula, {}, witness.function if witness else None)
    settings = (problem, target.parameters, target.variant, digits)
    return (
        _values(Reference(*settings, single_run=True), case),
        _values(Reference(*settings, single_run=True, second_method=True), case),
    )


def certify(case: Case) -> list[Certified]:
    """Compute every value of the case twice. Raise SolverError where the digits are not reached."""
    most = case.digits if isinstance(case.digits, int) else max(case.digits.values())
    first, second = _both_methods(case, most)
    if not first or first.keys() != second.keys():
        raise SolverError("it has no values, or its two methods give different quantities")
    sizes = {key: abs(v.value) for key, v in first.items() if mp.isfinite(v.value)}
    certified = []
    with mp.workdps(most + GUARD_DIGITS):
        for (name, at), value in first.items():
            other, digits = second[name, at], case.digits_of(name)
            gap = mpf(0) if value.value == other.value else abs(value.value - other.value)
            estimate = replace(value, error=max(gap, value.error))
            place = name if at is None else f"{name} at {at}"
            if not mp.isfinite(gap):
                raise SolverError(f"{place}: only one method gives a finite value")
            own = max((size for (n, _), size in sizes.items() if n == name), default=0)
            scale = own if own > 10 * estimate.error else max(sizes.values(), default=0)
            if abs(value.value) <= 10 * estimate.error <= 10 * scale * mpf(10) ** -digits:
                estimate = Estimate(mpf(0), estimate.error + abs(value.value))
            elif estimate.digits(digits) < digits:
                raise SolverError(
                    f"{place}: only {estimate.digits(digits)} of {digits} digits are certified "
                    f"({_describe(value, digits)} against {_describe(other, digits)})"
                )
            elif value.error and gap > value.error + other.error + scale * mpf(10) ** (-most - 3):
                raise SolverError(
                    f"{place}: the methods differ by more than their own bounds "
                    f"({_describe(value, most)} against {_describe(other, most)})"
                )
            certified.append(Certified(name, at, estimate, digits))
    return certified


def _describe(estimate: Estimate, digits: int) -> str:
    bound = f" ± {short_text(estimate.error, 2)}" if estimate.error else ""
    return short_text(estimate.value, digits + 3) + bound
