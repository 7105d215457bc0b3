"""Sums up what the rule finds in the pieces of one quantity."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from oracle.compare.points import POINT_KEYS, LongPoints, Points, Thinning, finite_or_none, joined
from oracle.compare.result import QuantityResult
from oracle.compare.rule import Rule, Ruling, is_past, is_unreadable, relative_errors
from oracle.compare.series import Floats, Series, largest_magnitude

_WORST_SHOWN = 5
_WORST_KEPT = 30 * _WORST_SHOWN


class Judged(NamedTuple):
    """A quantity's result, with the detail that explains it."""

    rule: Rule
    result: QuantityResult
    #: The compared points; of a long output, only an outline, the worst and the first unreadable.
    series: Series
    points: Points
    #: How many points there are of each kind that `Ruling.counts` names.
    counts: Counter[str]

    @property
    def agrees(self) -> bool:
        return bool(self.result.points) and not self.result.failed

    @property
    def is_measured(self) -> bool:
        return bool(self.result.points) and not self.counts["unmeasured"]

    def pieces(self) -> Iterator[tuple[Series, Points]]:
        """Give every compared point."""
        if len(self.series) == self.result.points:
            return iter([(self.series, self.points)])
        return ((ruling.series, ruling.points) for ruling in self.rule.apply())


class _Extremes:
    def __init__(self, largest: float) -> None:
        self._largest = largest
        self.error = self.relative = self.doubt = self.first = self.last = math.nan

    def add(self, ruling: Ruling) -> None:
        at, error = ruling.points.at, ruling.points.error
        if ruling.counts["unmeasured"] < len(error):
            self.error = np.fmax(self.error, largest_magnitude(error))
            self.relative = self._widest(self.relative, error, ruling.magnitude)
        self.doubt = self._widest(self.doubt, ruling.bound, ruling.magnitude)
        known = at[np.isfinite(at)] if ruling.counts["unmeasured"] or not ruling.series.axis else at
        self.first = np.fmin.reduce(known, initial=self.first)
        self.last = np.fmax.reduce(known, initial=self.last)

    def _widest(self, so_far: float, error: Floats, magnitude: Floats) -> float:
        relative = relative_errors(error, magnitude, self._largest)
        return float(np.fmax.reduce(relative, initial=so_far))


def tally(rule: Rule, left_out: dict[str, int]) -> Judged:
    counts, extremes = Counter[str](), _Extremes(rule.largest)
    thinning, kept = Thinning(rule.stream.outline(), _WORST_KEPT), []
    for ruling in rule.apply():
        series, points = ruling.series, ruling.points
        if rule.is_piecewise:
            rows = thinning.candidates(points, _first_unusable(ruling, rule, counts))
            series, points = series.taken(rows), points.taken(rows)
        kept.append((series, points))
        counts.update(ruling.counts)
        extremes.add(ruling)
    series = rule.stream.blank.followed_by(series for series, _ in kept)
    compared = points = joined(points for _, points in kept)
    if rule.is_piecewise:
        rows = thinning.survivors()
        series, points = series.taken(rows), points.taken(rows)
        compared = LongPoints(rule.stream.size, lambda: (one.points for one in rule.apply()))
    max_rel = finite_or_none(extremes.relative)
    most_digits = min(rule.certified, rule.curve.reference.digits)
    known_digits = _correct_digits(extremes.doubt if rule.largest else 0, most_digits)
    is_scored = not counts["unmeasured"] and max_rel is not None
    result = QuantityResult(
        name=series.quantity.name,
        column=series.source.column.name,
        axis_column=series.axis.column.name if series.axis else None,
        position_column=series.position_source.column.name if series.position_source else None,
        points=compared.size,
        failed=counts["failed"],
        max_abs_error=finite_or_none(extremes.error),
        max_rel_error=max_rel,
        correct_digits=_correct_digits(max_rel or 0, known_digits) if is_scored else 0.0,
        reference_digits=int(known_digits),
        atol=rule.atol,
        range=None if np.isnan(extremes.first) else (float(extremes.first), float(extremes.last)),
        left_out=left_out,
        worst=[
            {"place": series.place(i), "where": series.keys(i)}
            | {key: finite_or_none(getattr(points, key)[i]) for key in POINT_KEYS}
            for i in _distinct_worst(points)
        ],
        compared=compared,
    )
    return Judged(rule, result, series, points, counts)


def _first_unusable(ruling: Ruling, rule: Rule, before: Counter[str]) -> Iterator[int]:
    """The reasons for a failure name these rows."""
    if ruling.counts["unreadable"] and not before["unreadable"]:
        yield int(np.argmax(is_unreadable(ruling.series)))
    if ruling.counts["past"] and not before["past"]:
        yield int(np.argmax(is_past(ruling.series, rule.curve)))


def _correct_digits(relative_error: float, most: float) -> float:
    digits = -math.log10(relative_error) if relative_error else most
    return max(0.0, math.floor(10 * min(digits, most) + 1e-6) / 10)


def _distinct_worst(points: Points) -> list[int]:
    """Integration points repeat a time, and one row of each time is enough."""
    by_time: dict[float, int] = {}
    for index in points.worst(_WORST_KEPT):
        by_time.setdefault(float(points.at[index]), index)
    return list(by_time.values())[:_WORST_SHOWN]
