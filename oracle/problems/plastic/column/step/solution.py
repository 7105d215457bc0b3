"""The step method as a solution: its units, its limits and its error bounds.

Up to 12 digits the steps are taken in double precision. Two shadow runs go alongside, with random
errors 32 times the unit round-off put into the parameters, and into the amplitudes and strains at
every step. The bound is twice the furthest that a shadow has strayed so far, or 30 times once that
has grown. It is measured, not proved, and the tests hold it against the replay. For more digits the
recurrence is replayed in multiple precision, twice, and the bound comes from the difference.
"""

from collections.abc import Mapping
from functools import cached_property

from mpmath import mp

from oracle.errors import require
from oracle.numerics.precision import Estimate, Real, short_text
from oracle.problems.base import Solution
from oracle.problems.parameters import Values
from oracle.problems.plastic.column.step.replay import Replay
from oracle.problems.plastic.column.step.scheme import DOUBLE_DIGITS, Bar, Grid, largest_stable_step
from oracle.problems.plastic.column.step.shadowed import Shadowed

# Limits on the steps of the paper's grid, each about three minutes; a finer grid gets fewer.
_MOST_STEPS = 1_000_000
_MOST_REPLAYED = 100_000


def _scheme(values: Values) -> tuple[Bar, Grid]:
    """Turn a deck's parameters into the paper's, and refuse those that cannot be marched."""
    depth = values["depth"]
    bar = Bar(
        h_over_l=depth / values["length"],
        a=values["sigma_y"] / values["E"],
        b=values["D"] / values["E"],
        A10=values["bow"] / depth,
        A20=values["bow2"] / depth,
        K=values["K"],
        alpha=values["damping"],
        beta=values["axial_damping"],
        V10=values["bow_rate"],
        V20=values["bow2_rate"],
        from_rest=values["axial_start"] == "rest",
        literal=values["start"] == "literal",
    )
    grid = Grid(values["modes"], values["stations"], values["layers"], values["time_step"])
    require(bar.K > 0, "the variant step marches in time, so it needs K > 0; the paper has 1e-4")
    require(
        grid.stations >= grid.modes + 2,
        f"stations must be at least modes + 2 = {grid.modes + 2}, to tell the sines apart",
    )
    require(grid.modes > 1 or not bar.two_half_waves, "bow2 and bow2_rate need modes >= 2")
    for name in ("bow", "bow2", "bow_rate", "bow2_rate"):
        require(
            not values[name] or abs(values[name]) > 1e-100,
            f"{name} must be 0 or larger than 1e-100 in size, or it underflows in the steps",
        )
    limit = largest_stable_step(bar, grid)
    require(
        grid.dtau < limit,
        f"time_step must be below {short_text(limit, 4)} for these modes, proportions and "
        f"damping, or the steps are unstable; it is {short_text(grid.dtau)}",
    )
    return bar, grid


class StepSolution(Solution):
    """Scales the dimensionless steps, and joins them by straight lines."""

    def __init__(self, values: Values, digits: int) -> None:
        self._bar, self._grid = bar, grid = _scheme(values)
        self._values, self._digits = values, digits
        self._stiffness = values["E"] * values["width"] * values["depth"]
        self._travel = values["depth"] * bar.K * grid.dtau
        self._work = max(1.0, grid.stations * (grid.layers + grid.modes) / 3000)
        # A small seed is added to strains of order one, and must keep its digits there.
        seeds = [abs(seed) for seed in (bar.A10, bar.A20, bar.V10, bar.V20) if seed]
        self._bits = mp.prec - mp.mag(min([*seeds, 1]))

    @cached_property
    def _doubles(self) -> Shadowed:
        return Shadowed(self._bar, self._grid)

    @cached_property
    def _replays(self) -> tuple[Replay, Replay]:
        coarse, fine = (Replay(self._bar, self._grid, self._bits + more) for more in (0, 64))
        return coarse, fine

    def _replayed(self, steps: int) -> bool:
        work = steps * self._grid.stations * (self._grid.layers + self._grid.modes) / 600
        return self._digits > DOUBLE_DIGITS and work <= _MOST_REPLAYED

    def _steps_to(self, shortening: Real, name: str) -> Real:
        require(
            shortening < self._values["length"], f"{name} must leave the two ends of the bar apart"
        )
        steps = shortening / self._travel
        require(
            steps * self._work <= _MOST_STEPS,
            f"reaching that {name} takes {short_text(steps, 3)} steps, and this grid may take "
            f"{int(_MOST_STEPS / self._work)}: raise K or time_step, or use the variant exact",
        )
        return mp.nint(steps) if mp.almosteq(steps, mp.nint(steps)) else steps

    def _state(self, step: int) -> tuple[Estimate, ...]:
        if self._replayed(step):
            return tuple(map(_between, *(replay.state(step) for replay in self._replays)))
        return self._doubles.state(step)

    def at(self, x: Real) -> Mapping[str, Real]:
        steps = self._steps_to(x, "shortening")
        before, after = self._state(int(steps)), self._state(int(mp.ceil(steps)))
        share = mp.frac(steps)
        force, deflection = (
            Estimate(old.value + share * (new.value - old.value), max(old.error, new.error))
            for old, new in zip(before, after, strict=True)
        )
        return {
            "force": _scaled(force, self._stiffness),
            "deflection": _scaled(deflection, self._values["depth"]),
        }

    def scalars(self) -> Mapping[str, Real]:
        steps = int(self._steps_to(self.horizon(), "peak_until"))
        if self._replayed(steps):
            peak = _between(*(replay.peak(steps) for replay in self._replays))
        else:
            peak = self._doubles.peak(steps)
        return {"P_max": _scaled(peak, self._stiffness)}

    def horizon(self) -> Real:
        return self._values["peak_until"] * self._values["depth"]


def _between(coarse: Real, fine: Real) -> Estimate:
    # The parameters themselves are rounded to the working precision.
    return Estimate(fine, 1000 * (abs(fine - coarse) + mp.eps * abs(fine)))


def _scaled(estimate: Estimate, factor: Real) -> Estimate:
    return Estimate(estimate.value * factor, estimate.error * factor)
