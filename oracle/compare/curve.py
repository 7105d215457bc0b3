"""The reference as floats with error bounds, at as many points as an output has."""

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from mpmath import mpf
from numpy.typing import NDArray

from oracle.compare.series import Floats
from oracle.errors import InputError
from oracle.numerics.fit import evaluate_many
from oracle.numerics.precision import Estimate, Real
from oracle.problems.reference import Reference

EPSILON = float(np.finfo(float).eps)
#: Axis values this close, relative to their size, differ only by a solver's rounding.
SAME_POINT = 1e-11


@dataclass(frozen=True)
class Samples:
    values: Floats
    bounds: Floats
    fitted: NDArray[np.bool_]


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
            found = self.reference.at(self.exact_point(x))
            self._points[x] = {key: as_floats(value) for key, value in found.items()}
        return self._points[x][self.provided(name, self._points[x])]

    def provided(self, name: str, names: Container[str]) -> str:
        if name not in names:
            raise InputError(f"the variant {self.reference.variant.name} does not give {name}")
        return name

    def samples(self, name: str, x: Floats) -> Samples:
        """Evaluate at start <= x < critical, in any order."""
        if (x[1:] < x[:-1]).any():
            order = np.argsort(x, kind="stable")
            ordered, back = self.samples(name, x[order]), np.argsort(order)
            return Samples(ordered.values[back], ordered.bounds[back], ordered.fitted[back])
        pieces = [
            evaluate_many(lambda point: self.point(name, point), piece)
            for piece in np.split(x, np.searchsorted(x, self.breaks))
        ]
        if len(pieces) == 1:
            return Samples(*pieces[0])
        values, bounds, fitted = zip(*pieces, strict=True)
        return Samples(np.concatenate(values), np.concatenate(bounds), np.concatenate(fitted))

    def snapped(self, x: Floats) -> Floats:
        """Move the points that only rounding keeps from the start or a step onto it."""
        for edge in filter(None, self._edges):
            margin = abs(edge) * SAME_POINT
            if np.isfinite(edge) and (near := (x >= edge - margin) & (x <= edge + margin)).any():
                x = np.where(near, edge, x)
        return x
