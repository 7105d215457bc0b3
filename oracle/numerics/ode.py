"""A general solver for smooth ODEs, in mpf or mpfr numbers: Gragg-Bulirsch-Stoer extrapolation."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

from mpmath import mp, mpf

from oracle.errors import SolverError
from oracle.numerics.precision import Real, short_text

State = list[Real]
Rate = Callable[[Real, State], Sequence[Real]]
Scale = Sequence[Real] | None

_MOST_STEPS = 5000


class Trajectory:
    """The solution of y' = rate(t, y) from (start, initial), extended forward on demand.

    Each component is held to its own size, or to its `scale` where that is larger; give a scale
    for a component that stays near zero. About ten of the working digits are lost.
    """

    def __init__(
        self, rate: Rate, start: Real, initial: Sequence[Real], scale: Sequence[Real] = ()
    ) -> None:
        self._rate, self._step = rate, mp.inf
        self._known = [(mpf(start), [mpf(y) for y in initial])]
        self._scale = list(scale) or [mpf(0)] * len(initial)

    def __call__(self, t: Real) -> State:
        if mp.isinf(t):
            raise SolverError(
                "an integration in steps never reaches inf; ask for a finite point, or have the "
                "solver give the limit by another route"
            )
        index = bisect_right(self._known, t, key=lambda known: known[0])
        if not index:
            raise ValueError("a trajectory only runs forward")
        now, state = self._known[index - 1]
        steps = march(self._rate, now, state, mpf(t), self._step, mp.dps - 8, self._scale)
        for place, (now, state, self._step) in enumerate(steps, index):
            self._known.insert(place, (now, state))
        return list(state)


def march(
    rate: Rate, now: Real, state: State, end: Real, step: Real, digits: int, scale: Scale = None
) -> Iterator[tuple[Real, State, Real]]:
    """Give the time, the state and the next step after each step up to `end`, which may be inf.

    With no `scale`, each component is held to the largest. Extrapolation magnifies rounding, so
    the numbers need more than `digits`.
    """
    for _ in range(_MOST_STEPS):
        if now == end:
            return
        target = min(now + step, end)
        if result := _extrapolate(rate, now, state, target - now, digits, scale):
            step *= 2 if result[1] and target < end else 1
            now, state = target, result[0]
            yield now, state, step
        elif now + (step := (target - now) / 4) / 10**5 == now:
            break
    raise SolverError(f"the ODE is singular or too stiff near {short_text(now)}")


def _extrapolate(
    rate: Rate, t: Real, state: State, step: Real, digits: int, scale: Scale
) -> tuple[State, bool] | None:
    """Take one step. Also tell whether it converged early; give None if it did not at all."""
    one, most, slope = type(step)(1), digits // 2 + 8, rate(t, state)
    row: list[State] = []
    for level in range(1, most + 1):
        h = step / level
        before, now = state, [y + h / 2 * dy for y, dy in zip(state, slope, strict=True)]
        for index in range(1, 2 * level):
            rates = rate(t + index * h / 2, now)
            before, now = now, [y + h * dy for y, dy in zip(before, rates, strict=True)]
        new = [now]
        for back, old in enumerate(row, 1):
            weight = one * (level - back) ** 2 / (level**2 - (level - back) ** 2)
            new.append([a + (a - b) * weight for a, b in zip(new[-1], old, strict=True)])
        if level > 2:
            sizes = scale or [max(map(abs, state + new[-1]))] * len(state)
            error = max(
                abs(a - b) / (max(abs(a), abs(y), size) or 1)
                for a, b, y, size in zip(new[-1], row[-1], state, sizes, strict=True)
            )
            if error * 10**digits <= 1:
                return new[-1], level < 0.8 * most
            if not error * 10 ** (level - 3) <= 1:
                return None
        row = new
    return None
