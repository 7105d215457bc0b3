"""Tries the usual causes of a failure, and gives those whose correction explains it."""

from collections.abc import Iterator, Sequence

import numpy as np

from oracle.compare.coverage import Span, last_value
from oracle.compare.curve import Curve
from oracle.compare.hints.clocks import Clock, ClockFinder
from oracle.compare.hints.factors import explain_factor
from oracle.compare.hints.models import explain_no_creep, explain_variant
from oracle.compare.hints.trial import Explanation, compared_sample, whole_sample
from oracle.compare.result import Hint
from oracle.compare.rule import Judged, Tolerance
from oracle.compare.series import Series

_OUTCLASSED = 10
_ROUND_OFF = 1e-11


def find_hints(
    everything: Sequence[Series],
    judged: Sequence[Judged],
    curve: Curve,
    span: Span,
    tolerance: Tolerance,
    shortfalls: Sequence[str],
) -> list[Hint]:
    """Give the hints, best first."""
    with np.errstate(all="ignore"):
        explanations, clock = _explanations(everything, judged, curve, span, tolerance)
    explanations.sort(key=_rank)
    hints = [e.hint for e in explanations if not any(_outclasses(o, e) for o in explanations)]
    is_variant = any(hint.kind == "variant" for hint in hints)
    hints += _range_hints(everything, curve, span, shortfalls, clock, is_variant)
    return list(dict.fromkeys(hints))


def _rank(one: Explanation) -> tuple[bool, bool, float, bool]:
    """Among exact fits, a variant says the most: a misprint is often a sign or a factor."""
    error = max(one.fit.error, _ROUND_OFF)
    return not one.fit.passes, not one.is_named, error, one.hint.kind != "variant"


def _outclasses(better: Explanation, other: Explanation) -> bool:
    """A fitted number is dropped beside a well-known cause that does as well, or a better fit."""
    if better.quantity and other.quantity and better.quantity != other.quantity:
        return False
    is_far_better = not other.fit.passes and _OUTCLASSED * better.fit.error < other.fit.error
    if other.is_named:
        return is_far_better and better.is_named and better.fit.passes and not better.quantity
    if better.is_named:
        return better.fit.passes or better.fit.error <= 2 * other.fit.error
    return is_far_better


def _explanations(
    everything: Sequence[Series],
    judged: Sequence[Judged],
    curve: Curve,
    span: Span,
    tolerance: Tolerance,
) -> tuple[list[Explanation], Clock]:
    pairs = list(zip(judged, everything, strict=True))
    sampled = [(sample, one) for one, whole in pairs if (sample := compared_sample(one, whole))]
    failing = [sample for sample, one in sampled if _has_wrong_values(one)]
    is_lost = any(not one.result.points or len(one.past_critical) for one in judged)
    if not failing and not is_lost:
        return [], Clock()
    found = list(explain_no_creep(failing, curve, tolerance))
    if found:
        return found, Clock()
    for sample in failing:
        found += explain_factor(sample, tolerance)
    if failing:
        found += explain_variant([sample for sample, _ in sampled], curve, tolerance)
    histories = [sample for one, s in pairs if s.axis and (sample := whole_sample(one, s, span))]
    if not histories or any(e.is_named and e.fit.passes for e in found):
        return found, Clock()
    errors = [one.result.max_rel_error for one in judged if one.series.axis]
    before = max(1.0 if error is None else error for error in errors)
    finder = ClockFinder(histories, curve, span, tolerance)
    found += finder.explanations(before)
    return found, finder.clock or Clock()


def _has_wrong_values(judged: Judged) -> bool:
    points = judged.result.compared
    return bool((np.abs(points.error) > points.tolerance).any())


def _range_hints(
    everything: Sequence[Series],
    curve: Curve,
    span: Span,
    shortfalls: Sequence[str],
    clock: Clock,
    is_variant: bool,
) -> Iterator[Hint]:
    """Say where the output ends too soon or too late, even with its clock put right."""
    ends = [clock.scale * last_value(s.x) + clock.offset for s in everything if s.axis]
    if shortfalls and (clock == Clock() or not span.is_reached(np.array([min(ends)]))):
        yield Hint(
            "incomplete",
            f"{shortfalls[0]}: look in the solver's log for why it ended, and check the step's "
            "length and its limit on increments",
        )
    last = max((last_value(series.x) for series in everything), default=-np.inf)
    if ends and min(max(ends), last) >= curve.critical and not is_variant:
        safe = span.required_end or curve.start + 0.75 * (curve.critical - curve.start)
        yield Hint(
            "past-critical",
            f"the output goes on to {last:.6g}, but no solution exists past the critical "
            f"{curve.critical:.6g}: the solver stepped over the blow-up, so use smaller steps or "
            f"a tighter creep tolerance; --until {safe:.3g} compares only the part before it",
        )
