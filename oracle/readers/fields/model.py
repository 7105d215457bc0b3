"""What a field file holds, before any of its values is decoded."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

NODE, ELEMENT, GLOBAL, ENTRY = "node", "element", "global", "entry"
FLOAT32_DIGITS = 7


class Components(Protocol):
    """A variable's values, by the index of the component."""

    def __getitem__(self, index: int, /) -> Array: ...


class Stored(NamedTuple):
    """Values that stay in the file until `load` is called."""

    load: Callable[[], Components]
    #: See `Column.digits`.
    digits: int | None = None
    #: The large number that stands where nothing was written.
    fill: float = math.inf
    #: For one component with a value a row: gives some of its times, in an array of their own.
    at_times: Callable[[slice], Array] | None = None


@dataclass(frozen=True, eq=False)
class Places:
    """The nodes or elements that some values belong to."""

    #: NODE, ELEMENT, GLOBAL for values of the whole model, or ENTRY for a list that has no place.
    kind: str
    size: int
    numbers: Stored | None = None
    #: Always x, y and z.
    positions: Stored | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    """A stretch of rows: all the places at the first time, then all at the second, and so on."""

    places: Places
    #: None if the file states no time.
    times: Sequence[float] | Array | None
    time_digits: int | None = None

    @cached_property
    def shape(self) -> tuple[int, int]:
        return 1 if self.times is None else len(self.times), self.places.size


class Variable(NamedTuple):
    label: str
    #: For each component its column's name, then the other names that it answers to.
    names: tuple[tuple[str, ...], ...]
    #: What goes before a name that another variable has taken.
    prefix: str


class Field(NamedTuple):
    """A variable on a sheet. Each component has one value a row, or one a place."""

    variable: Variable
    sheet: Sheet
    values: Stored


def digits_of(kind: "np.dtype[Any]") -> int | None:
    return FLOAT32_DIGITS if (kind.kind, kind.itemsize) == ("f", 4) else None
