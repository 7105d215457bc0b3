"""Places numbers on the axis of a small chart."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

# A diverged solver writes numbers whose differences overflow.
_LARGEST = 1e300
_MOST_DECADES = 18


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    is_log: bool
    #: Each tick's value and label.
    ticks: list[tuple[float, str]]

    def share(self, value: float) -> float:
        """Give the place from 0 to 1. What lies outside goes to the nearer end."""
        value = min(max(value, self.low), self.high)
        if self.is_log:
            low = math.log10(self.low)
            return (math.log10(value) - low) / (math.log10(self.high) - low)
        return (value - self.low) / (self.high - self.low)


def _bounded(values: Iterable[float | None]) -> list[float]:
    return [min(max(value, -_LARGEST), _LARGEST) for value in values if value is not None]


def linear_axis(values: Iterable[float | None], margin: float = 0.06) -> Axis:
    known = _bounded(values) or [0.0]
    low, high = min(known), max(known)
    size = max(abs(low), abs(high))
    if high - low <= max(1e-5 * size, 1 / _LARGEST):
        spread = size / 10 if size > 1 / _LARGEST else 1
        low, high = low - spread, high + spread
    low, high = low - margin * (high - low), high + margin * (high - low)
    decade = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(decade * m for m in (1, 2, 5, 10) if (high - low) / (decade * m) <= 5.001)
    digits = max(2, math.ceil(math.log10(max(abs(low), abs(high)) / step)) + 1)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return Axis(low, high, False, [(n * step, _label(n * step, digits)) for n in counts])


def log_axis(values: Iterable[float | None], *, percent: bool = False) -> Axis:
    known = [value for value in _bounded(values) if value > 1 / _LARGEST]
    if not known:
        return Axis(1, 10, True, [])
    top = math.floor(math.log10(max(known))) + 1
    bottom = max(math.floor(math.log10(min(known))), top - _MOST_DECADES)
    powers = range(top, bottom - 1, -math.ceil((top - bottom) / 5))
    ticks = [
        (10.0**n, f"{10.0 ** (n + 2):g} %" if percent and -4 <= n <= 1 else _label(10.0**n, 1))
        for n in powers
    ]
    return Axis(10.0**bottom, 10.0**top, True, ticks)


def _label(value: float, digits: int) -> str:
    if not value or 1e-3 <= abs(value) < 1e6:
        return f"{float(f'{value:.{digits}g}'):.12g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.12g}e{int(exponent)}"
