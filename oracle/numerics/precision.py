"""Decimal text, mpmath numbers and error bounds."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from mpmath import mp, mpf

from oracle.errors import InputError

#: An mpmath `mpf`. mpmath has no type stubs.
Real: TypeAlias = Any
F = TypeVar("F", bound=Callable[..., Any])

#: Solvers work with this many digits beyond those asked for.
GUARD_DIGITS = 15

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)


@dataclass(frozen=True)
class Estimate:
    """A value with a bound on its absolute error."""

    value: Real
    error: Real

    @classmethod
    def of(cls, value: "Real | Estimate") -> "Estimate":
        """Take a plain number as exact."""
        if isinstance(value, Estimate):
            return cls(mpf(value.value), abs(mpf(value.error)))
        return cls(mpf(value), mpf(0))

    @property
    def could_be_zero(self) -> bool:
        return bool(abs(self.value) <= self.error)

    def digits(self, most: int) -> int:
        """Count the significant digits that the bound guarantees, up to `most`."""
        if not self.error or mp.isinf(self.value):
            return most
        if self.could_be_zero:
            return 0
        # The binary exponents usually settle it, and cost far less than a logarithm.
        if mp.mag(self.value) - mp.mag(self.error) > 3.33 * most + 2:
            return most
        return min(most, int(mp.log10(abs(self.value) / self.error) + 1e-9))


def with_digits(digits: int) -> Callable[[F], F]:
    """`mp.workdps` as a decorator that keeps its function's type."""
    decorator: Callable[[F], F] = mp.workdps(digits)
    return decorator


def parse_real(text: str, name: str, *, allow_infinite: bool = False) -> Real:
    """Read a decimal number or a fraction such as `125/12`, at the working precision."""
    cleaned = text.strip().lower()
    if allow_infinite and cleaned in ("inf", "+inf", "infinity"):
        return mp.inf
    parts = [part.strip().replace("d", "e") for part in cleaned.split("/")]
    if len(parts) > 2 or len(cleaned) > 2000 or not all(map(_DECIMAL.fullmatch, parts)):
        raise InputError(f"{name} must be a finite number such as 2.5e-3, not {text!r}")
    if len(parts) == 1:
        return mpf(parts[0])
    if not mpf(parts[1]):
        raise InputError(f"{name} divides by zero: {text!r}")
    return mpf(parts[0]) / mpf(parts[1])


def decimal_text(value: Real, digits: int) -> str:
    """Round to `digits` significant digits, and show no more than those."""
    if mp.isinf(value):
        return "inf" if value > 0 else "-inf"
    if not value:
        return "0"
    digits = max(digits, 1)
    text = mp.nstr(value, digits, strip_zeros=False, min_fixed=-5, max_fixed=min(digits, 21))
    mantissa, e, exponent = str(text).partition("e")
    return mantissa.removesuffix(".") + ("" if exponent == "+0" else e + exponent)


def short_text(value: Real, digits: int = 8) -> str:
    """Show a number in a message, without trailing zeros."""
    return str(mp.nstr(mpf(value), digits)).replace(".0e", "e").removesuffix(".0").lstrip("+")


def relative_difference(got: Real, expected: Real, scale: Real = 0) -> Real:
    """Measure `got` against `expected`, or against `scale` where that is larger."""
    if got == expected:
        return mpf(0)
    size = max(abs(expected), abs(scale))
    if not size or not (mp.isfinite(got) and mp.isfinite(expected)):
        return mp.inf
    return abs(got - expected) / size


def odd_power(x: Real, exponent: Real) -> Real:
    """|x|^exponent with the sign of x."""
    return mp.sign(x) * abs(x) ** exponent
