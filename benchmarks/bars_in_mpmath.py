"""Replays the stored exact column and beam cases in mpmath's own numbers, and times that.

The solvers' long loops run in floats, in pairs of floats or in gmpy2. The replay repeats one of a
case's two methods (the column's second, the beam's first) at 30 digits, so it would show a digit
lost to that arithmetic. The exit status is 1 if a stored value is not the replay's, rounded. All
the cases together take hours.

    python benchmarks/bars_in_mpmath.py [CASE...]
"""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np
from figures import Figure, hold
from mpmath import mp, mpf

from oracle.catalogue import source
from oracle.catalogue.records import Case
from oracle.catalogue.targets import resolve
from oracle.numerics.arithmetic import Arithmetic
from oracle.numerics.precision import Estimate
from oracle.numerics.stepping import extrapolated_steps
from oracle.problems.base import Solution
from oracle.problems.norton.beam.exact import SimilarSections
from oracle.problems.norton.column.exact import ExactColumn
from oracle.problems.norton.column.history import History
from oracle.problems.norton.column.refinement import second_grid
from oracle.problems.norton.column.strains import ByStrains, StrainSystem


class InMpmath(Arithmetic):
    @property
    def pi(self) -> mpf:
        return +mp.pi

    @contextmanager
    def active(self) -> Iterator[None]:
        with mp.workprec(self.bits), np.errstate(all="ignore"):
            yield

    def number(self, value: Any) -> mpf:
        return mpf(value.item() if isinstance(value, np.generic) else value)

    def apply(self, function: str, values: Any) -> Any:
        return np.frompyfunc(getattr(mp, function), 1, 1)(values)


MPMATH = InMpmath(103)
#: Half a last digit, and a little for the replay's own error.
MOST_MISS = 0.6


def replayed(case: Case, digits: int) -> Solution:
    target = resolve(case.id)
    values = target.problem.values(target.parameters)
    if case.subject == "norton-beam":
        beam = SimilarSections(values, digits)
        beam._arithmetic = MPMATH
        return beam
    # The series for m = 1 is in mpmath already.
    if values["m"] == 1:
        return ExactColumn(values, digits)
    column = ByStrains(values, digits)
    system = StrainSystem(column.column, second_grid(column.column, digits)[0], MPMATH)
    column.history = History(system, extrapolated_steps(system, 0.1 / float(values["m"])), np.inf)
    return column


def worst_miss(case: Case) -> float:
    """Give the largest distance from a stored value, in units of its last digit."""
    solution = replayed(case, case.digits_of("displacement"))
    found: dict[str | None, Mapping[str, Any]] = {x: solution.at(mpf(x)) for x in case.at}
    found[None] = solution.scalars()
    misses = [0.0]
    for record in source.stored("values", case.subject)[case.id]:
        value = Estimate.of(found[record.get("at")][record["name"]]).value
        if value != mpf(record["value"]):
            unit = mpf(10) ** Decimal(record["value"]).as_tuple().exponent
            misses.append(float(abs(value - mpf(record["value"])) / unit))
    return max(misses)


def main() -> None:
    cases = [
        case
        for case in source.all_cases()
        if case.subject in ("norton-column", "norton-beam")
        and resolve(case.id).variant == "exact"
        and (case.id in sys.argv or not sys.argv[1:])
    ]
    if unknown := set(sys.argv[1:]) - {case.id for case in cases}:
        sys.exit(f"not an exact column or beam case: {', '.join(sorted(unknown))}")
    misses, ratios = [], []
    for case in cases:
        began = time.process_time()
        reference = resolve(case.id).reference(case.digits_of("displacement"))
        reference.scalars(), [reference.at(x) for x in case.at]
        usual = time.process_time() - began
        with MPMATH.active():
            miss = worst_miss(case)
        ratio = (time.process_time() - began - usual) / usual
        print(f"{case.id:<38}{miss:6.2f} of a last digit, {ratio:5.0f} times as long", flush=True)
        misses.append(miss)
        ratios.append(ratio)
    what = f"{len(cases)} exact column and beam cases replayed in mpmath"
    hold(
        Figure(f"{what}: a stored value's distance", [max(misses)], MOST_MISS, unit="last digits"),
        Figure("their CPU time, against the usual solver's", ratios),
    )


if __name__ == "__main__":
    main()
