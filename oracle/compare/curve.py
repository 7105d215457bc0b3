"""The reference as floats with error bounds, at as many points as an output has."""

from collections.abc import Container, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from mpmath import mpf
from numpy.typing import NDArray

from oracle.compare.series import Floats, Rows, distinct_values
from oracle.errors import InputError, OracleError
from oracle.numerics.fit import Panels, evaluate_many
from oracle.numerics.precision import Estimate, Real
from oracle.problems.base import Variant
from oracle.problems.reference import Reference

EPSILON = float(np.finfo(float).eps)
#: Axis values this close, relative to their size, differ only by a solver's rounding.
SAME_POINT = 1e-11


class Samples(NamedTuple):
    values: Floats
    bounds: Floats
    fitted: NDArray[np.bool_]

    def put(self, rows: Rows | NDArray[np.bool_], part: "Samples") -> None:
        self.values[rows], self.bounds[rows] = part.values, part.bounds
        self.fitted[rows] = part.fitted


class Spread(NamedTuple):
    """Distinct, ascending values from all over a long output, on which its pieces share fits."""

    x: Floats
    position: Floats


def as_floats(estimate: Estimate) -> tuple[float, float]:
    value = float(estimate.value)
    return value, float(estimate.error) + (abs(value) * EPSILON / 2 if np.isfinite(value) else 0)


class Curve:
    def __init__(self, reference: Reference) -> None:
        self.reference = reference
        self.start = float(reference.start)
        breaks = reference.ask(lambda solution: list(solution.breaks))
        self.breaks = sorted(map(float, breaks))
        # A float can lie on the wrong side of the start or of a step, so these stand in for it.
        self._edges = {float(edge): edge for edge in (reference.start, *breaks)}
        self._points: dict[float, dict[str, tuple[float, float]]] = {}
        self._moved: dict[float, Curve] = {}
        self._fits: dict[object, dict[tuple[float, float], tuple[Floats, float] | None]] = {}

    def changed(
        self, changes: Mapping[str, str], digits: int, variant: Variant | None = None
    ) -> "Curve | None":
        """Solve roughly at other parameters, or sketch another variant, unless that is refused."""
        known, problem = self.reference, self.reference.problem
        if variant and variant.sketch:
            problem = replace(problem, variants=(replace(variant, solve=variant.sketch),))
        other = (problem, known.parameters | dict(changes), (variant or known.variant).name)
        try:
            return Curve(Reference(*other, digits, single_run=True))
        except OracleError:
            return None

    def moved(self, position: float | None) -> "Curve":
        if position is None:
            return self
        if position not in self._moved:
            self._moved[position] = Curve(self.reference.moved(position))
        return self._moved[position]

    @cached_property
    def extent(self) -> tuple[float, float]:
        low, high = self.reference.ask(lambda solution: solution.extent())
        return float(low), float(high)

    @cached_property
    def critical(self) -> float:
        return float(self.reference.ask(lambda solution: solution.critical()))

    @cached_property
    def scalars(self) -> dict[str, Estimate]:
        return self.reference.scalars()

    def exact_point(self, x: float, exact: Real = None) -> Real:
        return self._edges.get(x, mpf(x) if exact is None else exact)

    def point(self, name: str, x: float) -> tuple[float, float]:
        """Give one value and its bound, straight from the solver."""
        if x not in self._points:
            # A formula's range may end at a decimal, which the nearest float can overstep.
            is_formula = self.start == -np.inf
            found = self.reference.at(repr(float(x)) if is_formula else self.exact_point(x))
            self._points[x] = {key: as_floats(value) for key, value in found.items()}
        return self._points[x][self.provided(name, self._points[x])]

    def _node(self, name: str, x: float) -> tuple[float, float]:
        return self._run_once.point(name, x)

    @cached_property
    def _run_once(self) -> "Curve":
        return Curve(self.reference.run_once())

    def provided(self, name: str, names: Container[str]) -> str:
        if name not in names:
            raise InputError(f"the variant {self.reference.variant.name} does not give {name}")
        return name

    def samples(
        self,
        name: str,
        x: Floats,
        position: Floats | None = None,
        aim: float = 0,
        spread: Spread | None = None,
    ) -> Samples:
        """Evaluate at start <= x < critical, in any order. A fit may stop at the relative `aim`."""
        if position is not None:
            return self._field(name, x, position, spread)
        if (x[1:] < x[:-1]).any():
            order = np.argsort(x, kind="stable")
            ordered, back = self.samples(name, x[order], None, aim, spread), np.argsort(order)
            return Samples(ordered.values[back], ordered.bounds[back], ordered.fitted[back])
        if 2 * np.count_nonzero(is_new := x[1:] != x[:-1]) < len(x) - 1:
            first = np.append(0, np.flatnonzero(is_new) + 1)
            once = self.samples(name, x[first], None, aim, spread)
            counts = np.diff(first, append=len(x))
            return Samples._make(np.repeat(part, counts) for part in once)
        point, node = partial(self.point, name), partial(self._node, name)
        stages = self._stages(x)
        others = self._stages(spread.x) if spread else [None] * len(stages)
        pieces = [
            evaluate_many(point, stage, aim, node, self._panels(points, name, aim))
            for stage, points in zip(stages, others, strict=True)
        ]
        if len(pieces) == 1:
            return Samples(*pieces[0])
        values, bounds, fitted = zip(*pieces, strict=True)
        return Samples(np.concatenate(values), np.concatenate(bounds), np.concatenate(fitted))

    def _stages(self, x: Floats) -> list[Floats]:
        return np.split(x, np.searchsorted(x, self.breaks)) if self.breaks else [x]

    def _panels(self, points: Floats | None, *function: object) -> Panels | None:
        return None if points is None else Panels(points, self._fits.setdefault(function, {}))

    def _field(self, name: str, x: Floats, position: Floats, spread: Spread | None) -> Samples:
        """Follow each position through time, or with more positions than times, each profile."""
        found = Samples(np.empty(len(x)), np.empty(len(x)), np.zeros(len(x), bool))
        times, positions = spread or (distinct_values(x), distinct_values(position))
        by_position = len(positions) <= len(times)
        shared, running = (position, x) if by_position else (x, position)
        order = np.lexsort((running, shared))
        for rows in np.split(order, np.flatnonzero(np.diff(shared[order])) + 1) if len(x) else ():
            key = float(shared[rows[0]])
            if by_position:
                part = self.moved(key).samples(name, x[rows], spread=spread)
            else:
                panels = self._panels(positions if spread else None, name, "across", key)
                across = partial(self._across, name, key)
                part = Samples(*evaluate_many(across, position[rows], shared=panels))
            found.put(rows, part)
        return found

    def _across(self, name: str, x: float, position: float) -> tuple[float, float]:
        return self.moved(position).point(name, x)

    def snapped(self, x: Floats) -> Floats:
        """Move the points that only rounding keeps from the start or a step onto it."""
        for edge in filter(None, self._edges):
            margin = abs(edge) * SAME_POINT
            if np.isfinite(edge) and (near := (x >= edge - margin) & (x <= edge + margin)).any():
                x = x if (x[near] == edge).all() else np.where(near, edge, x)
        return x
