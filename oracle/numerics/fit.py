"""Evaluates a costly function at very many points, through checked Chebyshev fits in float64."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
#: Gives the value at a point, and a bound on its error.
Function: TypeAlias = Callable[[float], tuple[float, float]]

_DEGREE = 24
_ANGLES = np.pi * np.arange(_DEGREE + 1) / _DEGREE
#: Halfway between nodes, where a fit is worst; two of them lie next to the ends.
_CHECKS = np.cos(np.pi * np.array([0.5, 5.5, 11.5, 17.5, 23.5]) / _DEGREE)
#: With no more distinct points than this, a fit would save little.
_FEWEST_POINTS = 5 * _DEGREE
_AIM = 1e-14
_SAFETY = 4
# Rounding in the nodes, the coefficients and the recurrence, over the largest value.
_ROUNDING = 8 * float(np.finfo(float).eps)
# Interpolation magnifies errors in the nodal values by at most this (the Lebesgue constant).
_MAGNIFICATION = 3.1
_CACHED_POINTS = 1 << 14


class Panels(NamedTuple):
    """Lets calls that each have some of the points share their fits."""

    #: Ascending, distinct points, spread as all of them are.
    points: Floats
    #: The coefficients and the bound of each panel that was tried, by its ends.
    fits: dict[tuple[float, float], tuple[Floats, float] | None]


def evaluate_many(
    function: Function,
    x: Floats,
    aim: float = 0,
    quick: Function | None = None,
    shared: Panels | None = None,
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Give the values at ascending `x`, their error bounds, and which came from a fit.

    A panel is halved until its fit's last coefficients, and its errors at points that it was not
    built from, are at the level of rounding, of the function's bounds, or of the relative `aim`.
    Panels with few points, as next to a kink or a singularity, are evaluated point by point.
    A fit's nodes come from `quick`, which may leave out its bounds, since `function` checks it.
    """
    values, bounds, fitted = np.empty_like(x), np.empty_like(x), np.zeros(len(x), bool)
    others, fits = shared or Panels(x[:0], {})
    ends = np.concatenate([x[:1], x[-1:], others[:1], others[-1:]])
    panels = [(0, len(x), float(ends.min()), float(ends.max()))] if len(x) else []
    while panels:
        first, stop, low, high = panels.pop()
        part = slice(first, stop)
        if not shared:
            low, high = float(x[first]), float(x[stop - 1])
        nearby = np.searchsorted(others, high, side="right") - np.searchsorted(others, low)
        if nearby <= _FEWEST_POINTS and _has_few_distinct(x[part]):
            distinct, back = np.unique(x[part], return_inverse=True)
            values[part], bounds[part] = np.array([function(p) for p in distinct.tolist()])[back].T
            continue
        if (low, high) not in fits:
            fits[low, high] = _fit(function, quick or function, low, high, max(aim, _AIM))
        if fit := fits[low, high]:
            _evaluate(fit[0], low, high, x[part], values[part])
            bounds[part], fitted[part] = fit[1], True
        else:
            centre = low + (high - low) / 2
            middle = first + int(np.searchsorted(x[part], centre, side="right"))
            halves = (middle, stop, centre, high), (first, middle, low, centre)
            panels += [half for half in halves if half[0] < half[1]]
    return values, bounds, fitted


def _has_few_distinct(x: Floats) -> bool:
    if len(x) <= _FEWEST_POINTS:
        return True
    if np.count_nonzero(np.diff(x[:: 1 + len(x) // (4 * _FEWEST_POINTS)])) > _FEWEST_POINTS:
        return False
    position = 0
    for _ in range(_FEWEST_POINTS):
        position = int(np.searchsorted(x, x[position], side="right"))
        if position == len(x):
            return True
    return False


def _fit(
    function: Function, quick: Function, low: float, high: float, aim: float
) -> tuple[Floats, float] | None:
    def sample(function: Function, unit: Floats) -> tuple[Floats, Floats, Floats]:
        x = np.clip(low + (high - low) * (unit + 1) / 2, low, high)
        values, bounds = np.array([function(point) for point in x.tolist()]).T
        # Rounding moved the points a little, so the fit takes them where they are.
        return chebvander(_unit(x, low, high), _DEGREE).astype(np.float64), values, bounds

    # Rounding noise, as round a true zero, can be fitted only with its bounds.
    is_settled = sample(function, _CHECKS[2:3])[1][0] == sample(quick, _CHECKS[2:3])[1][0]
    basis, values, bounds = sample(quick if is_settled else function, np.cos(_ANGLES))
    if not np.isfinite(values).all():
        return None
    coefficients = np.linalg.solve(basis, values).astype(np.float64)
    size, inherited = np.abs(values).max(), _MAGNIFICATION * bounds.max()
    allowed = aim * size + inherited
    tail = np.abs(coefficients[-3:]).sum()
    if not tail <= allowed:
        return None
    basis, expected, bounds = sample(function, _CHECKS)
    inherited = max(inherited, _MAGNIFICATION * bounds.max())
    miss = np.abs(basis @ coefficients - expected).max()
    if not miss <= allowed:
        return None
    bound = _SAFETY * max(tail, miss) + inherited + _ROUNDING * size
    # Each term costs a pass over all the points, and the last ones may be far below the aim.
    dropped = np.cumsum(np.abs(coefficients[::-1]))[::-1]
    kept = max(2, int(np.count_nonzero(dropped > (aim - _AIM) * size)))
    return coefficients[:kept], float(bound + dropped[kept:].max(initial=0))


def _unit(x: Floats, low: float, high: float) -> Floats:
    return (x - low) * (2 / (high - low)) - 1


def _evaluate(coefficients: Floats, low: float, high: float, x: Floats, out: Floats) -> None:
    """Run Clenshaw's recurrence in place, on pieces that stay in the processor's cache."""
    for first in range(0, len(x), _CACHED_POINTS):
        piece = slice(first, first + _CACHED_POINTS)
        twice = 2 * _unit(x[piece], low, high)
        older, old, new = np.zeros_like(twice), np.zeros_like(twice), np.empty_like(twice)
        for coefficient in coefficients[:0:-1]:
            np.multiply(twice, old, out=new)
            new -= older
            new += coefficient
            older, old, new = old, new, older
        out[piece] = twice / 2 * old - older + coefficients[0]
