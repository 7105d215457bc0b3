"""Words what a comparison found: the reasons for a failure, and the warnings."""

from collections.abc import Iterator

import numpy as np

from oracle.compare.comparison import Comparison
from oracle.compare.coverage import BEFORE_LOADING, reaches
from oracle.compare.curve import Curve
from oracle.compare.keys import keys_text
from oracle.compare.rule import is_past, is_unreadable
from oracle.compare.tally import Judged


def rows_text(count: int) -> str:
    return f"{count} row{'s' * (count != 1)}"


def reasons(comparison: Comparison) -> Iterator[str]:
    for judged in comparison.judged:
        yield from _failures(judged, comparison.curve, comparison.axis)
    yield from comparison.shortfalls


def _failures(judged: Judged, curve: Curve, axis: str) -> Iterator[str]:
    series, result, name = judged.series, judged.result, judged.result.name
    if not result.points:
        counts = ", ".join(f"{rows_text(n)} {why}" for why, n in result.left_out.items())
        yield f"{name}: nothing was compared ({counts})"
    for index in np.flatnonzero(is_unreadable(series))[:1]:
        row, sources = series.rows[[index]], (series.source, series.axis, series.position_source)
        unread = (one for one in sources if one and not np.isfinite(one.column.at(row)).all())
        source = next(unread, series.source)
        cell = str(source.column.cell(int(row[0])))
        yield (
            f"{name}: no finite number in {rows_text(judged.counts['unreadable'])}; the first is "
            f"{repr(cell) if cell else 'an empty cell'} at {series.place(index)}, "
            f"column {source.column.name}"
        )
    for index in np.flatnonzero(is_past(series, curve))[:1]:
        yield (
            f"{name}: {rows_text(judged.counts['past'])} at or past the critical {axis} = "
            f"{curve.critical:.6g}, where no solution exists; the first is {series.place(index)}"
        )
    wrong = result.failed - judged.counts["unusable"]
    if wrong and np.isinf(judged.points.reference).all():
        yield f"{name}: the reference is infinite at these parameters, so no finite value is right"
    elif wrong:
        text, worst = (
            f"{name}: {wrong} of {result.points} points are outside the tolerance",
            result.worst[0],
        )
        if worst["where"] and worst["at"] is not None:
            text += f"; the worst is {keys_text(worst['where'])} at {axis} = {worst['at']:.6g}"
        yield text


def warnings(comparison: Comparison) -> Iterator[str]:
    curve, span, axis = comparison.curve, comparison.span, comparison.axis
    yield from comparison.warnings
    for whole, one in zip(comparison.everything, comparison.judged, strict=True):
        name = one.result.name
        if skipped := one.result.left_out.get(BEFORE_LOADING):
            yield (
                f"skipped {rows_text(skipped)} from before loading, at {axis} = {curve.start:g}: "
                "earlier, or all zeros at that instant"
            )
        if mended := one.counts["mended"]:
            yield (
                f"{name}: the rounding of the printed {axis} is allowed for, which passes "
                f"{rows_text(mended)}"
            )
        if undecided := one.counts["undecided"]:
            yield (
                f"{name}: {undecided} points are inside the tolerance by less than the "
                "reference's own error bound, and count as failed"
            )
        if (
            one.result.failed
            and not one.rule.largest
            and not one.result.atol
            and one.result.max_abs_error
        ):
            yield f"{name}: the reference is zero, so only --atol can allow for round-off"
        if whole.blank.axis is None:
            continue
        last = whole.course.last
        if not one.counts["past"] and last >= curve.critical:
            yield (
                f"rows that were left out lie past the critical {axis} = {curve.critical:.6g}, "
                "where no solution exists"
            )
        if np.isfinite(span.high) and span.is_reached(last) and not reaches(last, span.high):
            yield f"the output stops at {axis} = {last:.9g}, before --until"
