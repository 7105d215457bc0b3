"""Equation 10 with the conditions 12, solved directly in doubles, to about four digits."""

import math

import numpy as np

ELEMENTS = 60
STEPS = 40


def marched_deflection(
    t_bar: float, xi1: float, t0: float, mu: float, lam: float, C: float, A: float, alpha: float
) -> tuple[float, float]:
    """Give w at xi1 and at midspan.

    Each zone has linear elements. The history is piecewise linear, on steps that are finest at
    first, and its integral against the kernel is exact.
    """
    lengths = np.repeat([xi1, 0.5 - xi1], ELEMENTS) / ELEMENTS
    stiffness, weighted = np.zeros((2, 2 * ELEMENTS + 1, 2 * ELEMENTS + 1))
    forcing = np.zeros(2 * ELEMENTS + 1)
    for k, length in enumerate(lengths):
        ends, in_middle = slice(k, k + 2), k >= ELEMENTS
        stiffness[ends, ends] += np.array([[1, -1], [-1, 1]]) / length
        # The mean of the lumped and the consistent matrix cancels their leading errors.
        weighted[ends, ends] += (
            np.array([[5, 1], [1, 5]]) * length / 12 * (lam if in_middle else mu)
        )
        forcing[ends] += in_middle * C * length / 2
    stiffness, weighted, forcing = stiffness[1:, 1:], weighted[1:, 1:], forcing[1:]

    nu = 1 - alpha
    times = t_bar * np.linspace(0, 1, STEPS + 1) ** 2
    rises = np.zeros((STEPS, 2 * ELEMENTS))
    for step in range(STEPS):
        ramps = A * (times[step + 1] - times[: step + 2]) ** (1 + nu) / math.gamma(2 + nu)
        weights = 1 + np.diff(-ramps) / np.diff(times[: step + 2])
        creep = A * t0**nu * math.expm1(nu * math.log1p(times[step + 1] / t0)) / math.gamma(1 + nu)
        known = weighted @ (weights[:-1] @ rises[:step]) - stiffness @ rises.sum(axis=0)
        rises[step] = np.linalg.solve(stiffness - weights[-1] * weighted, known + forcing * creep)
    w = rises.sum(axis=0)
    return float(w[ELEMENTS - 1]), float(w[-1])
