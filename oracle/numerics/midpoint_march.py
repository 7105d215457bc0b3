"""Gragg's midpoint rule, extrapolated to a zero substep, for a small system of mpfr numbers.

It lands on the time asked for and so needs no dense output, which makes a step cheap.
"""

from collections.abc import Callable, Iterator

import gmpy2

from oracle.errors import SolverError
from oracle.numerics.mpfr import Mpfr

MOST_STEPS = 3000

State = list[Mpfr]
Rate = Callable[[State], State]


def march(
    rate: Rate, state: State, span: Mpfr, first_step: Mpfr, digits: int
) -> Iterator[tuple[Mpfr, State]]:
    """The time and the state after each step of y' = rate(y), up to `span`, which may be infinite.

    Extrapolation magnifies rounding: the mpfr context needs a fifth more digits than `digits`.
    """
    passes = 4 + 2 * digits // 5
    tolerance = gmpy2.mpfr(10) ** -digits
    time, length = gmpy2.mpfr(0), first_step
    for _ in range(MOST_STEPS):
        if time >= span:
            return
        last = length >= span - time
        length = span - time if last else length
        end, excess, used = _step(rate, state, length, passes, tolerance)
        if excess <= 1:
            time, state = span if last else time + length, end
            yield time, state
        if used < passes:
            length *= min(4, (passes / used) ** 2)
        else:
            growth = 0.9 / gmpy2.root(excess + 1e-30, 2 * passes) if excess < 1e300 else 0
            length *= min(2, max(0.2, growth))
    raise SolverError(f"the extrapolated midpoint rule did not finish in {MOST_STEPS} steps")


def _step(
    rate: Rate, state: State, length: Mpfr, passes: int, tolerance: Mpfr
) -> tuple[State, Mpfr, int]:
    """The state at the end, its error as a multiple of what is allowed, and the passes used."""
    slope = rate(state)
    table: list[State] = []
    for n in range(1, passes + 1):
        double = length / n
        before, now = state, [y + s * double / 2 for y, s in zip(state, slope, strict=True)]
        for _ in range(2 * n - 1):
            before, now = now, [y + s * double for y, s in zip(before, rate(now), strict=True)]
        if not all(map(gmpy2.is_finite, now)):
            return state, gmpy2.inf(), passes
        row = [now]
        for back, earlier in enumerate(table, 1):
            factor = gmpy2.mpfr((n - back) ** 2) / (n**2 - (n - back) ** 2)
            row.append([y + (y - e) * factor for y, e in zip(row[-1], earlier, strict=True)])
        if n > 2:
            error = max(abs(y - e) for y, e in zip(row[-1], table[-1], strict=True))
            size = max(map(abs, state)) + min(max(map(abs, row[-1])), length * max(map(abs, slope)))
            excess = error / (tolerance * size) if error else error
            if excess <= 1:
                break
        table = row
    return row[-1], excess, n
