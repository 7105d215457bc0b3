"""A double-precision run of the step method, with its round-off measured by two shadow runs."""

import numpy as np
from mpmath import mpf

from oracle.errors import require
from oracle.numerics.precision import Estimate
from oracle.problems.plastic.column.step.march import Floats, March
from oracle.problems.plastic.column.step.scheme import Bar, Grid

_JITTER = 32 * 2.0**-53
#: The shadows share the run's rounded tables of sines, whose errors push the same way at every
#: step. Once an unstable mode has grown round-off this far, the true error has been seen at 11
#: times the shadows' largest stray.
_GROWN, _SAFETY = 1e-12, 30
_AHEAD = 1.2  # march this much further than asked, so that many requests cost one pass


class Shadowed:
    """P0 and the midspan w0 of one bar, each with a bound."""

    def __init__(self, bar: Bar, grid: Grid) -> None:
        self._march = March([bar] * 3, grid, jitter=[0, _JITTER, _JITTER])
        self._at_midspan = np.array([(1, 0, -1, 0)[i % 4] for i in range(grid.modes)])
        self._values = self._bounds = np.empty((0, 2))

    def state(self, step: int) -> tuple[Estimate, ...]:
        """P0 and the midspan w0 at one step."""
        self._reach(step)
        return tuple(map(_estimate, self._values[step], self._bounds[step]))

    def peak(self, steps: int) -> Estimate:
        """The largest P0 of the steps 0 to `steps`."""
        self._reach(steps)
        force, bound = self._values[: steps + 1, 0], self._bounds[: steps + 1, 0]
        contenders = force + bound >= force.max()
        return _estimate(force.max(), bound[contenders].max())

    def _reach(self, step: int) -> None:
        known = len(self._values)
        if step >= known:
            force, amplitudes = self._march.history(max(step, int(_AHEAD * known)))
            with np.errstate(all="ignore"):
                runs = np.stack([force, amplitudes @ self._at_midspan], axis=1)
                self._values, self._bounds = runs[..., 0], _bounds(runs)
        require(
            np.isfinite(self._bounds[step]).all(),
            f"the step method blows up before step {step}: lower time_step",
        )


def _bounds(runs: Floats) -> Floats:
    """Bound runs[step, quantity, 0] by how far the other runs have strayed from it."""
    strayed = np.maximum.accumulate(abs(runs[..., 1:] - runs[..., :1]).max(axis=-1))
    size = np.maximum.accumulate(abs(runs).max(axis=-1))
    safety = np.where(strayed > _GROWN * size, _SAFETY, 2)
    # Once errors are no longer small, the shadows' are no longer larger in proportion.
    return np.where(strayed > size / 100, 2 * size, safety * strayed + 2 * _JITTER * size)


def _estimate(value: float, bound: float) -> Estimate:
    return Estimate(mpf(float(value)), mpf(float(bound)))
