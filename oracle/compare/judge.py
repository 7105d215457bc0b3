"""Judges an output against a reference."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from oracle.compare import findings
from oracle.compare.coverage import Span, choose_rows, make_span
from oracle.compare.curve import Curve
from oracle.compare.milestones import find_milestones
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.result import DiffResult
from oracle.compare.rule import FLOAT_RTOL, Judged, Tolerance, judge_series, largest_magnitude
from oracle.compare.scalars import scalar_rows
from oracle.compare.series import Series, extract
from oracle.problems.base import Problem
from oracle.problems.reference import Reference
from oracle.readers.table import Output

#: No reference is certified beyond this.
MOST_DIGITS = 50
_FLOAT_DIGITS = 17
_SPARE_DIGITS = 3


def needs_text(options: DiffOptions, demands: Demands) -> bool:
    """Tell whether the tolerance may be too tight for floats, before the file is read."""
    return Tolerance.of(options, demands).rtol < FLOAT_RTOL


def _relative_tolerance(tolerance: Tolerance, everything: Sequence[Series]) -> float:
    if tolerance.rtol >= FLOAT_RTOL or not tolerance.atol:
        return tolerance.rtol
    largest = max(largest_magnitude(series.y) for series in everything)
    return tolerance.rtol + tolerance.atol / (largest or 1)


def _digits(problem: Problem, variant_name: str, relative: float) -> int:
    variant = problem.variant(variant_name)
    wanted = math.ceil(-math.log10(max(relative, 10.0**-MOST_DIGITS)))
    if variant.self_bounded:
        # Each further digit of a discretised solution is costly.
        return max(min(variant.default_digits, _FLOAT_DIGITS), min(wanted + 1, MOST_DIGITS))
    return max(_FLOAT_DIGITS, wanted + _SPARE_DIGITS)


def judge(
    output: Output,
    problem: Problem,
    parameters: Mapping[str, str],
    variant: str,
    options: DiffOptions,
    demands: Demands,
    *,
    target_id: str,
    explain: bool = True,
) -> DiffResult:
    """Give the verdict. With `explain`, also look for hints and milestones."""
    tolerance = Tolerance.of(options, demands)
    everything, warnings = extract(output, problem, options)
    relative = _relative_tolerance(tolerance, everything)
    curve = Curve(Reference(problem, parameters, variant, _digits(problem, variant, relative)))
    axis = problem.axis.name if problem.axis else ""
    span = Span(-np.inf, np.inf, "", None)
    if any(series.axis for series in everything):
        span, about_window = make_span(curve, options, demands)
        warnings += about_window
    judged: list[Judged] = []
    shortfalls = []
    for series in everything:
        if series.axis:
            chosen, left_out = choose_rows(series, everything, curve, span)
            shortfall = findings.stops_early(series, span, axis)
        else:
            chosen, left_out, shortfall = scalar_rows(series)
        shortfalls += [shortfall] if shortfall else []
        certified = min(demands.digits.get(series.quantity.name, MOST_DIGITS), MOST_DIGITS)
        exactly = relative < FLOAT_RTOL
        judged.append(judge_series(chosen, curve, tolerance, certified, left_out, exactly=exactly))
    reasons = [text for one in judged for text in findings.reasons(one, curve, axis)] + shortfalls
    passed = not shortfalls and all(one.result.points and not one.result.failed for one in judged)
    warnings += findings.warnings(everything, judged, curve, span, axis)
    hints = []
    if explain and not passed:
        from oracle.compare.hints import find_hints

        hints = find_hints(everything, judged, curve, span, tolerance, shortfalls)
    return DiffResult(
        "pass" if passed else "fail",
        target_id,
        variant,
        dict(parameters),
        output.name,
        output.reader,
        axis or None,
        tolerance.rtol,
        [one.result for one in judged],
        list(dict.fromkeys(reasons)),
        hints,
        list(dict.fromkeys([*output.warnings, *warnings])),
        find_milestones(everything, curve) if explain else [],
        output.sha256,
        is_complete=not shortfalls and all(one.is_measured for one in judged),
    )
