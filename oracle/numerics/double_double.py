"""Arrays of numbers that are each the unevaluated sum of two floats, good for 22 digits.

Sums are Knuth's error-free ones. A product splits each factor into a short head and the rest, as
Dekker's does, and only the heads' product is exact; that gives up 8 of the 31 digits that the pair
can hold, for half the work. It all runs at numpy's speed, ten times that of gmpy2 numbers in an
array. The error of a matrix product is relative to the largest entries of its factors.
"""

import math
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

import gmpy2
import numpy as np

_BITS = 120
_SPLITTER = 2.0**27 + 1
_TABLE_SIZE = 1024


class DoubleDouble:
    """Treat one as immutable. It combines with floats and gmpy2 numbers, and arrays of them."""

    __array_ufunc__ = None  # so that `ndarray * DoubleDouble` comes here

    def __init__(self, high: Any, low: Any) -> None:
        self.high, self.low = high, low

    @staticmethod
    def of(value: Any) -> "DoubleDouble":
        if isinstance(value, DoubleDouble):
            return value
        if isinstance(value, int | float):
            return DoubleDouble(float(value), 0.0)
        high = np.asarray(value, dtype=float)[()]
        return DoubleDouble(high, np.asarray(value - high, dtype=float)[()])

    @staticmethod
    def join(parts: Sequence[Any]) -> "DoubleDouble":
        pairs = [DoubleDouble.of(part) for part in parts]
        return DoubleDouble(
            np.concatenate([p.high for p in pairs]), np.concatenate([p.low for p in pairs])
        )

    def to_mpfr(self) -> Any:
        return np.frompyfunc(gmpy2.mpfr, 1, 1)(self.high) + self.low

    def astype(self, _: type[float]) -> Any:
        return self.high

    def __float__(self) -> float:
        return float(self.high)

    def __len__(self) -> int:
        return len(self.high)

    def __getitem__(self, index: Any) -> "DoubleDouble":
        return DoubleDouble(self.high[index], self.low[index])

    def reshape(self, *shape: int) -> "DoubleDouble":
        return DoubleDouble(self.high.reshape(shape), self.low.reshape(shape))

    def __neg__(self) -> "DoubleDouble":
        return DoubleDouble(-self.high, -self.low)

    def __abs__(self) -> "DoubleDouble":
        return DoubleDouble(np.abs(self.high), self.low * np.sign(self.high))

    def __add__(self, other: Any) -> "DoubleDouble":
        other = DoubleDouble.of(other)
        high = self.high + other.high
        part = high - self.high
        lost = (self.high - (high - part)) + (other.high - part)
        return _normalised(high, lost + (self.low + other.low))

    def __sub__(self, other: Any) -> "DoubleDouble":
        return self + -DoubleDouble.of(other)

    def __mul__(self, other: Any) -> "DoubleDouble":
        other = DoubleDouble.of(other)
        (a, a_rest), (b, b_rest) = self._halves, other._halves
        return _normalised(a * b, a * b_rest + a_rest * other.high)

    def __rtruediv__(self, other: Any) -> "DoubleDouble":
        other = DoubleDouble.of(other)
        guess = other.high / self.high
        return _normalised(guess, (other - self * guess).high / self.high)

    def __truediv__(self, other: Any) -> "DoubleDouble":
        return DoubleDouble.of(other).__rtruediv__(self)

    __radd__, __rmul__ = __add__, __mul__

    def __matmul__(self, other: "DoubleDouble") -> "DoubleDouble":
        (a, a_rest), (b, b_rest) = self._slices, other._slices
        exact, rest = a @ b, a @ b_rest + a_rest @ other.high
        return DoubleDouble(exact, 0.0) + DoubleDouble(rest, 0.0)

    def sqrt(self) -> "DoubleDouble":
        guess = DoubleDouble.of(np.sqrt(self.high))
        return _normalised(guess.high, (self - guess * guess).high / (2 * guess.high))

    def exp(self) -> "DoubleDouble":
        spacing, table = _exponentials()
        count = np.rint(self.high / spacing.high)
        small = self - spacing * count
        x = small.high
        late_terms = x * x * x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720)))
        square = small * small
        series = small + DoubleDouble(square.high / 2, square.low / 2) + _normalised(1, late_terms)
        twos, index = np.divmod(np.asarray(count).astype(int), _TABLE_SIZE)
        result = series * table[index]
        return DoubleDouble(np.ldexp(result.high, twos), np.ldexp(result.low, twos))

    def log(self) -> "DoubleDouble":
        guess = DoubleDouble.of(np.log(np.maximum(self.high, 1e-200)))
        return guess + DoubleDouble.of((self * (-guess).exp() - 1).high)

    @cached_property
    def _halves(self) -> tuple[Any, Any]:
        """The leading 26 bits, whose products are exact, and the rest."""
        scaled = _SPLITTER * self.high
        head = scaled - (scaled - self.high)
        return head, (self.high - head) + self.low

    @cached_property
    def _slices(self) -> tuple[Any, Any]:
        """Heads on one grid of 22 bits, so that 512 of their products sum exactly; and the rest."""
        shift = 0.75 * 2.0 ** min(1023, math.frexp(np.abs(self.high).max())[1] + 31)
        head = (self.high + shift) - shift
        return head, (self.high - head) + self.low


def _normalised(large: Any, small: Any) -> DoubleDouble:
    high = large + small
    return DoubleDouble(high, small - (high - large))


@cache
def _exponentials() -> tuple[DoubleDouble, DoubleDouble]:
    with gmpy2.context(precision=_BITS):
        spacing = gmpy2.const_log2() / _TABLE_SIZE
        table = np.array([gmpy2.exp(spacing * n) for n in range(_TABLE_SIZE)])
        return DoubleDouble.of(spacing), DoubleDouble.of(table)
