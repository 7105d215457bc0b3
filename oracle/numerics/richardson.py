"""Richardson extrapolation from three step sizes, and the grid convergence index."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

#: Roache's factor of safety for three grids.
_SAFETY = 1.25
_ORDERS = (0.01, 30.0)


@dataclass(frozen=True)
class Extrapolation:
    order: float
    limit: float
    #: A relative error band round the finest value.
    gci: float | None


def extrapolate(steps: Sequence[float], values: Sequence[float]) -> Extrapolation | None:
    """Fit value = limit + C step^order to three runs, the finest first.

    Give None where no positive order fits, as when the values oscillate or drift apart.
    """
    fine_gap, coarse_gap = values[1] - values[0], values[2] - values[1]
    if not fine_gap or not coarse_gap / fine_gap > 0:
        return None
    fine, coarse = math.log(steps[1] / steps[0]), math.log(steps[2] / steps[1])

    def excess(order: float) -> float:
        growth = math.expm1(min(order * coarse, 700)) / -math.expm1(-order * fine)
        return growth - coarse_gap / fine_gap

    if not excess(_ORDERS[0]) < 0 < excess(_ORDERS[1]):
        return None
    from scipy.optimize import brentq

    order = float(brentq(excess, *_ORDERS, xtol=1e-13))
    correction = -fine_gap / math.expm1(min(order * fine, 700))
    gci = _SAFETY * abs(correction / values[0]) if values[0] else None
    return Extrapolation(order, values[0] + correction, gci)
