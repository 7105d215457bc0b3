"""A problem's solution with an error bound on every value."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import TypeVar

from mpmath import mp, mpf

from oracle.errors import InputError, SolverError
from oracle.numerics.precision import GUARD_DIGITS, Estimate, Real, parse_real, short_text
from oracle.problems.base import Problem, Solution
from oracle.problems.parameters import Values

T = TypeVar("T")

# Digits added on each rerun that measures rounding error.
_EXTRA_DIGITS = (0, 15, 45, 135)


class Reference:
    """One variant at fixed parameters, solved to `digits`.

    A value's error is its change when the solver is rerun with more digits, unless the variant
    bounds its own errors. With `single_run`, plain values are taken as they come; that is for
    callers who check them in another way.
    """

    def __init__(
        self,
        problem: Problem,
        parameters: Mapping[str, str],
        variant: str | None = None,
        digits: int | None = None,
        *,
        second_method: bool = False,
        single_run: bool = False,
    ) -> None:
        self.problem = problem
        self.parameters = dict(parameters)
        self.variant = problem.variant(variant)
        self.digits = digits or self.variant.default_digits
        self._solver = self.variant.confirm if second_method else self.variant.solve
        self._single_run = single_run or self.variant.self_bounded
        self._resolution = mpf(10) ** (2 - self.digits - GUARD_DIGITS)
        self._values: dict[int, Values] = {}
        self._solutions: dict[int, Solution] = {}
        self.start: Real = self.ask(lambda solution: solution.start)

    def ask(self, question: Callable[[Solution], T], extra_digits: int = 0) -> T:
        """Put a question to the solution, at the precision it was made with."""
        digits = self.digits + extra_digits
        with mp.workdps(digits + GUARD_DIGITS):
            if extra_digits not in self._solutions:
                if extra_digits not in self._values:
                    self._values[extra_digits] = self.problem.values(self.parameters)
                self._solutions[extra_digits] = self._solver(self._values[extra_digits], digits)
            return question(self._solutions[extra_digits])

    def moved(self, position: float) -> "Reference":
        """Give the reference at another position. The two share their solutions."""

        def solve(values: object, digits: int) -> Solution:
            low, high = self.ask(lambda solution: solution.extent(), digits - self.digits)
            # A float can lie just outside a surface.
            inside = min(max(mpf(position), low), high)
            return self.ask(lambda solution: solution.moved(inside), digits - self.digits)

        other = copy(self)
        other._solver, other._solutions = solve, {}
        return other

    def run_once(self) -> "Reference":
        """Give the same solution as with `single_run`."""
        other = copy(self)
        other._single_run = True
        return other

    def scalars(self) -> dict[str, Estimate]:
        return self._bounded(lambda solution: solution.scalars())

    def at(self, x: str | Real) -> dict[str, Estimate]:
        """Give the quantities at an axis value, which is decimal text or an mpf."""
        if self.problem.axis is None:
            raise InputError(f"{self.problem.id} has scalars only, so it takes no --at")
        axis = self.problem.axis.name

        def question(solution: Solution) -> Mapping[str, Real]:
            point = parse_real(x, axis, allow_infinite=True) if isinstance(x, str) else mpf(x)
            # A start or a step at 28.1 is a different binary number at each precision.
            for edge in (solution.start, *solution.breaks):
                if mp.isfinite(edge) and abs(point - edge) <= abs(edge) * self._resolution:
                    point = edge
            if point < solution.start:
                raise InputError(
                    f"{axis} = {short_text(point)} is before loading, at "
                    f"{axis} = {short_text(solution.start)}"
                )
            critical = solution.critical()
            if mp.isfinite(critical) and point >= critical:
                raise InputError(
                    f"no solution exists at {axis} = {short_text(point)}: it blows up or ends at "
                    f"the critical {axis} = {short_text(critical, 6)}"
                )
            return solution.at(point)

        return self._bounded(question)

    def _bounded(self, question: Callable[[Solution], Mapping[str, Real]]) -> dict[str, Estimate]:
        def estimates(solution: Solution) -> dict[str, Estimate]:
            found = {name: Estimate.of(value) for name, value in question(solution).items()}
            for name, estimate in found.items():
                if mp.isnan(estimate.value) or mp.isnan(estimate.error):
                    raise SolverError(f"{self.problem.id}: the solver gave no number for {name}")
            return found

        coarse = self.ask(estimates)
        if self._single_run:
            return coarse
        for rerun, extra in enumerate(_EXTRA_DIGITS[1:], 1):
            fine = self.ask(estimates, extra)
            changes = {
                name: Estimate(new.value, _change(coarse[name].value, new.value))
                for name, new in fine.items()
            }
            # Noise round a true zero never settles, so it gets one more rerun and no more.
            if all(
                change.digits(self.digits) == self.digits
                or change.error <= fine[name].error
                or (change.could_be_zero and rerun > 1)
                for name, change in changes.items()
            ):
                break
            coarse = fine
        return {n: Estimate(c.value, max(c.error, fine[n].error)) for n, c in changes.items()}


def _change(old: Real, new: Real) -> Real:
    return mpf(0) if old == new else abs(old - new)
