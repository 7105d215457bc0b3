"""Steps of an autonomous system y' = f(y), each with a polynomial for the watched components.

`float_steps` wraps scipy. `extrapolated_steps` works in any `Arithmetic`. Both are endless
generators: the caller decides when to stop, and may change the tolerance as the solution moves.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol

import numpy as np

from oracle.errors import SolverError
from oracle.numerics.arithmetic import Arithmetic, Array, Number

_FAILURE = "the time steps shrink to nothing: the rates overflow or jump"


class System(Protocol):
    """The last `watched` components of the state get dense output."""

    arithmetic: Arithmetic
    start: Array
    watched: int

    def rate(self, state: Array) -> Array: ...

    def sizes(self, state: Array) -> Array:
        """For each component, the float that its error is measured against."""

    def tolerance(self, state: Array) -> float:
        """The relative error allowed in a step from this state."""


@dataclass(frozen=True)
class Step:
    """`polynomials[i]` holds watched component i in rising powers of x, from x = -1 to 1."""

    length: Number
    state: Array
    polynomials: list[list[Number]]


def value_and_slope(polynomial: list[Number], x: Number) -> tuple[Number, Number]:
    value = slope = 0 * x
    for coefficient in reversed(polynomial):
        slope = slope * x + value
        value = value * x + coefficient
    return value, slope


def crossing(polynomial: list[Number], level: Number, epsilon: float) -> Number:
    """The x in [-1, 1] at which a polynomial passes `level`: Newton's method, kept bracketed."""
    x = 0 * polynomial[0]
    below, above = x - 1, x + 1
    if value_and_slope(polynomial, below)[0] > value_and_slope(polynomial, above)[0]:
        below, above = above, below
    for _ in range(200):
        value, slope = value_and_slope(polynomial, x)
        below, above = (x, above) if value < level else (below, x)
        newton = x - (value - level) / slope if slope else x + 4
        if abs(newton - x) <= 0.01 * math.sqrt(epsilon):
            return newton
        x = newton if (newton - below) * (newton - above) < 0 else (below + above) / 2
        if abs(above - below) <= epsilon:
            break
    return x


def float_steps(system: System, first_step: float) -> Iterator[Step]:
    """Dormand and Prince's method of order 8."""
    from scipy.integrate import DOP853

    solver: Any = DOP853(
        lambda _, state: system.rate(state), 0.0, system.start, np.inf, first_step=first_step
    )
    nodes = -np.cos(np.pi * np.arange(8) / 7)
    to_powers = np.linalg.inv(np.vander(nodes, increasing=True))
    while True:
        solver.rtol = system.tolerance(solver.y) / 100
        solver.atol = system.tolerance(solver.y) * system.sizes(solver.y)
        # The error is a mean over all components, in which the few watched ones would drown.
        solver.atol[-system.watched :] /= math.sqrt(len(solver.y))
        solver.step()
        if solver.status != "running":
            raise SolverError(_FAILURE)
        length = solver.t - solver.t_old
        dense = solver.dense_output()
        # Sampling every component would take a fifth of the whole time.
        dense.y_old, dense.F = dense.y_old[-system.watched :], dense.F[:, -system.watched :]
        samples = dense(solver.t_old + length * (nodes + 1) / 2)
        powers = (samples - samples[:, :1]) @ to_powers.T
        powers[:, 0] += samples[:, 0]
        yield Step(length, solver.y, powers.tolist())


