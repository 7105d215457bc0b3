"""The nodes, elements or points that an output follows through time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from oracle.compare.names import key_columns
from oracle.compare.series import Floats, Rows, Series
from oracle.compare.stream import Stream


class Groups(NamedTuple):
    """Rows with the same keys. The arrays have a column for each group."""

    keys: Floats
    least: Floats
    most: Floats
    #: The first of each group's rows in the table.
    rows: Rows
    #: Within some group, a value is less than an earlier one.
    falls: bool = False


def _with_keys(stream: Stream) -> Iterator[tuple[Series, Floats]]:
    """Give the places, and what tells their rows apart, with a number for each label."""
    labels: dict[str, int] = {}
    for piece in stream.places():
        keys = [] if piece.position is None else [piece.position]
        for column in key_columns(piece.table):
            values = column.at(piece.rows)
            unread = np.flatnonzero(np.isnan(values))
            texts = (column.faults.get(row, "") for row in piece.rows[unread].tolist())
            values[unread] = [labels.setdefault(text, -1 - len(labels)) for text in texts]
            keys.append(values)
        yield piece, np.array(keys).reshape(len(keys), len(piece))


def _rows_at_first_time(stream: Stream) -> int:
    count = 0
    for piece, before in stream.steps():
        for index in np.flatnonzero(piece.x != before)[0 if count else 1 :][:1].tolist():
            return count + int(index)
        count += len(piece)
    return count


def is_regular(stream: Stream) -> bool:
    """Tell whether every time in turn lists the same nodes or elements."""
    size = _rows_at_first_time(stream)
    if size == stream.size:
        return True
    if stream.size % size:
        return False
    first, listed = 0, np.empty((0, 0))
    for (piece, keys), (_, before) in zip(_with_keys(stream), stream.steps(), strict=True):
        if not first:
            listed = np.empty((len(keys), size))
        listed[:, first : first + len(piece)] = keys[:, : max(size - first, 0)]
        places = np.arange(first, first + len(piece)) % size
        if places[piece.x != before].any() or (keys != listed.take(places, axis=1)).any():
            return False
        first += len(piece)
    return True


def _merged(parts: list[Groups]) -> Groups:
    keys, least, most, rows = (np.concatenate([part[n] for part in parts], -1) for n in range(4))
    keys[np.isnan(keys)] = np.inf
    order = np.lexsort(keys[::-1])
    keys, least, most = keys[:, order], least[:, order], most[:, order]
    is_same = (keys[:, 1:] == keys[:, :-1]).all(axis=0)
    falls = any(part.falls for part in parts) or (is_same & (least[:, 1:] < most[:, :-1])).any()
    first = np.flatnonzero(np.append(True, ~is_same))
    least, most = np.fmin.reduceat(least, first, 1), np.fmax.reduceat(most, first, 1)
    return Groups(keys[:, first], least, most, rows[order[first]], bool(falls))


def _grouped(pieces: Iterable[tuple[Floats, Floats, Rows]]) -> Groups:
    """Group keys, values and rows, in memory that grows with the groups and not with the rows."""
    parts: list[Groups] = []
    for keys, values, rows in pieces:
        parts.append(Groups(keys, values, values, rows))
        if sum(len(part.rows) for part in parts) >= 2 * len(parts[0].rows):
            parts = [_merged(parts)]
    return _merged(parts)


def find_members(stream: Stream) -> Groups | None:
    """Give each member's range of times, if the rows follow several through time."""
    has_keys = stream.blank.position is not None or key_columns(stream.blank.table)
    if not has_keys or not (stream.course.falls or stream.course.repeats):
        return None
    # A row counter never recurs, and the place of a maximum has one row at each time.
    members = _grouped((keys, piece.x[None], piece.rows) for piece, keys in _with_keys(stream))
    if not (members.least < members.most).any():
        return None
    times = _grouped((piece.x[None], keys, piece.rows) for piece, keys in _with_keys(stream))
    return members if (times.least < times.most).any() else None
