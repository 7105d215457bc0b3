"""A pass has to be evidence: wrong solvers are judged on the same rows, at the same tolerance."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from oracle.compare import imitation
from oracle.compare.comparison import Comparison
from oracle.compare.curve import EPSILON, Curve, Spread
from oracle.compare.imitation import Imitation
from oracle.compare.points import Points
from oracle.compare.sampling import states_near
from oracle.compare.series import Floats, Rows, Series, largest_magnitude
from oracle.compare.tally import Judged

_WRONG = {
    "no-creep": "in which nothing creeps",
    "rate": "whose creep runs twice or half as fast",
    "elasticity": "with twice the elastic modulus",
}
_PROBES = np.array([1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1])
_CONFIRMED_ROWS, _MANY_ROWS = 20, 10_000

#: Gives, for axis values, the factors by which a study widens the tolerances there.
Widening = Callable[[Floats], Floats]


@dataclass
class Evidence:
    blind_to: list[str] = field(default_factory=list)
    #: Why it is inconclusive.
    objections: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def weigh(comparison: Comparison, widenings: Sequence[Widening] | None = None) -> Evidence:
    trial = _Trial(comparison, widenings or [np.ones_like] * len(comparison.judged))
    evidence = Evidence()
    if imitation.creeps(comparison.problem) and any(j.series.axis for j in comparison.judged):
        trial.weigh_wrong_solvers(evidence)
    if comparison.tolerance.rtol >= 1 or (not evidence.objections and trial.passes_zeros()):
        evidence.objections = [
            "the tolerance is so wide that a column of zeros would pass too; use an --rtol well "
            "below 1, and an --atol well below the values"
        ]
    return evidence


class _Rows(NamedTuple):
    series: Series
    reference: Floats
    allowed: Floats


class _Quantity(NamedTuple):
    judged: Judged
    widening: Widening

    def few(self, count: int) -> _Rows:
        points = self.judged.points
        rows = _spread(points.size, count)
        if count == 1 and self.judged.result.points > _MANY_ROWS:
            # A solver that marches reaches an early row sooner.
            rows //= 8
        return self._rows(self.judged.series.taken(rows), points.taken(rows))

    def all(self) -> Iterator[_Rows]:
        return (self._rows(*piece) for piece in self.judged.pieces())

    def _rows(self, series: Series, points: Points) -> _Rows:
        return _Rows(series, points.reference, self.widening(points.at) * points.tolerance)


class _Trial:
    def __init__(self, comparison: Comparison, widenings: Sequence[Widening]) -> None:
        self._comparison, self._curve = comparison, comparison.curve
        self._quantities = list(map(_Quantity, comparison.judged, widenings))
        self._histories = [judged for judged in comparison.judged if judged.series.axis]

    def passes_zeros(self) -> bool:
        def all_within(parts: Iterator[_Rows]) -> bool:
            return all((np.abs(rows.reference) <= rows.allowed).all() for rows in parts)

        return (
            any(not one.judged.rule.is_zero for one in self._quantities)
            and all_within(one.few(4) for one in self._quantities)
            and all_within(rows for one in self._quantities for rows in one.all())
        )

    def weigh_wrong_solvers(self, evidence: Evidence) -> None:
        comparison, curve = self._comparison, self._curve
        how = (comparison.origin, comparison.rough_digits)
        still = imitation.without_creep(curve, *how)
        is_blind = not self._catches(still)
        if is_blind and self._is_constant_by_nature(still):
            evidence.warnings.append(
                "the compared quantities do not creep at these parameters, so this tests that "
                "they stay as they are, and cannot detect creep"
            )
            return
        rates = (imitation.at_rate(curve, factor, *how) for factor in (2, 0.5))
        stiffer = imitation.stiffer(curve, comparison.rough_digits)
        unseen = {
            "no-creep": still if is_blind else None,
            "rate": next((wrong for wrong in rates if not self._catches(wrong)), None),
            "elasticity": stiffer if stiffer and not self._catches(stiffer) else None,
        }
        decisive = ("no-creep", "rate") if comparison.model.demands.is_case else ("no-creep",)
        for name, wrong in unseen.items():
            if wrong is None:
                continue
            evidence.blind_to.append(name)
            if not evidence.objections:
                remedies = ", or ".join(self._remedies(wrong)) or "use another case"
                text = f"a solver {_WRONG[name]} would pass too; to settle that, {remedies}"
                (evidence.objections if name in decisive else evidence.warnings).append(text)

    def _catches(self, wrong: Imitation) -> bool:
        """Try a few rows first, since one that shows the fault is enough."""
        histories = [one for one in self._quantities if one.judged.series.axis]
        if any(self._catches_at(wrong, one.few(count)) for count in (1, 4) for one in histories):
            return True
        return any(
            self._catches_at(wrong, rows, one.judged.rule.spread)
            if rows.series.axis
            else self._catches_scalar(wrong, rows)
            for one in self._quantities
            for rows in one.all()
        )

    def _catches_scalar(self, wrong: Imitation, rows: _Rows) -> bool:
        name = rows.series.quantity.name
        if wrong.curve is self._curve:
            return wrong.speed != 1 and name == f"{self._comparison.axis}_cr"
        value = float(wrong.curve.scalars[name].value)
        return bool((np.abs(value - rows.reference) > rows.allowed).any())

    def _catches_at(self, wrong: Imitation, rows: _Rows, spread: Spread | None = None) -> bool:
        series, reference, allowed = rows
        values, bounds = wrong.values(series.quantity.name, series.x, series.position, spread)
        if np.isnan(values).any():
            return True
        with np.errstate(invalid="ignore"):
            gaps = np.abs(values - reference) - _doubt(wrong.curve, values, bounds)
        outside = np.flatnonzero(gaps > allowed)
        for at in outside[np.argsort(allowed[outside] - gaps[outside])][:_CONFIRMED_ROWS].tolist():
            # It is owed what the output is: either side of a step, and a rounded time.
            states = states_near(series, at, self._curve)
            nearest = min(abs(values[at] - np.clip(values[at], *state)) for state in states)
            if nearest > allowed[at]:
                return True
        return False

    def _probe_times(self) -> Floats:
        comparison, curve, origin = self._comparison, self._curve, self._comparison.origin
        end = comparison.model.demands.window_end
        last = float(end or curve.reference.ask(lambda solution: solution.horizon()))
        ends = [last if last > origin else origin + 1]
        ends += [judged.result.range[1] for judged in self._histories if judged.result.range]
        reach = min(max(ends) - origin, 0.9 * (curve.critical - origin))
        return np.asarray(origin + reach * _PROBES)

    def _shifts(self, wrong: Imitation, name: str, x: Floats) -> Floats:
        """Give a wrong solver's relative errors at any times, at the first compared position."""
        first = self._histories[0].series.position_of(0)
        position = None if first is None else np.full(len(x), first)
        right, right_bounds = Imitation(self._curve).values(name, x, position)
        values, bounds = wrong.values(name, x, position)
        gaps = np.abs(values - right) - _doubt(wrong.curve, values, bounds + right_bounds)
        size = np.maximum(np.abs(right), 1e-3 * largest_magnitude(right))
        with np.errstate(all="ignore"):
            return np.where(gaps > 0, gaps / size, 0)

    def _is_constant_by_nature(self, still: Imitation) -> bool:
        """Constancy tests a solver, but not that of a load that it is given, or of a zero."""
        x = self._probe_times()

        def moves(name: str) -> bool:
            return bool(self._shifts(still, name, x).any())

        if any(moves(judged.result.name) for judged in self._histories):
            return False
        imposed = self._curve.reference.ask(lambda solution: solution.imposed)
        free = [judged for judged in self._histories if judged.result.name not in imposed]
        if any(not judged.rule.is_zero for judged in free):
            return True
        return bool(free) and not any(moves(q.name) for q in self._comparison.problem.quantities)

    def _remedies(self, wrong: Imitation) -> Iterator[str]:
        comparison, rtol = self._comparison, self._comparison.tolerance.rtol
        names = [judged.result.name for judged in self._histories]
        probes = np.append(comparison.origin, self._probe_times())
        shifts = np.max([self._shifts(wrong, name, probes) for name in names], axis=0)
        if shifts.max() > 2 * rtol:
            yield f"compare rows near {comparison.axis} = {probes[np.argmax(shifts)]:.4g}"
        x = self._histories[0].series.x
        x = x[_spread(len(x), 8)]
        others = [q.name for q in comparison.problem.quantities if q.name not in names]
        if telling := [name for name in others if self._shifts(wrong, name, x).max() > 2 * rtol]:
            yield f"compare {' or '.join(telling[:3])} too"
        visible = max(float(self._shifts(wrong, name, x).max()) for name in names)
        if 1e-9 < visible / 2 < rtol:
            yield f"use --rtol {visible / 2:.1g}"


def _spread(length: int, count: int) -> Rows:
    if count >= length:
        return np.arange(length)
    return np.linspace(length - 1, 0, count).astype(np.intp)


def _doubt(curve: Curve, values: Floats, bounds: Floats) -> Floats:
    return bounds + np.abs(values) * (10.0**-curve.reference.digits + 8 * EPSILON)
