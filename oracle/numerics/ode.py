"""A general solver for smooth ODEs at the working precision: Gragg-Bulirsch-Stoer extrapolation."""

from bisect import bisect_right
from collections.abc import Callable, Sequence

from mpmath import mp, mpf

from oracle.errors import SolverError
from oracle.numerics.precision import Real, short_text

State = list[Real]
Rate = Callable[[Real, State], Sequence[Real]]

_MOST_STEPS = 5000


class Trajectory:
    """The solution of y' = rate(t, y) from (start, initial), extended forward on demand.

    Each component is held to its own size, or to its `scale` where that is larger; give a scale
    for a component that stays near zero. About ten of the working digits are lost.
    """

    def __init__(
        self, rate: Rate, start: Real, initial: Sequence[Real], scale: Sequence[Real] = ()
    ) -> None:
        self._rate = rate
        self._times = [mpf(start)]
        self._states = [[mpf(y) for y in initial]]
        self._scale = list(scale) or [mpf(0)] * len(initial)
        self._step = mp.inf

    def __call__(self, t: Real) -> State:
        index = bisect_right(self._times, t) - 1
        if index < 0:
            raise ValueError("a trajectory only runs forward")
        now, state = self._times[index], self._states[index]
        for _ in range(_MOST_STEPS):
            if now == t:
                return list(state)
            target = min(now + self._step, mpf(t))
            result = self._extrapolate(now, state, target - now)
            if result is None:
                self._step = (target - now) / 4
                if now + self._step * mpf(10) ** -5 == now:
                    break
                continue
            if result[1] and target < t:
                self._step *= 2
            now, state, index = target, result[0], index + 1
            place = bisect_right(self._times, now)
            self._times.insert(place, now)
            self._states.insert(place, state)
        raise SolverError(f"the ODE is singular or too stiff near {short_text(now)}")

    def _extrapolate(self, t: Real, state: State, step: Real) -> tuple[State, bool] | None:
        """Take one step. Also tell whether it converged early; give None if it did not at all."""
        tolerance = mpf(10) ** (8 - mp.dps)
        most = mp.dps // 2 + 4
        slope = self._rate(t, state)
        row: list[State] = []
        for level in range(1, most + 1):
            new = [self._midpoint(t, state, slope, step, 2 * level)]
            for back, old in enumerate(row, 1):
                weight = mpf((level - back) ** 2) / (level**2 - (level - back) ** 2)
                new.append([a + (a - b) * weight for a, b in zip(new[-1], old, strict=True)])
            if level > 2:
                error = max(
                    abs(a - b) / (max(abs(a), abs(y), s) or 1)
                    for a, b, y, s in zip(new[-1], row[-1], state, self._scale, strict=True)
                )
                if error <= tolerance:
                    return new[-1], level < 0.8 * most
                if not error <= mpf(10) ** (3 - level):
                    return None
            row = new
        return None

    def _midpoint(
        self, t: Real, state: State, slope: Sequence[Real], step: Real, count: int
    ) -> State:
        h = step / count
        before, now = state, [y + h * dy for y, dy in zip(state, slope, strict=True)]
        for index in range(1, count):
            rate = self._rate(t + index * h, now)
            before, now = now, [y + 2 * h * dy for y, dy in zip(before, rate, strict=True)]
        return now
