"""Picks the rows that hold a scalar."""

import numpy as np

from oracle.compare.series import Series


def scalar_rows(series: Series) -> tuple[Series, dict[str, int], str | None]:
    """Give the rows to judge, a count of the others by reason, and why the output falls short.

    A peak is its column's largest value, and a time column gives the time at which the run ended.
    In any other column, every cell that is not empty is judged.
    """
    column, y, name = series.source.column, series.y, series.quantity.name
    kept, reason, shortfall = np.ones(len(y), bool), "empty", None
    empty = [row for row, text in column.faults.items() if not text]
    if empty:
        kept = ~np.isin(np.arange(len(y)) if series.rows is None else series.rows, empty)
    known = np.isfinite(y)
    if known.sum() > 1 and (series.quantity.peak_of or column.name == series.table.time_column):
        values = np.where(known, y, -np.inf)
        peak = int(np.argmax(values))
        # An empty or unreadable cell could hide the true peak, so those stay, and fail.
        kept, reason = ~known, "not the largest value"
        kept[peak] = True
        if series.quantity.peak_of and peak == len(y) - 1:
            shortfall = f"{column.name} is still rising in the last row, so {name} is not reached"
    if not kept.any():
        kept[:] = True
    dropped = len(series.table) - int(kept.sum())
    return series.keep(kept), {reason: dropped} if dropped else {}, shortfall
