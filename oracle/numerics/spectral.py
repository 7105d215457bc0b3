"""Nodes, weights and matrices of polynomial collocation on [-1, 1], in any `Arithmetic`.

Call these inside `arithmetic.active()`. Nodes ascend.
"""

import math
from functools import lru_cache

import numpy as np

from oracle.numerics.arithmetic import Arithmetic, Array


def legendre_table(degree: int, x: Array) -> Array:
    """Row n holds the Legendre polynomial P_n at `x`, for n up to `degree` >= 1."""
    rows = [x * 0 + 1, x]
    for n in range(1, degree):
        rows.append(((2 * n + 1) * x * rows[n] - n * rows[n - 1]) / (n + 1))
    return np.array(rows)


def _newton_steps(arithmetic: Arithmetic) -> int:
    return math.ceil(math.log2(arithmetic.bits / 3))


@lru_cache(maxsize=64)
def gauss_rule(count: int, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """Gauss-Legendre nodes, and weights that sum to 1."""
    x = arithmetic.array(-np.cos(np.pi * (np.arange(count) + 0.75) / (count + 0.5)))
    for _ in range(_newton_steps(arithmetic)):
        below, value = legendre_table(count, x)[-2:]
        slope = count * (below - x * value) / (1 - x * x)
        x = x - value / slope
    return (x - x[::-1]) / 2, 1 / ((1 - x * x) * slope * slope)


@lru_cache(maxsize=64)
def lobatto_rule(count: int, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """Gauss-Lobatto nodes, which include both ends, and weights that sum to 1."""
    x = arithmetic.array(-np.cos(np.pi * np.arange(count) / (count - 1)))
    for _ in range(_newton_steps(arithmetic) + 2):
        below, value = legendre_table(count - 1, x)[-2:]
        x = x - (x * value - below) / (count * value)
    return x, 1 / (count * (count - 1) * value * value)


def twice_integrated(count: int, targets: Array, arithmetic: Arithmetic) -> Array:
    """The matrix from f at `count` Gauss nodes to y at `targets`, where y'' = -f, y(±1) = 0."""
    x, weights = gauss_rule(count, arithmetic)
    n = np.arange(count)[:, None]
    to_series = (2 * n + 1) * legendre_table(count, x)[:count] * weights
    p = legendre_table(count + 1, targets)
    integrals = [(1 - targets * targets) / 2, targets * (1 - targets * targets) / 6]
    integrals += [
        ((p[k] - p[k - 2]) / (2 * k - 1) - (p[k + 2] - p[k]) / (2 * k + 3)) / (2 * k + 1)
        for k in range(2, count)
    ]
    return np.array(np.array(integrals).T @ to_series)


def chebyshev_nodes(count: int, arithmetic: Arithmetic) -> Array:
    """The extrema of a Chebyshev polynomial, with both ends."""
    angles = arithmetic.array(np.arange(1 - count, count, 2)) * arithmetic.pi / (2 * count - 2)
    return np.array(arithmetic.apply("sin", angles))


def _gaps(x: Array) -> Array:
    gaps = x[:, None] - x[None, :]
    np.fill_diagonal(gaps, 1)
    return gaps


def barycentric_weights(x: Array) -> Array:
    return 1 / np.prod(2 * _gaps(x), axis=1)


def differentiation_matrix(x: Array) -> Array:
    weights = barycentric_weights(x)
    matrix: Array = weights[None, :] / weights[:, None] / _gaps(x)
    np.fill_diagonal(matrix, 0)
    np.fill_diagonal(matrix, -matrix.sum(axis=1))
    return matrix


def interpolation_matrix(x: Array, targets: Array) -> Array:
    """The matrix from values at `x` to their polynomial's values at `targets`."""
    weights = barycentric_weights(x)
    rows = []
    for target in targets:
        hits = x == target
        terms = x * 0 + hits.astype(int) if hits.any() else weights / (target - x)
        rows.append(terms / terms.sum())
    return np.array(rows)


@lru_cache(maxsize=64)
def radau_nodes(count: int, arithmetic: Arithmetic) -> Array:
    """The nodes of the Radau IIA method, which include the right end."""
    x = arithmetic.array(np.cos(2 * np.pi * np.arange(count - 1, 0, -1) / (2 * count - 1)))
    for _ in range(_newton_steps(arithmetic) + 2):
        below, value = legendre_table(count, x)[-2:]
        x = x - (value - below) * (1 + x) / (count * (value + below))
    return np.concatenate([x, arithmetic.array([1])])
