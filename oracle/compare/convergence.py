"""Tells a coarse but correct solver from a wrong one, by how its error falls with the step."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from oracle.compare import accounting, findings
from oracle.compare.comparison import Comparison, Model
from oracle.compare.evidence import Evidence, weigh
from oracle.compare.judge import decide, judge
from oracle.compare.options import DiffOptions
from oracle.compare.order import (
    ROUND_OFF,
    SAME_TIME,
    QuantityConvergence,
    are_distinct,
    measure_order,
    too_slow,
)
from oracle.compare.points import Points
from oracle.compare.result import DiffResult, Verdict
from oracle.compare.rule import relative_errors
from oracle.compare.tally import Judged
from oracle.compare.tendency import Tendency, find_tendency
from oracle.errors import InputError, require
from oracle.numerics.precision import parse_real
from oracle.readers.table import Output

if TYPE_CHECKING:
    from pandas import DataFrame

ORDER_TOLERANCE = 0.2
#: The first step of a stiff problem can err alike at any size, but not much more.
_GROWTH = 1.5


@dataclass(frozen=True)
class Convergence:
    verdict: Verdict
    id: str
    files: list[str]
    steps: list[float]
    expected_order: float | None
    quantities: list[QuantityConvergence]
    reasons: list[str]
    warnings: list[str]
    runs: list[DiffResult] = field(repr=False)
    #: The wrong solvers that would pass too.
    blind_to: list[str] = field(default_factory=list)
    #: Says that the reference is an approximation, which a right solver may fail.
    caveat: str | None = None

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        return self.passed

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "quantities": [asdict(quantity) for quantity in self.quantities],
            "runs": [run.to_json() for run in self.runs],
        }

    def to_frame(self) -> "DataFrame":
        """Give each run's step and errors."""
        from pandas import DataFrame

        errors = {quantity.name: quantity.errors for quantity in self.quantities}
        return DataFrame({"file": self.files, "step": self.steps, **errors})


def _common_end(runs: Sequence[Comparison]) -> float | None:
    """Give where the first run ends, if they end apart: errors compare only over one range."""
    ends = [one.result.range[1] for run in runs for one in run.judged if one.result.range]
    return min(ends) if ends and max(ends) - min(ends) > SAME_TIME * abs(min(ends)) else None


def study(
    outputs: Sequence[Output],
    model: Model,
    options: DiffOptions,
    given_steps: Sequence[str] | None,
    expected: float | None,
    tolerance: float,
) -> Convergence:
    require(expected is None or 0 < expected < math.inf, "--expect-order must be above 0")
    require(0 <= tolerance < math.inf, "--order-tolerance must be 0 or more")
    compared = [Comparison(output, model, options) for output in outputs]
    if (end := _common_end(compared)) is not None:
        compared = [Comparison(out, model, replace(options, until=repr(end))) for out in outputs]
    runs = [judge(comparison, explain=False) for comparison in compared]
    names = [quantity.name for quantity in runs[0].quantities]
    for run in runs:
        same = [quantity.name for quantity in run.quantities] == names
        require(same, f"{run.file} and {runs[0].file} hold different quantities; use --map")
    failures = [f"{r.file}: {text}" for r in runs if not r.is_complete for text in r.reasons]
    # A study follows the errors through time, so of a field it needs few rows.
    curves = [
        [run.quantities[n].compared.at_each_time() for run in runs] for n in range(len(names))
    ]
    steps = _steps(curves[0], given_steps, is_lenient=bool(failures))
    finest_first = np.argsort(steps)[:3].tolist()
    finest = compared[finest_first[0]]
    warnings = [
        text for one in compared for text in (*one.output.warnings, *findings.warnings(one))
    ]
    warnings += accounting.try_likely_columns(finest)[1]
    quantities = [measure_order(n, runs, curves[n], steps) for n in range(len(names))]
    margins = []
    for index, quantity in enumerate(quantities if not failures else ()):
        judged = [compared[run].judged[index] for run in finest_first]
        points = [curves[index][run] for run in finest_first]
        limit = find_tendency([steps[run] for run in finest_first], points)
        margins.append(limit.ruled_out)
        if objection := _tends_elsewhere(judged, points[0], limit, finest.axis):
            failures.append(objection)
        else:
            quantities[index] = replace(
                quantity, bias_ruled_out=_bias(limit, judged[0], runs[0].rtol)
            )
        if all(error is not None and error < ROUND_OFF for error in quantity.errors):
            warnings.append(f"{quantity.name}: every error is round-off, so no order shows")
            continue
        if quantity.richardson is None:
            warnings.append(
                f"{quantity.name}: no extrapolation, since the three finest runs share no point "
                "at which they converge steadily"
            )
        if expected is not None:
            failures += too_slow(quantity, expected, tolerance)
    evidence = Evidence() if failures else weigh(finest, margins)
    verdict, reasons, about_evidence = decide(failures, evidence, options.allow_weak)
    warnings = list(dict.fromkeys([*warnings, *about_evidence]))
    described = (model.id, [run.file for run in runs], steps, expected, quantities)
    return Convergence(verdict, *described, reasons, warnings, runs, evidence.blind_to)


