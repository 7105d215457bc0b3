"""Judges a solver by where its runs tend, as they come in at finer and finer steps.

A quantity passes if its finest run is within the tolerance, or if the runs converge at a steady
order to a limit that is. The job fails if one settles elsewhere, and is inconclusive otherwise.
"""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from oracle.catalogue import judging
from oracle.catalogue.recalling import recalling
from oracle.catalogue.records import CERTIFIED_DIGITS
from oracle.catalogue.targets import Target
from oracle.compare.comparison import Comparison, Model
from oracle.compare.judge import judge
from oracle.compare.limit import Limit, find_limit
from oracle.compare.matching import Matcher
from oracle.compare.options import DiffOptions
from oracle.compare.points import Points, finite_or_none
from oracle.compare.result import DiffResult
from oracle.compare.rule import Tolerance
from oracle.compare.selection import Selection
from oracle.compare.series import Floats, Series
from oracle.errors import require
from oracle.readers.table import Column, Output, Table

#: Solvers print times to six digits or more.
_SAME_TIME = 1e-5
#: Before a solver is failed it gets this many runs, if there are so many.
_RUNS_TO_FAIL = 4


@dataclass(frozen=True)
class Refined:
    #: Of the finest run, or of the limit for the quantities that were extrapolated.
    result: DiffResult
    steps: Sequence[float]
    limits: Mapping[str, Limit]
    #: Each run's largest share of the tolerance, times `rtol`, by quantity.
    errors: Mapping[str, Sequence[float | None]]

    @property
    def basis(self) -> str:
        return "limit" if any(one.is_extrapolated for one in self.limits.values()) else "finest"

    def order_of(self, name: str) -> float | None:
        """Where nothing was extrapolated, the differences between runs may be mere noise."""
        return self.limits[name].order if self.limits[name].is_extrapolated else None

    @property
    def reference_sha256(self) -> str:
        """The times that are judged owe nothing to the output."""
        values = [f"{v:.5e}" for q in self.result.quantities for v in q.compared.reference.tolist()]
        return hashlib.sha256(" ".join(values).encode()).hexdigest()

    def to_json(self) -> dict[str, Any]:
        """Give what `diff` does, and the keys of `converge` from which reports draw the runs."""
        data = self.result.to_json()
        runs = [*[{}] * (len(self.steps) - 1), {"quantities": data["quantities"]}]
        quantities = [
            {**one, "errors": self.errors[name], "order": limit.order, "state": limit.state}
            for one, (name, limit) in zip(data["quantities"], self.limits.items(), strict=True)
        ]
        return data | {
            "basis": self.basis,
            "steps": self.steps,
            "quantities": quantities,
            "runs": runs,
        }


