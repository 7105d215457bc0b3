"""Where runs at ever smaller steps are heading, point by point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oracle.compare.points import Points
from oracle.compare.series import Floats
from oracle.numerics.richardson import extrapolate

#: Of the correction that extrapolation makes, this share is in doubt.
_DOUBT = 0.6
#: Where the leading error changes sign, the next term remains: a share of the largest correction.
_REMAINDER = 0.2
_SLOWEST_ORDER = 0.25


@dataclass(frozen=True)
class Tendency:
    """Errors are in units of each point's tolerance, at the coarsest run's axis values."""

    at: Floats
    #: The extrapolated error, or the finest run's if the runs do not close in on each other.
    error: Floats
    doubt: Floats
    is_extrapolated: bool

    @property
    def misses(self) -> bool:
        return bool((np.abs(self.error) > 1 + self.doubt).any())

    def ruled_out(self, at: Floats) -> Floats:
        """Give the least bias at each point that could not have hidden among the errors."""
        return _resampled(self.at, 1 + self.doubt + np.abs(self.error), at)


def _resampled(x: Floats, values: Floats, at: Floats) -> Floats:
    return np.full(len(at), values[0]) if len(x) == 1 else np.interp(at, x, values)


def _worst_at_each(points: Points) -> tuple[Floats, Floats]:
    with np.errstate(all="ignore"):
        shares = np.nan_to_num(points.error / points.tolerance, posinf=1e100, neginf=-1e100)
    at = np.nan_to_num(points.at)
    order = np.lexsort((-np.abs(shares), at))
    distinct, first = np.unique(at[order], return_index=True)
    return distinct, shares[order][first]


def find_tendency(steps: Sequence[float], runs: Sequence[Points]) -> Tendency:
    """Extrapolate three runs, the finest first, at the order that their differences show.

    It is the errors that are interpolated to common points, as they vary far less than the values.
    """
    curves = [_worst_at_each(points) for points in runs]
    at = curves[-1][0]
    fine, middle, coarse = (_resampled(*curve, at) for curve in curves)
    near, far = (float(np.abs(gap).mean()) for gap in (middle - fine, coarse - middle))
    found = extrapolate(steps, [0, near, near + far])
    if found is None or found.order < _SLOWEST_ORDER:
        return Tendency(at, fine, np.zeros(len(at)), False)
    correction = (middle - fine) * found.limit / near
    size = np.abs(correction)
    doubt = _DOUBT * np.maximum(size, _REMAINDER * size.max())
    return Tendency(at, fine + correction, doubt, True)
