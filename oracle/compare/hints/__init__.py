"""Tries the usual causes of a failure, and gives those whose correction explains it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from oracle.compare import imitation
from oracle.compare.comparison import Comparison
from oracle.compare.hints.clocks import Clock, ClockFinder
from oracle.compare.hints.columns import explain_column
from oracle.compare.hints.factors import explain_factor
from oracle.compare.hints.mistakes import explain_mistake, find_mistakes
from oracle.compare.hints.models import explain_no_creep, explain_variant
from oracle.compare.hints.numerical import (
    explain_rounding,
    explain_small_component,
    explain_time_step,
)
from oracle.compare.hints.rates import find_rate, rate_text
from oracle.compare.hints.trial import Explanation, Sample, compared_sample, whole_sample
from oracle.compare.members import find_members
from oracle.compare.result import Hint
from oracle.compare.tally import Judged

_OUTCLASSED = 10
_ROUND_OFF = 1e-11
#: A clock is fitted to so many quantities, the worst ones.
_CLOCKED = 4
_EXACT = 1e-5
_SYMPTOMS = ("rate", "time-scale", "time-offset")


def find_hints(comparison: Comparison) -> list[Hint]:
    """Give the hints, best first."""
    failing = [judged for judged in comparison.judged if _has_wrong_values(judged)]
    explanations, clock = list[Explanation](), Clock()
    with np.errstate(all="ignore"):
        rounding = explain_rounding(failing) if failing else None
        mistakes = find_mistakes(comparison) if failing and not rounding else []
        if not rounding:
            explanations, clock = _explanations(comparison, any(m.is_exact for m in mistakes))
        explanations.sort(key=_rank)
        hints = [e.hint for e in explanations if not any(_outclasses(o, e) for o in explanations)]
        is_coarse = failing and not rounding and not any(map(_rules_out_steps, explanations))
        if mistake := explain_mistake(mistakes, explanations):
            # What is wrong with the file comes first, then the mistake, then what follows from it.
            plain = [e.hint for e in explanations if e.is_named and e.fit.passes]
            hints.insert(sum(h in plain and h.kind not in _SYMPTOMS for h in hints), mistake)
            is_coarse = False
        hints += filter(None, [rounding])
        if is_coarse:
            near_zero = explain_small_component(
                failing, comparison.curve, comparison.tolerance.rtol
            )
            step = None if near_zero or comparison.model.is_limit else explain_time_step(failing)
            # A coarse step looks like a slightly wrong clock or rate, and is the likelier cause.
            hints = [hint for hint in hints if not (step and hint.kind in _SYMPTOMS)]
            hints += filter(None, [near_zero, step])
    is_variant = any(hint.kind == "variant" for hint in hints)
    hints += _range_hints(comparison, clock, is_variant)
    return list(dict.fromkeys(hints))


def _rules_out_steps(one: Explanation) -> bool:
    return one.is_named or one.fit.error < _EXACT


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


def _explanations(comparison: Comparison, is_mistake: bool) -> tuple[list[Explanation], Clock]:
    judged, tolerance = comparison.judged, comparison.tolerance
    pairs = [pair for pair in zip(judged, comparison.everything, strict=True) if _tells(pair[0])]
    sampled = [(sample, one) for one, whole in pairs if (sample := compared_sample(one, whole))]
    samples = [sample for sample, _ in sampled]
    failing = [sample for sample, one in sampled if _has_wrong_values(one)]
    is_lost = any(not one.result.points or one.counts["past"] for one in judged)
    if not failing and not is_lost:
        return [], Clock()
    if found := list(explain_no_creep(failing, comparison)):
        return found, Clock()
    taken = {
        id(source.column)
        for one in judged
        for source in (one.series.source, one.series.axis)
        if source
    }
    for sample in failing:
        found += explain_factor(sample, tolerance)
        found += explain_column(sample, taken, tolerance)
    if failing:
        found += explain_variant(samples, comparison)
    if any(e.is_named and e.fit.passes for e in found) or not any(s.blank.axis for _, s in pairs):
        return found, Clock()
    errors = [one.result.max_rel_error for one, whole in pairs if whole.blank.axis]
    before = max(1.0 if error is None else error for error in errors)
    position = _worst_position(judged)
    pairs.sort(key=lambda pair: -(pair[0].result.max_rel_error or 0))
    histories = [
        s for one, whole in pairs if (s := whole_sample(one, whole, comparison.span, position))
    ]
    if not histories:
        return found, Clock()
    finder = ClockFinder(histories[:_CLOCKED], comparison, position)
    # The search for a clock is the costliest, and a mistake that fits exactly makes it needless.
    found += [] if is_mistake else finder.explanations(before)
    if failing and not is_lost and not any(e.is_named and e.fit.passes for e in found):
        found = _with_rate(found, [s for s in samples if s.series.axis], comparison, before)
    return found, finder.clock or Clock()


def _with_rate(
    found: list[Explanation], samples: Sequence[Sample], comparison: Comparison, before: float
) -> list[Explanation]:
    """Under a held load another rate is another clock, and one hint then says both."""
    is_telling = samples and len(np.unique(samples[0].x)) > 2
    rate = (
        find_rate(samples, comparison, before)
        if is_telling and imitation.creeps(comparison.problem)
        else None
    )
    if rate is None or not rate[1].explains(before):
        return found
    factor, fit = rate
    # A coarse step alone slows creep a little, so a slight factor has to fit exactly.
    if abs(np.log(factor)) < 0.15 and not fit.passes:
        return found
    text = rate_text(factor)
    is_named = "times" not in text
    for index, other in enumerate(found):
        if other.hint.kind == "time-scale":
            hint = Hint("time-scale", f"{text}; or {other.hint.message}")
            found[index] = replace(other, hint=hint, is_named=other.is_named or is_named)
            return found
    hint = Hint("rate", f"{text}: check the creep constant and its units; {fit.text()}")
    return [*found, Explanation(hint, fit, is_named)]


def _tells(judged: Judged) -> bool:
    """No factor or clock changes a zero."""
    return not (judged.rule.is_zero and judged.result.points and judged.series.quantity.tensor)


def _worst_position(judged: Sequence[Judged]) -> float | None:
    worst = max(judged, key=lambda one: one.result.max_rel_error or 0)
    positions = map(worst.series.position_of, worst.points.worst(20))
    return next((one for one in positions if one is not None and np.isfinite(one)), None)


def _has_wrong_values(judged: Judged) -> bool:
    return bool(judged.counts["outside"])


def _range_hints(comparison: Comparison, clock: Clock, is_variant: bool) -> Iterator[Hint]:
    """Say where the output ends too soon or too late, even with its clock put right."""
    histories, curve, span = comparison.histories, comparison.curve, comparison.span
    ends = [clock.scale * stream.course.last + clock.offset for stream in histories]
    if comparison.shortfalls and (clock == Clock() or not span.is_reached(min(ends))):
        yield Hint(
            "incomplete",
            f"{comparison.shortfalls[0]}: look in the solver's log for why it ended, and check the "
            "step's length and its limit on increments",
        )
    last = max((stream.course.last for stream in histories), default=-np.inf)
    if ends and min(max(ends), last) >= curve.critical and not is_variant:
        safe = span.required_end or curve.start + 0.75 * (curve.critical - curve.start)
        yield Hint(
            "past-critical",
            f"the output goes on to {last:.6g}, but no solution exists past the critical "
            f"{curve.critical:.6g}: the solver stepped over the blow-up, so use smaller steps or "
            f"a tighter creep tolerance; --until {safe:.3g} compares only the part before it",
        )
    name = comparison.problem.position
    unplaced = [one.rule.stream for one in comparison.judged if one.series.position is None]
    if name and any(find_members(stream) for stream in unplaced if stream.blank.axis):
        yield Hint(
            "position",
            f"the rows are of several nodes or points, but all were judged at one {name}: "
            f"--map {name}=COLUMN judges each at its own, and --where picks one",
        )
