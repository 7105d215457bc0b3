"""Selects, matches and judges an output point by point, and keeps what a verdict needs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from oracle.compare.coverage import Span, choose_rows, find_shortfall, make_span, reaches
from oracle.compare.curve import Curve
from oracle.compare.matching import Matcher
from oracle.compare.options import FLOAT_RTOL, Demands, DiffOptions
from oracle.compare.rule import Rule, Tolerance
from oracle.compare.sampling import LONG_OUTPUT
from oracle.compare.scalars import scalar_rows
from oracle.compare.selection import Selection
from oracle.compare.series import largest_magnitude
from oracle.compare.stream import Stream
from oracle.compare.tally import Judged, tally
from oracle.problems.base import Problem, Variant
from oracle.problems.reference import Reference
from oracle.readers.table import Output

#: No reference is certified beyond this.
MOST_DIGITS = 50
#: A long output is judged on a fit of the reference, which keeps fewer than a float does.
_FLOAT_DIGITS, _FITTED_DIGITS = 17, 12
_SPARE_DIGITS = 3


def _relative_tolerance(tolerance: Tolerance, everything: Sequence[Stream]) -> float:
    if tolerance.rtol >= FLOAT_RTOL or not tolerance.atol:
        return tolerance.rtol
    largest = max(largest_magnitude(piece.y) for one in everything for piece in one.pieces())
    return tolerance.rtol + tolerance.atol / (largest or 1)


def _wanted_digits(relative: float) -> int:
    return math.ceil(-math.log10(max(relative, 10.0**-MOST_DIGITS)))


def _digits(variant: Variant, relative: float, rows: int) -> int:
    wanted = _wanted_digits(relative)
    enough = _FITTED_DIGITS if rows >= LONG_OUTPUT else _FLOAT_DIGITS
    if variant.self_bounded:
        # Each further digit of a discretised solution is costly.
        return max(min(variant.default_digits, enough), min(wanted + 1, MOST_DIGITS))
    return max(enough, wanted + _SPARE_DIGITS)


@dataclass(frozen=True)
class Model:
    """What is solved. Its solutions are kept, so that several outputs share them."""

    id: str
    problem: Problem
    parameters: Mapping[str, str]
    variant: Variant
    demands: Demands
    #: Outputs are extrapolated from finer and finer runs, so they have no step error to blame.
    is_limit: bool = False
    curves: dict[int, Curve] = field(default_factory=dict)


class Comparison:
    def __init__(self, output: Output, model: Model, options: DiffOptions) -> None:
        self.output, self.model, self.problem, self.options = output, model, model.problem, options
        selection = Selection(output, options.table, options.where)
        self.matcher = Matcher(selection, model.problem, options, model.demands.at)
        self.axis = self.problem.axis.name if self.problem.axis else ""
        self.tolerance = Tolerance.of(options, model.demands)
        #: All rows of each quantity, those outside the compared range too.
        self.everything = self.matcher.match()
        self._relative = _relative_tolerance(self.tolerance, self.everything)
        digits = _digits(model.variant, self._relative, max(s.size for s in self.everything))
        if digits not in model.curves:
            reference = Reference(self.problem, model.parameters, model.variant.name, digits)
            model.curves[digits] = Curve(reference)
        self.curve = model.curves[digits]
        self.span, self.warnings = Span(-np.inf, np.inf, "", None), list[str]()
        #: Those with an axis.
        self.histories = [stream for stream in self.everything if stream.blank.axis]
        if self.histories:
            self.span, self.warnings = make_span(self.curve, options, model.demands)
        self.shortfalls = list(filter(None, map(self.shortfall, self.everything)))
        self.judged = [self.judge(stream) for stream in self.everything]
        passes_until = all(reaches(s.course.last, self.span.high) for s in self.histories)
        if output.unfinished and not (options.until and passes_until):
            self.shortfalls.append(output.unfinished)

    def judge(self, stream: Stream) -> Judged:
        if stream.blank.axis:
            siblings = [one.blank for one in self.everything]
            chosen, left_out = choose_rows(stream, siblings, self.curve, self.span)
        else:
            chosen, left_out, _ = scalar_rows(stream)
        certified = self.model.demands.digits.get(stream.blank.quantity.name, MOST_DIGITS)
        rule = (self.curve, self.tolerance, min(certified, MOST_DIGITS))
        return tally(Rule(chosen, *rule, exactly=self._relative < FLOAT_RTOL), left_out)

    def shortfall(self, stream: Stream) -> str | None:
        """Say why a quantity does not go far enough."""
        if stream.blank.axis:
            return find_shortfall(stream, self.span, self.axis)
        return scalar_rows(stream)[2]

    @property
    def agrees(self) -> bool:
        return not self.shortfalls and all(one.agrees for one in self.judged)

    @property
    def origin(self) -> float:
        """The instant of loading. A formula has none, so its case's first point stands in."""
        start = self.curve.start
        return start if np.isfinite(start) else float(self.model.demands.window_start or 0)

    @cached_property
    def quick_curve(self) -> Curve:
        """The reference without the rerun that bounds its error, for trying corrections."""
        quick = (
            None if self.model.variant.self_bounded else self.curve.changed({}, self.rough_digits)
        )
        return quick or self.curve

    @property
    def rough_digits(self) -> int:
        """Enough to tell whether another solution would pass."""
        most = min(self.model.variant.default_digits, _FLOAT_DIGITS)
        return min(max(_wanted_digits(self._relative) + 2, 4), most)
