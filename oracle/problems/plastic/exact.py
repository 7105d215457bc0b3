"""The variant `exact`: the curve and the peak, each computed only when it is asked for."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property

from mpmath import mp, mpf

from oracle.errors import SolverError, require
from oracle.numerics.precision import Estimate, Real, short_text
from oracle.problems.base import Solution
from oracle.problems.parameters import Values
from oracle.problems.plastic.collocation import peak_by_collocation
from oracle.problems.plastic.column import Column
from oracle.problems.plastic.curve import DISPLACEMENT, FORCE, Curve, Discretisation
from oracle.problems.plastic.march import StalledError
from oracle.problems.plastic.modes import Modes
from oracle.problems.plastic.peak import PeakState, panels_to_peak, state_without_unloading
from oracle.problems.plastic.pilot import FURTHEST
from oracle.problems.plastic.shooting import peak_by_shooting
from oracle.problems.plastic.stations import Stations

PrecisePeak = Callable[[Column, PeakState, int], Estimate]


def column_of(values: Values) -> Column:
    """Mirror the column so that neither bow is negative."""
    require(
        values["bow"],
        "the variant exact needs a bow other than 0: without one, only a disturbance decides "
        "when the column bends in one half-wave; try a bow of 0.001 times the depth",
    )
    length = values["length"]
    return Column(
        slenderness=length / values["depth"],
        yield_strain=values["sigma_y"] / values["E"],
        hardening=values["D"] / values["E"],
        bow=abs(values["bow"]) / length,
        bow2=abs(values["bow2"]) / length,
        rate=values["K"],
        damping=values["damping"],
    )


class ExactSolution(Solution):
    def __init__(
        self, values: Values, digits: int, scheme: Discretisation, precise_peak: PrecisePeak
    ) -> None:
        self._column, self._digits, self._precise_peak = column_of(values), digits, precise_peak
        self._curve = Curve(self._column.in_floats(), scheme)
        self._length, self._bow = values["length"], values["bow"]
        self._stiffness = values["E"] * values["width"] * values["depth"]

    @contextmanager
    def _following(self) -> Iterator[None]:
        try:
            yield
        except StalledError:
            reached = max(point.shortening for point in self._curve.pilot.points) * self._length
            raise SolverError(
                f"the column cannot be followed past a shortening of about {short_text(reached, 3)}"
            ) from None

    def at(self, x: Real) -> Mapping[str, Real]:
        require(
            x <= FURTHEST * self._length,
            f"shortening must be at most half the length, not {short_text(x)}",
        )
        if not x:
            return {"force": mpf(0), "deflection": self._bow}
        with self._following():
            point, bound = self._curve.at(float(x / self._length))
        sideways = self._length * mp.sign(self._bow)
        return {
            "force": Estimate(point[FORCE] * self._stiffness, bound[FORCE] * self._stiffness),
            "deflection": Estimate(
                self._bow + point[DISPLACEMENT] * sideways, bound[DISPLACEMENT] * self._length
            ),
        }

    @cached_property
    def _peak(self) -> Estimate:
        panels = panels_to_peak(self._curve.pilot)
        if panels is None:
            return Estimate(mp.inf, mpf(0))
        force, bound, control = self._curve.highest(panels)
        if not self._column.rate and (guess := state_without_unloading(self._curve.pilot, control)):
            with suppress(SolverError):
                precise = self._precise_peak(self._column, guess, self._digits)
                if abs(precise.value - force) <= bound:
                    return precise
        return Estimate(mpf(force), mpf(bound))

    def scalars(self) -> Mapping[str, Real]:
        with self._following():
            peak = self._peak
        return {"P_max": Estimate(peak.value * self._stiffness, peak.error * self._stiffness)}

    def horizon(self) -> Real:
        return min(3 * mpf(self._column.load_scale), mpf(FURTHEST)) * self._length


def by_stations(values: Values, digits: int) -> Solution:
    return ExactSolution(values, digits, Stations, peak_by_shooting)


def by_modes(values: Values, digits: int) -> Solution:
    return ExactSolution(values, digits, Modes, peak_by_collocation)