class Refinement:
    """Takes the runs, the coarsest first. Each step is `ratio` times the next."""

    def __init__(
        self, target: Target, at: Sequence[float], options: DiffOptions, ratio: float = 2
    ) -> None:
        self._rtol = Tolerance.of(options, judging.demands_of(target)).rtol
        rough_digits = 2 - math.floor(math.log10(self._rtol)) if self._rtol else CERTIFIED_DIGITS
        self._target = target
        self._model = replace(judging.model_for(recalling(target, rough_digits)), is_limit=True)
        self._at = np.array(at, float)
        self._options = options
        self._ratio = ratio
        self._outputs: list[Output] = []
        self._columns: dict[str, str] = {}
        #: The reference and the tolerance, by quantity.
        self._goals: dict[str, Points] = {}
        self._runs: dict[str, list[Floats]] = {}

    def add(self, output: Output) -> bool:
        """Tell whether the verdict is plain, so that a finer run would add nothing."""
        selection = Selection(output, self._options.table, self._options.where)
        matcher = Matcher(selection, self._model.problem, self._options)
        everything = [stream.whole() for stream in matcher.match()]
        rows = {series.quantity.name: self._rows(output, series) for series in everything}
        self._outputs.append(output)
        self._columns = {series.quantity.name: series.source.column.name for series in everything}
        if not self._goals:
            first = {
                name: np.array([values[0] for values in found]) for name, found in rows.items()
            }
            comparison = Comparison(*self._table(first))
            self._goals = {one.result.name: one.result.compared for one in comparison.judged}
        require(rows.keys() == self._goals.keys(), f"{output.name} holds other quantities")
        for name, goal in self._goals.items():
            require(
                len(goal.at) == len(self._at) and np.isfinite(goal.reference).all(),
                "some of the times in `at` have no reference, or lie outside from and until",
            )
            pairs = zip(rows[name], goal.reference, strict=True)
            # Where nodes or integration points share a time, the worst stands for them.
            worst = [values[np.argmax(np.abs(values - reference))] for values, reference in pairs]
            self._runs.setdefault(name, []).append(np.array(worst))
        limits = self._limits(is_last=False).values()
        is_sure = len(self._outputs) >= _RUNS_TO_FAIL or all(one.passes for one in limits)
        return is_sure and all(one.is_sharp for one in limits)

    def _rows(self, output: Output, series: Series) -> list[Floats]:
        """Give the values at each of the times."""
        name, found = series.quantity.name, []
        require(series.axis, f"{name} is one number, and only histories have a limit to judge")
        for time in self._at:
            gaps = np.nan_to_num(np.abs(series.x - time), nan=np.inf)
            last = np.max(series.x, where=np.isfinite(series.x), initial=-np.inf)
            fault = f"stops at {last:.7g}, before" if last < time else "has no row at"
            nearest = gaps.min(initial=np.inf)
            require(nearest <= _SAME_TIME * abs(time), f"{output.name} {fault} {time:.7g}")
            found.append(series.y[gaps == nearest])
        return found

    def _units(self, name: str) -> Floats:
        return np.maximum(self._goals[name].tolerance, np.finfo(float).tiny ** 0.25)

    def _limits(self, *, is_last: bool) -> dict[str, Limit]:
        limits = {}
        with np.errstate(all="ignore"):
            for name, runs in self._runs.items():
                errors = [(run - self._goals[name].reference) / self._units(name) for run in runs]
                limits[name] = find_limit(errors, self._ratio, is_last=is_last)
        return limits

    def _table(self, histories: Mapping[str, Floats]) -> tuple[Output, Model, DiffOptions]:
        axis, finest, given = self._model.problem.axis, self._outputs[-1], self._options
        assert axis
        columns = [
            Column(name, values) for name, values in {axis.name: self._at, **histories}.items()
        ]
        output = replace(finest, tables=[Table(columns)], left_out={})
        mapped = {column.name: f"#{number}" for number, column in enumerate(columns, 1)}
        options = replace(
            given, map=mapped, scale={}, offset={}, table=None, where={}, segment=None
        )
        return output, self._model, options

    def conclude(self) -> Refined:
        limits, histories, errors = self._limits(is_last=True), {}, {}
        for name, limit in limits.items():
            reference, runs = self._goals[name].reference, self._runs[name]
            extrapolated = reference + limit.errors * self._units(name)
            histories[name] = extrapolated if limit.is_extrapolated else runs[-1]
            shares = (np.abs(run - reference) / self._units(name) for run in runs)
            errors[name] = [finite_or_none(self._rtol * share.max()) for share in shares]
        is_broken = not all(np.isfinite(history).all() for history in histories.values())
        is_wrong = is_broken or any(limit.state == "elsewhere" for limit in limits.values())
        is_right = all(limit.passes for limit in limits.values())
        result = judge(Comparison(*self._table(histories)), explain=is_wrong or is_right)
        count = len(self._outputs)
        if is_wrong and not is_broken:
            hints = [hint for hint in result.hints if hint.kind != "time-step"]
            reasons = _reasons(limits, result, "elsewhere", count)
            result = replace(result, reasons=reasons, hints=hints)
        elif not is_wrong and (result.verdict == "fail" or not is_right):
            reasons = _reasons(limits, result, "unsettled", count) or result.reasons
            result = replace(result, verdict="inconclusive", reasons=reasons, hints=[])
        hashes = " ".join(output.sha256 or "" for output in self._outputs)
        result = replace(
            result,
            quantities=[replace(q, column=self._columns[q.name]) for q in result.quantities],
            output_sha256=hashlib.sha256(hashes.encode()).hexdigest() if hashes.strip() else None,
        )
        result = judging.with_caveat(result, self._target)
        return Refined(result, [self._ratio**-n for n in range(count)], limits, errors)


def _reasons(limits: Mapping[str, Limit], result: DiffResult, state: str, count: int) -> list[str]:
    reasons = []
    for quantity in (q for q in result.quantities if limits[q.name].state == state):
        limit, worst = limits[quantity.name], quantity.worst[0]
        order = f" at order {limit.order:.1f}" if limit.order and limit.is_extrapolated else ""
        values = f"{worst['output']:.6g} at {result.axis} = {worst['at']:.6g}"
        if state == "elsewhere":
            text = f"the runs settle{order} on {values}, not on {worst['reference']:.6g}"
        else:
            text = (
                f"{count} runs have not settled: the finest has {values}, for "
                f"{worst['reference']:.6g}. Finer steps or a tighter equilibrium tolerance may tell"
            )
        reasons.append(f"{quantity.name}: {text}")
    return reasons
