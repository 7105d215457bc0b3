"""The pass rule.

The reference is evaluated at the output's own axis values. A point passes when

    |output - reference| + bound <= atol + rtol |reference|,

where `bound` is the reference's own error bound, and `atol` is by default `rtol / 1000` of the
quantity's largest reference magnitude. A point with no finite output or no reference fails. A
tolerance within the bound is refused. For a tensor's component that is zero throughout, the largest
component stands in for |reference|. A rounded time stands for any time that prints as it does.
"""

from collections import Counter, deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from oracle.compare import sampling
from oracle.compare.curve import Curve, Samples
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.points import Points
from oracle.compare.series import Floats, Marks, Series, distinct_values, largest_magnitude
from oracle.compare.stream import Stream
from oracle.errors import InputError, require
from oracle.numerics.precision import parse_real
from oracle.readers.table import LazyColumn

_FLOOR = 1e-3


class Tolerance(NamedTuple):
    rtol: float
    atol: float | None

    @classmethod
    def of(cls, options: DiffOptions, demands: Demands) -> "Tolerance":
        text = demands.rtol if options.rtol is None else options.rtol
        rtol = parse_real(text, "--rtol")
        atol = None if options.atol is None else float(parse_real(options.atol, "--atol"))
        require(0 <= rtol < 1e300, f"--rtol must be 0 or more, and finite, not {text}")
        require(
            0 <= (atol or 0) < 1e300, f"--atol must be 0 or more, and finite, not {options.atol}"
        )
        require(float(rtol) or atol, "a tolerance of zero is tighter than any certified reference")
        return cls(float(rtol), atol)

    def absolute(self, largest: float) -> float:
        return self.rtol * _FLOOR * largest if self.atol is None else self.atol


class Ruling(NamedTuple):
    """What the rule finds in one piece."""

    series: Series
    points: Points
    bound: Floats
    #: What the relative tolerance is a share of.
    magnitude: Floats
    #: `failed` holds them all: `unmeasured`, with no error, such as the `unreadable` and those
    #: `past` the critical time, which together are `unusable`; `outside` the tolerance; and
    #: `undecided`, inside it by less than the bound. `mended` pass by the rounding of their times.
    counts: Counter[str]


def is_unreadable(series: Series) -> Marks:
    known = np.isfinite(series.y)
    return ~(known & sampling.has_place(series) if series.axis else known)


def is_past(series: Series, curve: Curve) -> Marks:
    if series.axis is None or curve.critical == np.inf:
        return np.zeros(len(series), bool)
    return sampling.has_place(series) & (series.x >= curve.critical)


def relative_errors(error: Floats, reference: Floats, largest: float) -> Floats:
    with np.errstate(all="ignore"):
        relative: Floats = np.abs(error) / np.maximum(np.abs(reference), _FLOOR * largest)
    if np.isnan(relative).any():
        relative[error == 0] = 0
    return relative


