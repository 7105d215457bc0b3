"""Picks the rows that hold a scalar."""

import numpy as np

from oracle.compare.stream import Stream


def scalar_rows(stream: Stream) -> tuple[Stream, dict[str, int], str | None]:
    """Give the rows to judge, a count of the others by reason, and why the output falls short.

    A peak is its column's largest value, and a time column gives the time at which the run ended.
    In any other column, every cell that is not empty is judged.
    """
    table, quantity, column = stream.blank.table, stream.blank.quantity, stream.blank.source.column
    unread, peaks, last = np.zeros(len(table), bool), [], -1
    for piece in filter(len, stream.pieces()):
        known = np.isfinite(piece.y)
        unread[piece.rows], last = ~known, int(piece.rows[-1])
        values = np.where(known, piece.y, -np.inf)
        peaks.append((values.max(), int(piece.rows[values.argmax()])))
    shortfall = None
    if stream.size - unread.sum() > 1 and (quantity.peak_of or column.name == table.time_column):
        _, peak = max(peaks, key=lambda pair: pair[0])
        # An empty or unreadable cell could hide the true peak, so those stay, and fail.
        kept, reason = unread, "not the largest value"
        kept[peak] = True
        if quantity.peak_of and peak == last:
            shortfall = (
                f"{column.name} is still rising in the last row, so {quantity.name} is not reached"
            )
    else:
        kept, reason = np.ones(len(table), bool), "empty"
        if unread.any():
            kept[[row for row, text in column.faults.items() if not text]] = False
    chosen = stream.keep(lambda piece: kept[piece.rows])
    chosen = chosen if chosen.size else stream
    dropped = len(table) - chosen.size
    return chosen, {reason: dropped} if dropped else {}, shortfall
