"""Time that restarts within an output."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from oracle.compare.members import find_members
from oracle.compare.series import Floats, Rows, Series
from oracle.compare.stream import Stream
from oracle.errors import InputError, require


def _each_runs_forward(stream: Stream) -> bool:
    """Tell whether it restarts only because one node's history follows another's."""
    members = find_members(stream)
    return members is not None and not members.falls


def _restarts(stream: Stream) -> Iterator[tuple[Rows, Floats, Floats]]:
    """Give the table's rows at which the axis falls, and its values before and there."""
    for piece, before in stream.steps():
        falls = piece.x < before
        yield piece.rows[falls], before[falls], piece.x[falls]


def one_stretch(file: str, stream: Stream, segment: str | None) -> Stream:
    """Refuse an axis that runs backwards, unless `segment` says what that means."""
    course, axis = stream.course, stream.blank.axis
    if segment == "all" or (segment is None and not course.falls):
        return stream
    if segment is None and ((not course.rises and course.falls > 1) or _each_runs_forward(stream)):
        return stream
    assert axis
    rows, ends, starts = map(np.concatenate, zip(*_restarts(stream), strict=True))
    count = len(rows) + 1
    if segment is None:
        raise InputError(
            f"{file}, {stream.blank.table.place(rows[0])}: {axis.column.name} restarts, from "
            f"{ends[0]:.9g} to {starts[0]:.9g}, which makes {count} stretches; "
            "--segment N takes one, --segment join adds up step times, --segment all takes the "
            "rows as they are, and --where COLUMN=VALUE picks one node or point"
        )

    def stretch(piece: Series) -> Rows:
        return np.searchsorted(rows, piece.rows, side="right")

    if segment == "join":
        elapsed = np.cumsum([0, *(ends - axis.shift)])
        return stream.changed(
            lambda piece: replace(piece, x=piece.x + elapsed[stretch(piece)], is_joined=True)
        )
    require(
        segment in map(str, range(1, count + 1)),
        f"--segment takes join, all, or a number up to {count} for {file}, not {segment!r}",
    )
    return stream.keep(lambda piece: stretch(piece) == int(segment) - 1)
