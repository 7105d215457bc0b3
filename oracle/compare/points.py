"""The compared points of one quantity."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from oracle.compare.series import Floats, Marks, Rows, distinct_values
from oracle.compare.stream import among

POINT_KEYS = ("at", "output", "reference", "error", "tolerance")
_KEYS = (*POINT_KEYS, "position")


def finite_or_none(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


@dataclass(frozen=True)
class Points:
    """`error` is NaN where the output or the reference has no value."""

    at: Floats
    output: Floats
    reference: Floats
    error: Floats
    tolerance: Floats
    #: In a field.
    position: Floats | None

    @property
    def size(self) -> int:
        return len(self.at)

    def pieces(self) -> Iterator["Points"]:
        yield self

    def where(self, test: Callable[["Points"], Marks]) -> "Points":
        return joined(piece.taken(np.flatnonzero(test(piece))) for piece in self.pieces())

    def shares(self) -> Floats:
        """Give how much of its tolerance each point uses."""
        with np.errstate(all="ignore"):
            share: Floats = np.abs(self.error)
            share /= self.tolerance
        if (unknown := np.isnan(share)).any():
            share[unknown] = np.where(self.error[unknown] == 0, 0, np.inf)
        return share

    def worst(self, count: int) -> list[int]:
        """Give the indices of the points that use most of their tolerance, worst first."""
        return list(largest_first(self.shares(), count).tolist())

    def thinned(self, most: int) -> "Points":
        """Keep both ends, evenly spread points and the worst ones."""
        if self.size <= most:
            return self
        spread = np.linspace(0, self.size - 1, most - most // 5).astype(np.intp)
        thinning = Thinning(spread, most // 5)
        return joined(piece.taken(thinning.candidates(piece)) for piece in self.pieces()).taken(
            thinning.survivors()
        )

    def at_each_time(self) -> "Points":
        """Keep the first and the worst point of each axis value, and a few more of a long field."""

        def thinned(piece: Points) -> Points:
            at = np.nan_to_num(piece.at)
            if (at[1:] > at[:-1]).all():
                return piece
            _, first, counts = np.unique(at, return_index=True, return_counts=True)
            worst = np.lexsort((-piece.shares(), at))[np.cumsum(counts) - counts]
            return piece.taken(np.union1d(first, worst))

        return joined(map(thinned, self.pieces()))

    def taken(self, rows: Rows) -> "Points":
        position = None if self.position is None else self.position[rows]
        return Points(**{key: getattr(self, key)[rows] for key in POINT_KEYS}, position=position)

    def columns(self) -> dict[str, Floats]:
        return {key: values for key in _KEYS if (values := getattr(self, key)) is not None}

    def to_json(self) -> dict[str, list[float | None]]:
        return {key: list(map(finite_or_none, getattr(self, key))) for key in POINT_KEYS}


class LongPoints(Points):
    """Points that are judged anew for each use, and kept only once a whole array is asked for."""

    _count: int
    _judge: Callable[[], Iterator[Points]]

    def __init__(self, count: int, judge: Callable[[], Iterator[Points]]) -> None:
        vars(self).update(_count=count, _judge=judge)

    @property
    def size(self) -> int:
        return self._count

    def pieces(self) -> Iterator[Points]:
        return super().pieces() if "at" in vars(self) else self._judge()

    def __getattr__(self, name: str) -> object:
        if name not in _KEYS:
            raise AttributeError(name)
        vars(self).update(vars(joined(self._judge())))
        return vars(self)[name]

    def __reduce__(self) -> tuple[type[Points], tuple[object, ...]]:
        return Points, tuple(getattr(self, key) for key in _KEYS)


def joined(pieces: Iterable[Points]) -> Points:
    parts = list(pieces)
    if len(parts) == 1:
        return parts[0]
    whole = {key: np.concatenate([getattr(p, key) for p in parts]) for key in parts[0].columns()}
    return Points(position=whole.pop("position", None), **whole)


def largest_first(values: Floats, count: int) -> Rows:
    """Give the indices of the largest values. Of equal ones, the earlier come first."""
    if not 0 < count < len(values):
        return np.argsort(-values, kind="stable")[:count]
    floor = np.partition(values, -count)[-count]
    above = np.flatnonzero(values > floor)
    rows = np.append(above, np.flatnonzero(values == floor)[: count - len(above)])
    return rows[np.argsort(-values[rows], kind="stable")]


class Thinning:
    """Picks given points and the worst ones from pieces that come in turn."""

    def __init__(self, indices: Rows, worst: int) -> None:
        self._indices, self._worst, self._first = indices, worst, 0
        self._shares: list[Floats] = []
        self._is_given: list[Marks] = []
        self._floor = -np.inf

    def candidates(self, piece: Points, also: Iterable[int] = ()) -> Rows:
        """Give the rows to keep for now."""
        shares, is_given = piece.shares(), np.zeros(piece.size, bool)
        is_given[among(self._indices, self._first, piece.size)] = is_given[list(also)] = True
        rivals = np.flatnonzero(shares > self._floor)
        worst = rivals[largest_first(shares[rivals], self._worst)]
        if len(worst) == self._worst > 0:
            self._floor = shares[worst[-1]]
        rows = distinct_values(np.append(np.flatnonzero(is_given), worst))
        self._first += piece.size
        self._shares.append(shares[rows])
        self._is_given.append(is_given[rows])
        return rows

    def survivors(self) -> Rows:
        """Give the indices, among all the candidates, of those that stay."""
        stays = np.concatenate(self._is_given)
        stays[largest_first(np.concatenate(self._shares), self._worst)] = True
        return np.flatnonzero(stays)
