"""`axis` and `column`: another column holds the right values."""

from collections.abc import Collection, Iterator

from oracle.compare import names
from oracle.compare.hints.trial import Explanation, Sample, fit_of
from oracle.compare.result import Hint
from oracle.compare.rule import Tolerance
from oracle.compare.series import Source

_MOST_TRIED = 60


def explain_column(
    sample: Sample, taken: Collection[int], tolerance: Tolerance
) -> Iterator[Explanation]:
    """`taken` holds the ids of the columns that are compared already."""
    series, reference = sample.series, sample.compared
    own, before = series.source.column, fit_of(sample.y, reference, tolerance).error
    rows = series.rows[sample.indices]
    others = [column for column in series.table.columns if id(column) not in taken]
    for column in sorted(others, key=lambda other: other.name[:3] != own.name[:3])[:_MOST_TRIED]:
        values = Source(column.borrowed(), series.source.scale, series.source.offset).floats(rows)
        fit = fit_of(values, reference, tolerance)
        if not fit.explains(before) or names.is_no_result(column, series.quantity):
            continue
        is_axis = names.components(column.name) - names.components(own.name)
        cause = "the model may be loaded along another axis, so " if is_axis else ""
        message = (
            f"the column {column.name} fits {sample.name}, and {own.name} does not: {cause}if that "
            f"is the one meant, use --map {sample.name}={column.name}; {fit.text()}"
        )
        yield Explanation(Hint("axis" if is_axis else "column", message), fit, True, sample.name)
        return
