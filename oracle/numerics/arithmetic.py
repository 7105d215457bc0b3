"""One array code at three precisions: float64, pairs of floats, or gmpy2 numbers of any length.

An array of gmpy2 numbers is about ten times faster than one of mpmath's, and rounds as exactly.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np
from mpmath import mpf

from oracle.numerics.double_double import DoubleDouble
from oracle.numerics.mpfr import to_mpf, to_mpfr

Array = Any  # an ndarray of numbers, or a DoubleDouble
Number = Any  # a float or a gmpy2.mpfr

FLOAT_BITS = 53


@dataclass(frozen=True)
class Arithmetic:
    """Makes numbers of `bits` binary digits. Compute with them inside `active()`."""

    bits: int = FLOAT_BITS
    packed: bool = False

    @classmethod
    def of_digits(cls, digits: int) -> "Arithmetic":
        return cls(max(64, int(3.33 * digits) + 1))

    @property
    def is_float(self) -> bool:
        return self.bits == FLOAT_BITS

    @property
    def epsilon(self) -> float:
        return 2.0 ** (1 - self.bits)

    @property
    def pi(self) -> Number:
        return np.pi if self.is_float else gmpy2.const_pi(self.bits)

    @contextmanager
    def active(self) -> Iterator[None]:
        # A trial step may overflow. Its caller sees the infinity and takes a shorter one.
        with gmpy2.context(precision=self.bits), np.errstate(all="ignore"):
            yield

    def number(self, value: Any) -> Number:
        if self.is_float:
            return float(value)
        if isinstance(value, mpf):
            with self.active():
                return to_mpfr(value)
        return gmpy2.mpfr(value, self.bits)

    def array(self, values: Any) -> Array:
        if self.is_float:
            return np.array(values, dtype=float)
        return np.array(np.frompyfunc(self.number, 1, 1)(np.array(values, dtype=object)))

    def apply(self, function: str, values: Any) -> Any:
        """A function that numpy and gmpy2 both have, such as `cos`, of an array or a number."""
        if self.is_float:
            return getattr(np, function)(values)
        if isinstance(values, DoubleDouble):
            return getattr(values, function)()
        return np.frompyfunc(getattr(gmpy2, function), 1, 1)(values)

    def inverse(self, matrix: Array) -> Array:
        if self.is_float:
            return np.linalg.inv(matrix)
        size = len(matrix)
        rows = np.hstack([matrix, self.array(np.eye(size))])
        for column in range(size):
            pivot = column + int(np.argmax(np.abs(rows[column:, column])))
            rows[[column, pivot]] = rows[[pivot, column]]
            unit = rows[column, column:] / rows[column, column]
            rows[:, column:] -= np.outer(rows[:, column], unit)
            rows[column, column:] = unit
        return rows[:, size:]

    def pack(self, values: Any) -> Any:
        """Put an array or a number in the form that is quickest for a long computation."""
        return DoubleDouble.of(values) if self.packed else values

    def unpack(self, values: Any) -> Any:
        return values.to_mpfr() if self.packed else values

    def join(self, parts: Sequence[Any]) -> Any:
        return DoubleDouble.join(parts) if self.packed else np.concatenate(parts)


FLOAT = Arithmetic()
#: Sets up in gmpy2 numbers of 33 digits, and packs them for the long computation, which keeps 22.
DOUBLE_DOUBLE = Arithmetic(110, packed=True)


def as_mpf(value: Number) -> mpf:
    """The same number in mpmath."""
    return to_mpf(value) if isinstance(value, gmpy2.mpfr) else mpf(value)
