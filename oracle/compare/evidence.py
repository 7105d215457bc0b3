"""A pass has to be evidence: wrong solvers are judged on the same rows, at the same tolerance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from oracle.compare import imitation
from oracle.compare.comparison import Comparison
from oracle.compare.curve import EPSILON, Curve
from oracle.compare.imitation import Imitation
from oracle.compare.rule import Judged
from oracle.compare.sampling import states_near
from oracle.compare.series import Floats, Rows, largest_magnitude

_WRONG = {
    "no-creep": "in which nothing creeps",
    "rate": "whose creep runs twice or half as fast",
    "elasticity": "with twice the elastic modulus",
}
_PROBES = np.array([1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1])
_CONFIRMED_ROWS, _MANY_ROWS = 20, 10_000
#: So many are tried at once, to spare memory.
_PART_ROWS = 100_000


@dataclass
class Evidence:
    blind_to: list[str] = field(default_factory=list)
    #: Why it is inconclusive.
    objections: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def weigh(comparison: Comparison, allowed: Sequence[Floats] | None = None) -> Evidence:
    """`allowed` replaces each quantity's tolerances, where a study rests on wider ones."""
    trial = _Trial(comparison, allowed or [j.result.compared.tolerance for j in comparison.judged])
    evidence = Evidence()
    if imitation.creeps(comparison.problem) and any(j.series.axis for j in comparison.judged):
        trial.weigh_wrong_solvers(evidence)
    if comparison.tolerance.rtol >= 1 or (not evidence.objections and trial.passes_zeros()):
        evidence.objections = [
            "the tolerance is so wide that a column of zeros would pass too; use an --rtol well "
            "below 1, and an --atol well below the values"
        ]
    return evidence


class _Trial:
    def __init__(self, comparison: Comparison, allowed: Sequence[Floats]) -> None:
        self._comparison, self._curve = comparison, comparison.curve
        self._rows = list(zip(comparison.judged, allowed, strict=True))
        self._histories = [judged for judged in comparison.judged if judged.series.axis]

    def passes_zeros(self) -> bool:
        pairs = [(judged.result.compared.reference, allowed) for judged, allowed in self._rows]
        if any(len(values) and abs(values[-1]) > allowed[-1] for values, allowed in pairs):
            return False
        all_within = all((np.abs(values) <= allowed).all() for values, allowed in pairs)
        return all_within and any(not judged.is_zero for judged, _ in self._rows)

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
        for count in (1, 4, None):
            for judged, allowed in self._rows:
                rows = _spread(len(allowed), count)
                if count == 1 and len(allowed) > _MANY_ROWS:
                    # A solver that marches reaches an early row sooner.
                    rows //= 16
                if judged.series.axis is None:
                    if count is None and self._catches_scalar(wrong, judged, allowed):
                        return True
                    continue
                step = len(rows) // _PART_ROWS + 1
                if any(
                    self._catches_at(wrong, judged, allowed, rows[n::step]) for n in range(step)
                ):
                    return True
        return False

    def _catches_scalar(self, wrong: Imitation, judged: Judged, allowed: Floats) -> bool:
        name, reference = judged.result.name, judged.result.compared.reference
        if wrong.curve is self._curve:
            return wrong.speed != 1 and name == f"{self._comparison.axis}_cr"
        value = float(wrong.curve.scalars[name].value)
        return bool((np.abs(value - reference) > allowed).any())

    def _catches_at(self, wrong: Imitation, judged: Judged, allowed: Floats, rows: Rows) -> bool:
        series = judged.series
        values, gaps = self._gaps(wrong, judged, rows)
        if np.isnan(values).any():
            return True
        outside = np.flatnonzero(gaps > allowed[rows])
        for at in outside[np.argsort(allowed[rows][outside] - gaps[outside])][:_CONFIRMED_ROWS]:
            # It is owed what the output is: either side of a step, and a rounded time.
            states = states_near(series, int(rows[at]), self._curve)
            nearest = min(abs(values[at] - np.clip(values[at], *state)) for state in states)
            if nearest > allowed[rows[at]]:
                return True
        return False

    def _gaps(self, wrong: Imitation, judged: Judged, rows: Rows) -> tuple[Floats, Floats]:
        """Give a wrong solver's values, and how far they surely are from the reference."""
        series, reference = judged.series, judged.result.compared.reference[rows]
        position = None if series.position is None else series.position[rows]
        values, bounds = wrong.values(judged.result.name, series.x[rows], position)
        with np.errstate(invalid="ignore"):
            gaps: Floats = np.abs(values - reference) - _doubt(wrong.curve, values, bounds)
        return values, gaps

    def _probe_times(self) -> Floats:
        comparison, curve, origin = self._comparison, self._curve, self._comparison.origin
        end = comparison.model.demands.window_end
        last = float(end or curve.reference.ask(lambda solution: solution.horizon()))
        ends = [last if last > origin else origin + 1]
        ends += [float(judged.series.x.max()) for judged in self._histories]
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
        if any(not judged.is_zero for judged in free):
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


def _spread(length: int, count: int | None) -> Rows:
    if count is None or count >= length:
        return np.arange(length)
    return np.linspace(length - 1, 0, count).astype(np.intp)


def _doubt(curve: Curve, values: Floats, bounds: Floats) -> Floats:
    return bounds + np.abs(values) * (10.0**-curve.reference.digits + 8 * EPSILON)