def extrapolated_steps(system: System, first_step: float) -> Iterator[Step]:
    """Gragg's midpoint rule with 2, 6, 10, ... substeps, extrapolated to none.

    These counts put the middle of the step on an odd substep of every pass, so the derivatives
    there can be extrapolated too. They and the two ends fix the polynomial.
    """
    state, length = system.start, system.arithmetic.number(first_step)
    slope = system.rate(state)
    failures = 0
    while failures < 60:
        tolerance = system.tolerance(state)
        passes = max(3, round(1 - 0.4 * math.log10(tolerance)))
        allowed = tolerance * system.sizes(state)
        ends, middles = zip(
            *(_midpoint_pass(system, state, slope, length, j) for j in range(passes)), strict=True
        )
        end = _extrapolate(ends, 0, system.arithmetic)
        change = (end - _extrapolate(ends[1:], 1, system.arithmetic)).astype(float)
        error = math.sqrt(np.mean((change / allowed) ** 2))
        if error <= 1:
            end_slope = system.rate(end)
            edges = [_watched(system, v) for v in (state, slope, end, end_slope)]
            powers, doubt = _dense_output(middles, edges, length / 2, system.arithmetic)
            error = max(error, float(np.max(doubt / allowed[-system.watched :])) / 4)
        if error <= 1:
            yield Step(length, end, powers.T.tolist())
            state, slope, failures = end, end_slope, 0
        else:
            failures += 1
        factor = 0.9 * (0.5 / (error + 1e-30)) ** (1 / (2 * passes - 1))
        length = length * (min(3.0, max(0.25, factor)) if math.isfinite(factor) else 0.25)
    raise SolverError(_FAILURE)


def _watched(system: System, state: Array) -> Array:
    return system.arithmetic.unpack(state[-system.watched :])


def _midpoint_pass(
    system: System, state: Array, slope: Array, length: Number, index: int
) -> tuple[Array, list[Array]]:
    """The state at the end, and the watched components' derivatives at the middle."""
    count = 4 * index + 2
    double = 2 * length / count
    stride = system.arithmetic.pack(double)
    before, now = state, state + slope * (double / 2)
    slopes, derivatives = [], []
    for substep in range(1, count):
        if substep == count // 2:
            derivatives.append(_watched(system, now))
        slope = system.rate(now)
        slopes.append(_watched(system, slope))
        before, now = now, before + slope * stride
    differences = np.array(slopes)
    while len(differences):
        derivatives.append(differences[len(differences) // 2])
        differences = (differences[2:] - differences[:-2]) / double
    return now, derivatives


@lru_cache(maxsize=512)
def _weights(first: int, count: int, arithmetic: Arithmetic) -> list[Number]:
    squares = [(4 * j + 2) ** 2 for j in range(first, first + count)]
    exact = [math.prod(Fraction(n, n - k) for k in squares if k != n) for n in squares]
    return [arithmetic.number(w.numerator) / w.denominator for w in exact]


def _extrapolate(values: Any, first: int, arithmetic: Arithmetic) -> Array:
    """The limit of `values`, which come from the passes numbered `first` and up."""
    weights = _weights(first, len(values), arithmetic)
    total: Array = values[-1]
    for value, weight in zip(values[:-1], weights, strict=False):
        total = total + (value - values[-1]) * weight
    return total


def _dense_output(
    middles: Any, edges: list[Array], half: Number, arithmetic: Arithmetic
) -> tuple[Array, Array]:
    """Powers of x, and the largest change that the last derivative used makes to them."""
    taylor = []
    for order in range(2 * len(middles) - 2):
        first = order // 2
        derivative = _extrapolate([m[order] for m in middles[first:]], first, arithmetic)
        taylor.append(derivative * half**order / math.factorial(order))
    powers = _meet_edges(taylor, edges, half)
    degree = len(taylor) - 1
    peak = (degree / (degree + 4)) ** (degree / 2) * (4 / (degree + 4)) ** 2
    return powers, np.abs(powers[-1].astype(float)) * peak


def _meet_edges(taylor: list[Array], edges: list[Array], half: Number) -> Array:
    """Add the four next powers that give the values and slopes at x = -1 and 1."""
    start, start_slope, end, end_slope = edges
    powers = [*taylor, *[taylor[0] * 0] * 4]
    for parity, sign in enumerate((1, -1)):
        orders = range(parity, len(taylor), 2)
        value = (end + sign * start) / 2 - sum(taylor[n] for n in orders)
        slope = (end_slope - sign * start_slope) * half / 2 - sum(n * taylor[n] for n in orders)
        low = orders[-1] + 2
        powers[low + 2] = (slope - low * value) / 2
        powers[low] = value - powers[low + 2]
    return np.array(powers)
