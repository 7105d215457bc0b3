"""Chooses a logarithmic time axis for a history that spans decades."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_SPAN = 300
_MOST_SPAN = 1e13
_FEWEST, _MOST_TICKS = 4, 7


def first_decade(values: Iterable[float | None]) -> float | None:
    """Give where a logarithmic axis should start, or None where a linear one serves better."""
    known = sorted({x for x in values if x is not None and math.isfinite(x)})
    shown = [x for x in known if x > 0 and x * _MOST_SPAN > known[-1]]
    for n in range(len(shown) - _FEWEST, 0, -1):
        # Times far before all the others, as in a loading step, would waste the axis.
        if shown[n] / shown[n - 1] > max(shown[-1] / shown[n], _LEAST_SPAN):
            shown = shown[n:]
            break
    if len(shown) < _FEWEST or known[0] < 0 or shown[-1] < _LEAST_SPAN * shown[0]:
        return None
    # Equal steps span decades too, but a linear axis shows them all.
    is_crowded = shown[(len(shown) - 1) // 3] < 0.05 * shown[-1]
    return 10.0 ** math.floor(math.log10(shown[0])) if is_crowded else None


def scale_axis(axes: "Axes", values: Iterable[float | None]) -> None:
    """Zero stays on the axis, in a short linear stretch before the first decade."""
    if first := first_decade(values):
        axes.set_xscale("symlog", linthresh=first, linscale=0.5)
        axes.set_xlim(left=max(axes.get_xlim()[0], -0.3 * first))
        left, right = axes.get_xlim()
        low, high = round(math.log10(first)), math.floor(math.log10(right))
        stride = (high - low) // _MOST_TICKS + 1
        powers = (10.0**n for n in range(low + stride - 1, high + 1, stride))
        axes.set_xticks([x for x in (0, *powers) if x >= left])
