"""A sample of the failing output, on which corrections are tried."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from oracle.compare.coverage import Span
from oracle.compare.curve import Curve
from oracle.compare.result import Hint
from oracle.compare.rule import Tolerance, relative_errors
from oracle.compare.series import Floats, Rows, Series, largest_magnitude
from oracle.compare.stream import Stream
from oracle.compare.tally import Judged
from oracle.errors import OracleError

_SAMPLED_ROWS = 24
#: A coarse but sound run may be this far off once the real cause is corrected.
_STEP_ERROR = 0.15


@dataclass(frozen=True)
class Fit:
    """How well the output matches after a correction."""

    error: float
    passes: bool
    #: The median error. Near a blow-up the largest one says little about the rest.
    typical: float = 0

    def explains(self, before: float, gain: float = 10) -> bool:
        """A correction has to remove most of the error, and leave little."""
        return self.error * gain <= before and (self.passes or self.error <= _STEP_ERROR)

    def text(self) -> str:
        verdict = "within the tolerance" if self.passes else "still outside the tolerance"
        return f"the error is then about {self.error:.2g}, {verdict}"


NO_FIT = Fit(np.inf, False, np.inf)


@dataclass(frozen=True)
class Explanation:
    hint: Hint
    fit: Fit
    #: A well-known mistake, such as a unit, rather than a fitted number.
    is_named: bool = True
    #: The one quantity that it is about, if it is not about all.
    quantity: str | None = None


@dataclass(frozen=True)
class Sample:
    """Some rows of one series, with the worst among them. `previous` is the time before each."""

    series: Series
    x: Floats
    y: Floats
    previous: Floats
    #: Which of the series' points they are.
    indices: Rows
    reference: Floats | None = None

    @property
    def name(self) -> str:
        return self.series.quantity.name

    @property
    def position(self) -> Floats | None:
        return None if self.series.position is None else self.series.position[self.indices]

    @property
    def compared(self) -> Floats:
        assert self.reference is not None
        return self.reference

    def thinned(self, count: int) -> "Sample":
        """Keep the worst row, and a few from all along it."""
        worst = np.argmax(np.abs(self.y - self.compared) / (np.abs(self.compared) + np.ptp(self.y)))
        rows = np.union1d(np.linspace(0, len(self.x) - 1, count)[1:].round().astype(int), [worst])
        return self.taken(rows)

    def taken(self, rows: Rows) -> "Sample":
        arrays: dict[str, Any] = {
            k: v[rows] for k, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)


def _spread(count: int) -> Floats:
    """Spread indices evenly, and more densely at the start, where creep is fastest."""
    even = np.linspace(0, count - 1, _SAMPLED_ROWS * 2 // 3)
    return np.concatenate([even, np.geomspace(1, count, _SAMPLED_ROWS // 3) - 1]).round()


def compared_sample(judged: Judged, whole: Stream) -> Sample | None:
    """Sample the points that were compared, with their reference values."""
    points = judged.points
    usable = np.flatnonzero(np.isfinite(points.error))
    if not len(usable):
        return None
    worst = [index for index in points.worst(4) if np.isfinite(points.error[index])]
    rows = np.union1d(usable[_spread(len(usable)).astype(int)], worst).astype(int)
    x, y = points.at[rows], points.output[rows]
    if whole.blank.quantity.peak_of:
        # With the wrong sign, the peak is the column's least value.
        parts = (piece.y[np.isfinite(piece.y)] for piece in whole.pieces())
        y = np.full(len(x), max((v[np.argmax(np.abs(v))] for v in parts if len(v)), key=abs))
    return Sample(judged.series, x, y, x, rows, points.reference[rows])


def whole_sample(
    judged: Judged, whole: Stream, span: Span, position: float | None
) -> Sample | None:
    """Sample the rows before loading too, since a wrong clock may have put them there."""
    if whole.blank.axis is None:
        return None
    if whole.blank.position is not None:
        whole = whole.keep(lambda piece: np.asarray(piece.position == position))
    points, worst = judged.points, judged.points.worst(4)
    series = whole.picked(whole.outline(), also=judged.series.rows[worst])
    usable = np.isfinite(series.x) & np.isfinite(series.y)
    if not usable.any():
        return None
    order = np.flatnonzero(usable)[np.argsort(series.x[usable], kind="stable")]
    x, y = series.x[order], series.y[order]
    column = series.source.column
    loaded = int(np.argmax(column.at(series.rows[order]) != 0))
    inside = int(np.count_nonzero(~span.above(x)))
    if len(x) <= loaded:
        return None
    rows = _spread(len(x) - loaded)
    if inside > loaded:
        rows = np.union1d(rows, _spread(inside - loaded))
    # A correction has to mend the worst points too, or it would seem to explain a lone spike.
    spikes = [
        index
        for point in worst
        for index in np.flatnonzero((x == points.at[point]) & (y == points.output[point]))[:1]
        if index >= loaded
    ]
    chosen = np.union1d(loaded + rows, spikes).astype(int)
    return Sample(series, x[chosen], y[chosen], _times_before(whole, x[chosen]), order[chosen])


def _times_before(stream: Stream, x: Floats) -> Floats:
    latest = np.full(len(x), np.nan)
    for piece in stream.pieces():
        times = np.sort(piece.x[np.isfinite(piece.x) & np.isfinite(piece.y)])
        latest = np.fmax(latest, np.append(np.nan, times)[np.searchsorted(times, x)])
    return latest


def fit_of(y: Floats, reference: Floats, tolerance: Tolerance) -> Fit:
    if not len(y) or not np.isfinite(reference).all():
        return NO_FIT
    largest = largest_magnitude(reference)
    allowed = tolerance.absolute(largest) + tolerance.rtol * np.abs(reference)
    errors = np.sort(relative_errors(y - reference, reference, largest))
    passes = bool((np.abs(y - reference) <= allowed).all())
    return Fit(float(errors[-1]), passes, float(errors[len(errors) // 2]))


def worst_fit(fits: Sequence[Fit]) -> Fit:
    passes = all(fit.passes for fit in fits)
    return Fit(max(fit.error for fit in fits), passes, max(fit.typical for fit in fits))


def values_of(curve: Curve, sample: Sample, x: Floats) -> Floats:
    """Evaluate a reference that may have no value there; NaN says so."""

    def value(point: float) -> float:
        try:
            if sample.series.axis is None:
                return float(curve.scalars[sample.name].value)
            return curve.point(sample.name, point)[0]
        except (OracleError, KeyError):
            return np.nan

    return np.array([value(point) for point in x.tolist()])
