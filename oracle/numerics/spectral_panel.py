"""Interpolation and running integrals on the Chebyshev–Lobatto points of [0, 1], in mpfr."""

from functools import lru_cache
from typing import Any

import gmpy2
import numpy as np
from numpy.typing import NDArray

from oracle.numerics.mpfr import Mpfr, mpfr_bits

Vector = NDArray[Any]


class LobattoRule:
    """The polynomial of a given degree through values at `nodes`, which rise from 0 to 1."""

    def __init__(self, degree: int) -> None:
        n = degree
        cosines = np.array([gmpy2.cos(gmpy2.const_pi() * k / n) for k in range(2 * n)])
        index = np.arange(n + 1)
        # chebyshev[j, k] is T_k at node j, for k up to n + 1.
        chebyshev = cosines[np.outer(n - index, np.arange(n + 2)) % (2 * n)]
        halved = np.array([gmpy2.mpfr(1) / (2 if j in (0, n) else 1) for j in range(n + 1)])
        to_coefficients = (chebyshev[:, :-1] * np.outer(halved, halved)).T * 2 / n

        primitives = np.empty((n + 1, n + 1), dtype=object)
        primitives[:, 0] = chebyshev[:, 1]
        primitives[:, 1] = chebyshev[:, 2] / 4
        for k in range(2, n + 1):
            primitives[:, k] = (chebyshev[:, k + 1] / (k + 1) - chebyshev[:, k - 1] / (k - 1)) / 2

        self.nodes: Vector = (1 + chebyshev[:, 1]) / 2
        self.integral: Vector = ((primitives - primitives[0]) / 2).dot(to_coefficients)
        self.float_integral: Vector = self.integral.astype(float)
        self._last_coefficients = to_coefficients[-3:]
        self._weights = halved * np.array([(-1) ** j for j in range(n + 1)], dtype=object)

    def unresolved(self, values: Vector) -> Mpfr:
        """The size of the last Chebyshev coefficients: a measure of the interpolation error."""
        return max(abs(self._last_coefficients.dot(values)))

    def interpolate(self, values: Vector, x: Mpfr) -> Mpfr:
        distances = x - self.nodes
        for value, distance in zip(values, distances, strict=True):
            if not distance:
                return value
        weights = self._weights / distances
        return weights.dot(values) / weights.sum()


@lru_cache(maxsize=8)
def lobatto_rule(degree: int, bits: int) -> LobattoRule:
    with mpfr_bits(bits):
        return LobattoRule(degree)
