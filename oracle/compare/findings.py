"""Words what a comparison found: the reasons for a failure, and the warnings."""

from collections.abc import Iterator, Sequence

import numpy as np

from oracle.compare.coverage import BEFORE_LOADING, Span, last_value, reaches
from oracle.compare.curve import Curve
from oracle.compare.rule import Judged
from oracle.compare.series import Series

# A reference that moves by fewer tolerances than this would let a frozen output pass, or nearly.
_MOVEMENT = 2


def rows_text(count: int) -> str:
    return f"{count} row{'s' * (count != 1)}"


def reasons(judged: Judged, curve: Curve, axis: str) -> Iterator[str]:
    series, result, name = judged.series, judged.result, judged.result.name
    if not result.points:
        counts = ", ".join(f"{rows_text(n)} {why}" for why, n in result.left_out.items())
        yield f"{name}: nothing was compared ({counts})"
    for index in judged.unreadable[:1]:
        source = series.axis if series.axis and np.isfinite(series.y[index]) else series.source
        row = series.row(index)
        cell = source.column.faults.get(row, str(source.column.values[row]))
        yield (
            f"{name}: no finite number in {rows_text(len(judged.unreadable))}; the first is "
            f"{repr(cell) if cell else 'an empty cell'} at {series.place(index)}, "
            f"column {source.column.name}"
        )
    for index in judged.past_critical[:1]:
        yield (
            f"{name}: {rows_text(len(judged.past_critical))} at or past the critical {axis} = "
            f"{curve.critical:.6g}, where no solution exists; the first is {series.place(index)}"
        )
    # numpy's own union imports numpy.ma, which takes longer than a short diff.
    wrong = result.failed - len({*judged.unreadable.tolist(), *judged.past_critical.tolist()})
    if wrong and np.isinf(result.compared.reference).all():
        yield f"{name}: the reference is infinite at these parameters, so no finite value is right"
    elif wrong:
        yield f"{name}: {wrong} of {result.points} points are outside the tolerance"


def stops_early(series: Series, span: Span, axis: str) -> str | None:
    if series.axis is None or span.is_reached(series.x):
        return None
    return (
        f"the output stops at {axis} = {last_value(series.x):.9g}, before the case's window ends "
        f"at {span.required_end:g}"
    )


def warnings(
    everything: Sequence[Series], judged: Sequence[Judged], curve: Curve, span: Span, axis: str
) -> Iterator[str]:
    for whole, one in zip(everything, judged, strict=True):
        name = one.result.name
        if skipped := one.result.left_out.get(BEFORE_LOADING):
            yield (
                f"skipped {rows_text(skipped)} from before loading, at {axis} = {curve.start:g}: "
                "earlier, or all zeros at that instant"
            )
        if one.undecided:
            yield (
                f"{name}: {one.undecided} points are inside the tolerance by less than the "
                "reference's own error bound, and count as failed"
            )
        if (
            one.result.failed
            and not one.largest
            and not one.result.atol
            and one.result.max_abs_error
        ):
            yield f"{name}: the reference is zero, so only --atol can allow for round-off"
        if whole.axis is None:
            continue
        if not len(one.past_critical) and last_value(whole.x) >= curve.critical:
            yield (
                f"rows that were left out lie past the critical {axis} = {curve.critical:.6g}, "
                "where no solution exists"
            )
        if np.isfinite(span.high) and span.is_reached(whole.x) and not reaches(whole.x, span.high):
            yield f"the output stops at {axis} = {last_value(whole.x):.9g}, before --until"
    histories = [one for one in judged if one.series.axis and one.result.points]
    if histories and all(map(_barely_moves, histories)):
        yield "the reference barely moves over the compared range, so this cannot detect creep"


def _barely_moves(judged: Judged) -> bool:
    points = judged.result.compared
    movement = np.fmax.reduce(points.reference) - np.fmin.reduce(points.reference)
    return bool(movement <= _MOVEMENT * np.fmax.reduce(points.tolerance))