def _bias(limit: Tendency, finest: Judged, rtol: float) -> float:
    def within(points: Points) -> float:
        margin, largest = limit.ruled_out(points.at), finest.rule.largest
        if finest.rule.is_zero:
            return float(margin.max() * rtol)
        relative = relative_errors(margin * points.tolerance, points.reference, largest)
        return float(np.max(relative, where=np.abs(points.reference) >= 1e-3 * largest, initial=0))

    return max(map(within, finest.result.compared.pieces()))


def _tends_elsewhere(
    judged: Sequence[Judged], points: Points, limit: Tendency, axis: str
) -> str | None:
    """`judged` holds the three finest runs, the finest first, and `points` are its."""
    name = judged[0].result.name
    fine, _, coarse = (one.result.max_rel_error or 0 for one in judged)
    if limit.misses and limit.is_extrapolated:
        at = limit.at[np.argmax(np.abs(limit.error) - limit.doubt)]
        row = int(np.argmin(np.abs(np.nan_to_num(points.at) - at)))
        reference = points.reference[row]
        value = reference + np.interp(at, limit.at, limit.error) * points.tolerance[row]
        place = f" at {axis} = {at:.6g}" if judged[0].series.axis else ""
        return (
            f"{name}: the runs tend to {value:.6g}{place}, not to the reference "
            f"{reference:.6g}, so a smaller step will not mend them"
        )
    if not judged[0].agrees and (not limit.is_extrapolated or fine > _GROWTH * coarse):
        return (
            f"{name}: the runs do not tend to the reference: the error is {100 * coarse:.3g} %, "
            f"and {100 * fine:.3g} % two refinements later"
        )
    return None


def _steps(runs: Sequence[Points], given: Sequence[str] | None, is_lenient: bool) -> list[float]:
    if given is not None:
        require(len(given) == len(runs), f"--steps has {len(given)} values for {len(runs)} files")
        steps = [float(parse_real(text, "--steps")) for text in given]
        require(all(0 < step < math.inf for step in steps), "--steps must be above 0")
    else:
        steps = list(map(_usual_interval, runs))
    if not are_distinct(steps) and not is_lenient:
        shown = ", ".join(f"{step:.4g}" for step in steps)
        found = "--steps are" if given else "the outputs' intervals are"
        raise InputError(
            f"a convergence study needs different step sizes, but {found} {shown}; "
            "give each run's step with --steps H,H,H"
        )
    return steps


def _usual_interval(points: Points) -> float:
    gaps = np.diff(np.unique(points.at[np.isfinite(points.at)]))
    return float(f"{np.median(gaps):.6g}") if len(gaps) else 0
