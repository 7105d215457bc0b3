"""Searches for the shift or stretch of the axis that lays the output on the reference.

The search runs on a coarse table of the reference, and its result is polished on the solver.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from oracle.compare.coverage import Span
from oracle.compare.curve import Curve
from oracle.compare.hints.sketch import sketch
from oracle.compare.hints.trial import Sample, values_of
from oracle.compare.series import Floats, largest_magnitude

#: Gives the scales and the offsets for values of the searched number.
Family = Callable[[Floats], tuple[Floats, Floats]]

_ROUGH_STEPS, _POLISHING_STEPS = 4, 2
_POLISHED_ROWS = 5


class Search:
    def __init__(self, samples: Sequence[Sample], curve: Curve, span: Span) -> None:
        self._samples, self._curve, self._span = samples, curve, span
        problem = curve.reference.problem
        self.axis = problem.axis.name if problem.axis else ""
        self.origin = curve.start if np.isfinite(curve.start) else 0.0
        self._first, last = samples[0].x[0], samples[0].x[-1]
        self._length = last - self._first
        horizon = float(curve.reference.ask(lambda solution: solution.horizon()))
        # Going on is cheap for a closed form, and costly for a discretised solution.
        ahead = 1 if curve.reference.variant.self_bounded else 30
        if not np.isfinite(curve.start):
            # A formula has no horizon, and may hold integrals whose cost grows with the time.
            ahead, horizon = 2, span.required_end or 200 * max(abs(self._first), abs(last))
        if curve.reference.variant.history_on_request:
            horizon = span.required_end or horizon
        ends = (horizon, span.required_end or horizon)
        reach = max(ahead * (max(ends) - self.origin), last - self.origin)
        self._reach = min(reach, 0.999 * (curve.critical - self.origin))

    @cached_property
    def _tables(self) -> dict[str, tuple[Floats, Floats]]:
        end = self.origin + self._reach
        return {s.name: sketch(self._curve, s, self.origin, end) for s in self._samples}

    def is_telling(self) -> bool:
        """An output that hardly changes fits any late or any very early time."""
        moves = any(np.ptp(s.y) > 1e-4 * largest_magnitude(s.y) for s in self._samples)
        return moves and self._reach > 0

    def is_slight(self, scale: float, offset: float) -> bool:
        return bool(abs(np.log(scale)) < 0.15 if scale != 1 else abs(offset) < 0.02 * self._length)

    def _placed(self, x: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Give corrected `x`, and its usable rows: none, where too few are left to tell.

        There is one row of `x` for each clock.
        """
        x = self._curve.snapped(x)
        x = np.where(np.abs(x - self.origin) < 1e-9 * np.ptp(x, axis=1)[:, None], self.origin, x)
        inside = (x >= self.origin) & self._span.contains(x)
        near = inside & (x <= self.origin + self._reach)
        fewest = np.maximum(max(3, 0.25 * x.shape[1]), 0.7 * inside.sum(axis=1))
        return x, near & (near.sum(axis=1) >= fewest)[:, None]

    def pair(self, sample: Sample, x: Floats, roughly: bool) -> tuple[Floats, Floats] | None:
        """Give the output and the reference at corrected `x`, if enough rows are left to tell."""
        (x,), (near,) = self._placed(x[None])
        if not near.any():
            return None
        if roughly:
            reference = np.interp(x[near], *self._tables[sample.name])
        else:
            reference = values_of(self._curve, sample, x[near])
        return (sample.y[near], reference) if np.isfinite(reference).all() else None

    def offsets(self, promise: float) -> Iterator[tuple[float, float]]:
        sizes = np.geomspace(1e-4 * self._length, max(self._reach, self._length), 120)
        shifts = np.concatenate([sizes, -sizes])
        guesses = np.concatenate([shifts, self.origin - self._first + shifts])
        yield from self._solve(
            lambda u: (np.ones(len(u)), u), guesses, 1e-4 * self._length, promise
        )

    def scales(self, promise: float) -> Iterator[tuple[float, float]]:
        origin, guesses = self.origin, np.linspace(-21, 21, 601)
        families: list[Family] = [lambda u: (np.exp(u), origin * (1 - np.exp(u)))]
        if origin:
            families.append(lambda u: (np.exp(u), np.full(len(u), origin)))
        for family in families:
            yield from self._solve(family, guesses, 1e-3, promise)

    def _residuals(self, family: Family, guesses: Floats, *, roughly: bool = True) -> Floats:
        """Give a row for each guess. A point that is left out is NaN."""
        (scales, offsets), parts = family(guesses), []
        for sample in self._samples:
            x, near = self._placed(scales[:, None] * sample.x + offsets[:, None])
            reference = np.where(near, np.interp(x, *self._tables[sample.name]), np.nan)
            if not roughly and near.any():
                usable = np.flatnonzero(near[0])
                rows = usable[np.linspace(0, len(usable) - 1, _POLISHED_ROWS).astype(int)]
                reference[:] = np.nan
                reference[0, rows] = values_of(self._curve, sample, x[0, rows])
            floor = 1e-2 * np.fmax.reduce(np.abs(reference), axis=1)[:, None]
            parts.append((sample.y - reference) / np.maximum(np.abs(reference), floor + 1e-300))
        return np.concatenate(parts, axis=1)

    def _solve(
        self, family: Family, guesses: Floats, nudge: float, promise: float
    ) -> Iterator[tuple[float, float]]:
        """Take the best guess, and improve it by Gauss-Newton steps.

        The solver is asked only if the typical error on the table is within `promise`.
        """
        squares = self._residuals(family, guesses) ** 2
        misfits = np.nansum(squares, axis=1) / np.isfinite(squares).sum(axis=1)
        if not (misfits < 0.25).any():
            return
        u = float(guesses[np.nanargmin(misfits)])
        for step in range(_ROUGH_STEPS + _POLISHING_STEPS):
            here, beside = self._residuals(family, np.array([u, u + nudge]))
            slope = (beside - here) / nudge
            if step >= _ROUGH_STEPS:
                if not np.isfinite(here).any() or np.nanmean(np.abs(here)) > promise:
                    return
                (here,) = self._residuals(family, np.array([u]), roughly=False)
            known = np.isfinite(here + slope)
            if not slope[known].any():
                return
            change = slope[known] @ here[known] / (slope[known] @ slope[known])
            u = float(np.clip(u - change, guesses.min(), guesses.max()))
        scales, offsets = family(np.array([u]))
        yield float(scales[0]), float(offsets[0])