class Rule:
    """The rule for one quantity. With `exactly`, every error is found in mpmath."""

    def __init__(
        self, stream: Stream, curve: Curve, tolerance: Tolerance, certified: int, *, exactly: bool
    ) -> None:
        self.stream, self.curve, self.certified = stream, curve, certified
        self._rtol, self._exactly = tolerance.rtol, exactly
        blank = stream.blank
        in_floats = blank.axis is not None and not exactly
        #: The rows are too many to keep, and cheap enough to judge again.
        self.is_piecewise = in_floats and stream.is_long
        self.spread = sampling.spread_of(stream, curve) if in_floats else None
        self._aim = sampling.fit_aim(stream, curve, tolerance.rtol) if in_floats else 0
        #: Each piece's reference, where it is kept until the first `apply`.
        self._spare = deque[Samples]()
        self._exact: tuple[Series, Floats] | None = None
        self._sizes: Floats | None = None
        if not in_floats:
            whole = stream.whole()
            reference, error, bound = sampling.exact_errors(whole, curve, exactly)
            self._exact = whole, error
            self._spare.append(Samples(reference, bound, np.zeros(len(whole), bool)))
        elif not (self.is_piecewise and isinstance(blank.source.column, LazyColumn)):
            # They take about the room that the file's text has left.
            self._spare.extend([samples for _, samples in self._sampled()])
        self._survey(is_tensor=bool(blank.axis and blank.quantity.tensor))
        self.atol = tolerance.absolute(self.largest)

    def _sampled(self, *, spend: bool = False) -> Iterator[tuple[Series, Samples]]:
        spare = self._spare if spend else self._spare.copy()
        how = (self.curve, self._aim, self.spread)
        for piece in self._exact[:1] if self._exact else self.stream.pieces():
            yield piece, spare.popleft() if spare else sampling.float_samples(piece, *how)

    def _survey(self, is_tensor: bool) -> None:
        """Find what each point's tolerance takes from all the others."""
        largest = bound = 0.0
        self._ends_in_time, has_zero, has_other = True, False, False
        for series, samples in self._sampled():
            largest = max(largest, largest_magnitude(samples.values))
            bound = max(bound, samples.bounds.max(initial=0))
            self._ends_in_time &= not is_past(series, self.curve).any()
            if is_tensor:
                nonzero = _is_nonzero(samples)
                has_zero |= not nonzero.all()
                has_other |= bool(nonzero.any())
        #: The largest reference magnitude, and whether the reference is zero throughout.
        self.largest, self.is_zero = largest, bool(largest <= bound)
        self._is_all_zero, self._zero_at = has_zero and not has_other, np.empty(0)
        if has_zero and has_other and self.stream.blank.position is not None:
            self._zero_at = self._positions_that_stay_zero()
        if self._is_all_zero or len(self._zero_at):
            sizes = (self._magnitude(series, samples) for series, samples in self._sampled())
            self.largest = max(map(largest_magnitude, sizes))

    def _positions_that_stay_zero(self) -> Floats:
        def positions(nonzero: bool) -> Iterator[Floats]:
            for series, samples in self._sampled():
                assert series.position is not None
                yield distinct_values(series.position[_is_nonzero(samples) == nonzero])

        zero = distinct_values(np.concatenate(list(positions(nonzero=False))))
        for others in positions(nonzero=True):
            if not len(zero := zero[~np.isin(zero, others)]):
                break
        return zero

    def _magnitude(self, series: Series, samples: Samples) -> Floats:
        if not (self._is_all_zero or len(self._zero_at)):
            return samples.values
        # A short output has one piece, which is asked for twice.
        if self._sizes is None or self.stream.is_long:
            self._sizes = sampling.tensor_size(series, self.curve, self.spread)
        if self._is_all_zero or series.position is None:
            return self._sizes
        return np.where(np.isin(series.position, self._zero_at), self._sizes, samples.values)

    def apply(self) -> Iterator[Ruling]:
        return (self._rule_on(*sampled) for sampled in self._sampled(spend=True))

    def _rule_on(self, series: Series, samples: Samples) -> Ruling:
        name, y, curve = series.quantity.name, series.y, self.curve
        x = series.x if series.axis else np.full(len(y), np.nan)
        reference, bound = samples.values, samples.bounds
        error = self._exact[1] if self._exact else y - reference
        error[~np.isfinite(error)] = np.nan
        magnitude = self._magnitude(series, samples)
        allowed = np.abs(magnitude)
        allowed *= self._rtol
        allowed += self.atol
        points = Points(x, y, reference, error, allowed, series.position)
        ruling = Ruling(series, points, bound, magnitude, Counter())

        def settle(index: int, value: float) -> None:
            reference[index], error[index] = value, y[index] - value
            allowed[index] = self.atol + self._rtol * abs(magnitude[index])

        # The rest pass beyond doubt, and in a long output that is right they are nearly all.
        if len(unsure := np.flatnonzero(~(np.abs(error) + bound < allowed))):
            # Where the fit is too coarse to decide a point, the solver itself does.
            size, room, doubt = np.abs(error[unsure]), allowed[unsure], bound[unsure]
            is_doubtful = (np.abs(size - room) <= doubt) | (doubt > room)
            for index in unsure[samples.fitted[unsure] & is_doubtful].tolist():
                value, bound[index] = curve.moved(series.position_of(index)).point(name, x[index])
                settle(index, value)
            outside = unsure[np.abs(error[unsure]) > allowed[unsure]]
            if len(outside) and series.axis and not self._exactly:
                failing = (outside, np.abs(error[outside]) - allowed[outside], self.largest)
                for index, value in sampling.allow_for_rounded_times(series, curve, *failing):
                    if abs(y[index] - value) <= allowed[index]:
                        settle(index, value)
            self._count(ruling, len(outside))
        if self._ends_in_time:
            _refuse_if_too_tight(series, reference, bound, allowed, self.certified, self._rtol)
        return ruling

    def _count(self, ruling: Ruling, outside_at_first: int) -> None:
        size, room = np.abs(ruling.points.error), ruling.points.tolerance
        fails = ~(size + ruling.bound <= room)
        unreadable, past = is_unreadable(ruling.series), is_past(ruling.series, self.curve)
        kinds = {
            "failed": fails,
            "unmeasured": np.isnan(size),
            "unreadable": unreadable,
            "past": past,
            "unusable": unreadable | past,
            "outside": size > room,
            "undecided": fails & (size <= room),
        }
        ruling.counts.update({kind: int(np.count_nonzero(rows)) for kind, rows in kinds.items()})
        ruling.counts["mended"] = outside_at_first - ruling.counts["outside"]


def _is_nonzero(samples: Samples) -> Marks:
    return np.abs(samples.values) > samples.bounds


def _refuse_if_too_tight(
    series: Series, reference: Floats, bound: Floats, allowed: Floats, certified: int, rtol: float
) -> None:
    name, least = series.quantity.name, 0.999 * 10.0**-certified
    if rtol < least and (allowed < np.abs(reference) * least).any():
        raise InputError(
            f"the tolerance is tighter than the {certified} certified digits of {name}; "
            f"use --rtol 1e-{certified} or more"
        )
    for index in np.flatnonzero(bound > allowed)[:1]:
        place = f" at {series.x[index]:.9g}" if series.axis else ""
        raise InputError(
            f"the tolerance on {name}{place} ({allowed[index]:.2g}) is tighter than its reference "
            f"is certified there ({reference[index]:.6g} ± {bound[index]:.2g}); loosen --rtol or "
            "--atol" + (", or leave that part out with --from or --until" if series.axis else "")
        )
