"""`time-offset` and `time-scale`: the output is right, at other times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from oracle.compare.comparison import Comparison
from oracle.compare.hints.factors import best_factor, factor_explanations
from oracle.compare.hints.search import Search
from oracle.compare.hints.trial import NO_FIT, Explanation, Fit, Sample, worst_fit
from oracle.compare.result import Hint
from oracle.compare.series import Floats

_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "years": 86400 * 365.25}
_TIME_UNITS = {
    given / wanted: f"as if in {a} for {b}"
    for a, given in _SECONDS.items()
    for b, wanted in _SECONDS.items()
    if a != b
} | {10.0**power: "a power of ten" for power in (-6, -3, -2, -1, 1, 2, 3, 6)}
_FEWEST_TIMES = 3
#: The most error that a guess may leave on the coarse table, and a fitted clock in the end.
_PROMISING, _FITTED_ERROR = 0.3, 0.05
#: A guess has to cut the error by this much, apart from that of the table itself.
_GAIN, _TABLE_ERROR = 7, 2e-3


@dataclass(frozen=True)
class Clock:
    """The true axis value is `scale * x + offset`, less `lag` times the step that led to it."""

    scale: float = 1
    offset: float = 0
    lag: float = 0
    cause: str = ""

    def read(self, sample: Sample, start: float) -> Floats:
        x = sample.x
        if self.lag:
            x = x - self.lag * (x - np.where(np.isnan(sample.previous), start, sample.previous))
        return self.scale * x + self.offset


def _named_offsets(samples: Sequence[Sample], origin: float) -> Iterator[Clock]:
    first, gaps = float(samples[0].x[0]), samples[0].x - samples[0].previous
    steps = gaps[np.isfinite(gaps)]
    if origin:
        yield Clock(offset=origin, cause=f"it counts from loading, which is at {origin:g} here")
        yield Clock(offset=-origin, cause="the age at loading is counted twice")
    if first != origin:
        is_one_step = len(steps) and np.isclose(first - origin, steps[0], rtol=1e-6, atol=0)
        lag = "it lags by one step, or " if is_one_step else ""
        yield Clock(offset=origin - first, cause=f"{lag}its clock ran on during a loading step")
    yield Clock(offset=-1, cause="its clock includes a loading step of length 1")
    lags = {
        1: "it lags by one step",
        0.5: "it lags by half a step, as when the load is ramped over the first step",
        -0.5: "it leads by half a step",
        -1: "it leads by one step, as when a step's results carry the time of its start",
    }
    for share, cause in lags.items() if len(steps) else ():
        for base in dict.fromkeys((0, origin)):
            also = f", and counts from loading, at {origin:g}" if base else ""
            yield Clock(offset=base - share * float(steps[0]), cause=cause + also)
            if np.ptp(steps) > 1e-3 * steps[0]:
                yield Clock(offset=base, lag=share, cause=cause + also)


def _named_scales(origin: float) -> Iterator[Clock]:
    for scale, cause in _TIME_UNITS.items():
        yield Clock(scale, cause=cause)
        if origin:
            yield Clock(scale, origin, cause=f"{cause}, and counted from loading")


@dataclass(frozen=True)
class _Trial:
    clock: Clock
    fit: Fit
    factors: Sequence[float]


def _beats(trial: _Trial, best: _Trial | None, margin: float) -> bool:
    return best is None or trial.fit.error * margin < best.fit.error


class ClockFinder:
    def __init__(
        self, samples: Sequence[Sample], comparison: Comparison, position: float | None
    ) -> None:
        """In a field, the samples are those of one position."""
        self._samples, self._tolerance = samples, comparison.tolerance
        self._search = Search(samples, comparison.quick_curve.moved(position), comparison.span)
        self._origin = self._search.origin
        #: The best correction found.
        self.clock: Clock | None = None

    def explanations(self, before: float) -> Iterator[Explanation]:
        if len(np.unique(self._samples[0].x)) < _FEWEST_TIMES or not self._search.is_telling():
            return
        best = NO_FIT
        for kind in ("time-offset", "time-scale"):
            trial = self._best(kind, before)
            if trial is None:
                continue
            if trial.fit.error < best.error:
                self.clock, best = trial.clock, trial.fit
            hint = Hint(kind, self._message(trial))
            yield Explanation(hint, trial.fit, bool(trial.clock.cause))
            for sample, factor in zip(self._samples, trial.factors, strict=True):
                yield from factor_explanations(sample, factor, trial.fit)

    def _best(self, kind: str, before: float) -> _Trial | None:
        is_offset = kind == "time-offset"
        clocks = (
            _named_offsets(self._samples, self._origin)
            if is_offset
            else _named_scales(self._origin)
        )
        rough = [self._try(clock, roughly=True) for clock in clocks]
        promising = sorted(rough, key=lambda trial: trial.fit.error)[:4]
        best = None
        # The likelier causes come first, and a later one has to be clearly better.
        promise = min(_PROMISING, before / _GAIN + _TABLE_ERROR)
        for guess in (t for t in rough if t in promising and t.fit.error < promise):
            if best is None or guess.fit.error < best.fit.error + _TABLE_ERROR:
                trial = self._try(guess.clock)
                if self._explains(trial, before) and _beats(trial, best, 1.5):
                    best = trial
        if best and best.fit.passes:
            return best
        fitted = self._search.offsets if is_offset else self._search.scales
        for scale, offset in fitted(min(promise / 2, _FITTED_ERROR)):
            trial = self._try(Clock(scale, offset))
            is_good = trial.fit.passes or trial.fit.error < _FITTED_ERROR
            # A coarse step alone stretches or shifts time a little, so that fit has to be exact.
            if self._search.is_slight(scale, offset):
                is_good = trial.fit.passes and trial.fit.explains(before, gain=100)
            # Any curve's tail fits some shift, once its start is put before loading.
            if scale * self._samples[0].x[1] + offset < self._origin:
                is_good = trial.fit.passes
            if is_good and self._explains(trial, before) and _beats(trial, best, 10):
                cause = f"roughly, {best.clock.cause}" if best else ""
                best = replace(trial, clock=replace(trial.clock, cause=cause))
        return best

    def _explains(self, trial: _Trial, before: float) -> bool:
        """The clock has to matter: neither a factor nor a few late points may make the case."""
        unchanged = self._try(Clock(), roughly=True).fit
        if any(factor != 1 for factor in trial.factors):
            before = min(before, unchanged.error)
        is_slight = self._search.is_slight(trial.clock.scale, trial.clock.offset)
        is_broad = trial.fit.passes or trial.fit.typical * 3 <= unchanged.typical
        is_better = (is_broad or not is_slight) and trial.fit.explains(before)
        return is_better and not self._only_drops_rows(trial)

    def _only_drops_rows(self, trial: _Trial) -> bool:
        """The least shift puts a wrong first row before loading, which mends nothing."""
        clock, origin = trial.clock, self._origin
        loaded = [clock.read(sample, origin - clock.offset) >= origin for sample in self._samples]
        if all(rows.all() for rows in loaded):
            return False
        rest = map(Sample.taken, self._samples, map(np.flatnonzero, loaded))
        unchanged = self._try(Clock(), list(rest))
        return unchanged.fit.passes and unchanged.factors == trial.factors

    def _try(
        self, clock: Clock, samples: Sequence[Sample] = (), *, roughly: bool = False
    ) -> _Trial:
        factors, fits = [], []
        for sample in samples or self._samples:
            pair = self._search.pair(
                sample, clock.read(sample, self._origin - clock.offset), roughly
            )
            if pair is None:
                return _Trial(clock, NO_FIT, ())
            factor, fit = best_factor(*pair, self._tolerance, fitted=False)
            if roughly and clock.cause and fit.error >= _PROMISING:
                return _Trial(clock, NO_FIT, ())
            factors.append(factor)
            fits.append(fit)
        # Two mistakes at once are believed only if both are well-known ones.
        if set(factors) != {1} and not clock.cause and clock != Clock():
            return _Trial(clock, NO_FIT, ())
        return _Trial(clock, worst_fit(fits), factors)

    def _message(self, trial: _Trial) -> str:
        clock, source, axis = trial.clock, self._samples[0].series.axis, self._search.axis
        assert source
        options = [f"--scale {axis}={source.factor * clock.scale:.9g}"] * (clock.scale != 1)
        offset = source.shift * clock.scale + clock.offset
        options += [f"--offset {axis}={offset:.9g}"] * (offset != source.shift)
        advice = f"use {' '.join(options)}"
        if clock.lag:
            what, advice = "is shifted", "write each step's results with the time at its end"
        elif clock.scale == 1:
            what = f"is {abs(clock.offset):.6g} too {'small' if clock.offset > 0 else 'large'}"
            if "step" in clock.cause:
                advice = (
                    f"load in a step of negligible length and check the output times, or {advice}"
                )
        else:
            what = f"has to be multiplied by {clock.scale:.6g}"
            advice = f"check the time unit and the rate constants, or {advice}"
        cause = f" ({clock.cause})" if clock.cause else ""
        return f"the output's {axis} {what}{cause}: {advice}; {trial.fit.text()}"
