"""The loading of a material point: for each component, a history of its stress or its strain."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

from mpmath import mp, mpf

from oracle.errors import require
from oracle.numerics.precision import Real
from oracle.problems.history import History, Points, Segment, parse_held_or_history
from oracle.problems.parameters import LoadParameter, Parameter, Values

NORMALS, SHEARS = ("xx", "yy", "zz"), ("xy", "yz", "xz")
COMPONENTS = (*NORMALS, *SHEARS)


def history_parameter(name: str, description: str, kind: type[Parameter] = Parameter) -> Parameter:
    return kind(name, description, parse=partial(parse_held_or_history, name=name), optional=True)


def _load_parameters(component: str) -> Iterator[Parameter]:
    stress, strain = f"stress {component}", f"total strain {component}"
    if component == "xx":
        stress += ": a number held from t = 0, or time:value points such as '0:0 10:200'"
    if component in SHEARS:
        strain += f", the tensor component: half of gamma_{component}"
    yield history_parameter(f"sigma_{component}", stress, LoadParameter)
    yield history_parameter(f"eps_{component}", strain, LoadParameter)


LOADS = tuple(parameter for c in COMPONENTS for parameter in _load_parameters(c))
STRESS_OR_STRAIN = tuple((f"sigma_{c}", f"eps_{c}") for c in COMPONENTS)
ELASTICITY = (
    Parameter("E", "Young's modulus, instantaneous", above="0", role="modulus"),
    Parameter("nu", "Poisson's ratio, instantaneous", above="-1", below="0.5"),
)


@dataclass(frozen=True)
class Load:
    """A shear strain is the tensor component. A component that is not named has zero stress."""

    control: Literal["stress", "strain"]
    #: It starts at t = 0, and `value(t)` gives the value after any step at t.
    history: History

    @property
    def is_zero(self) -> bool:
        return not any(segment.first or segment.last for segment in self.history.segments)


@dataclass(frozen=True)
class Stage:
    """From one break to the next, where every load and the temperature are straight lines.

    Each has the stage's `start` and `end`. The last stage ends at infinity, and holds its values.
    """

    start: Real
    end: Real
    loads: Mapping[str, Segment]
    temperature: Segment | None


@dataclass(frozen=True)
class Loading:
    #: By component, in the order of `COMPONENTS`.
    loads: Mapping[str, Load]
    #: Absolute. Before its first point it has that point's value.
    temperature: History | None

    @classmethod
    def of(cls, values: Values) -> "Loading":
        loads = {}
        for c in COMPONENTS:
            stress, strain = values[f"sigma_{c}"], values[f"eps_{c}"]
            require(
                not (stress and strain),
                f"set sigma_{c} or eps_{c}, not both: either one decides the other",
            )
            history = _from_zero(strain or stress or [(mpf(0), mpf(0))], mpf(0))
            loads[c] = Load("strain" if strain else "stress", history)
        points = values.get("T")
        return cls(loads, _from_zero(points, points[0][1]) if points else None)

    @property
    def breaks(self) -> list[Real]:
        """The times after 0 at which a load or the temperature steps or turns."""
        histories = [*(load.history for load in self.loads.values()), self.temperature]
        return sorted({t for history in histories if history for t in history.ages if t})

    def stages(self) -> list[Stage]:
        breaks = self.breaks
        return [
            Stage(
                start,
                end,
                {c: _part(load.history, start, end) for c, load in self.loads.items()},
                _part(self.temperature, start, end) if self.temperature else None,
            )
            for start, end in zip([mpf(0), *breaks], [*breaks, mp.inf], strict=True)
        ]


def _from_zero(points: Points, earlier: Real) -> History:
    first = points[0][0]
    return History([(mpf(0), earlier), (first, earlier), *points] if first else points)


def _part(history: History, start: Real, end: Real) -> Segment:
    whole = history.segments[history.index(start)]
    first = whole.value(start)
    before = whole.before if start == whole.start else first
    return Segment(start, end, before, first, whole.last if end == whole.end else whole.value(end))
