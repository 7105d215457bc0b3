"""What a problem declares, and what its solvers return."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from mpmath import mp, mpf

from oracle.errors import InputError, unknown
from oracle.numerics.precision import Real
from oracle.problems.parameters import Parameter, Values


class Solution:
    """A problem solved at fixed parameter values. Subclass it, and compute lazily.

    A value is an mpf that is right to the digits asked for, or an `Estimate` with its own bound.
    """

    #: The axis value at loading. `at(start)` is the state just after it.
    start: Real = mpf(0)
    #: Axis values after `start` where a quantity jumps or has a kink. `at` gives the state after.
    breaks: Sequence[Real] = ()
    #: The quantities that the loading alone sets. Any solver gets them right, so they test nothing.
    imposed: Collection[str] = ()

    def at(self, x: Real) -> Mapping[str, Real]:
        """Give every quantity at start <= x < critical(), or at `inf`.

        Raise InputError for `inf` where there is no limit.
        """
        raise NotImplementedError

    def extent(self) -> tuple[Real, Real]:
        """Give the least and the greatest position, if the problem declares one."""
        raise NotImplementedError

    def moved(self, position: Real) -> "Solution":
        """Give the solution at another position within the extent, without solving again."""
        raise NotImplementedError

    def scalars(self) -> Mapping[str, Real]:
        return {}

    def critical(self) -> Real:
        """Give the axis value (a plain mpf) at and past which no solution exists."""
        return mp.inf

    def horizon(self) -> Real:
        """Give the end of a range that shows the behaviour well, for default grids and plots."""
        return self.start + 1

    def milestones(self) -> Mapping[str, Real]:
        """Give labelled axis values (plain mpf), such as the times at set deflections.

        `diff` reports when the output reaches the state that the reference has at each.
        """
        return {}


#: Called with the parameter values and the digits wanted, with guard digits already set.
Solver = Callable[[Values, int], Solution]


@dataclass(frozen=True)
class Variant:
    """One set of equations for a problem, with two solvers that share no formula."""

    name: str
    description: str
    solve: Solver
    method: str
    confirm: Solver
    confirm_method: str
    #: The solver bounds its own errors. Otherwise it is rerun at a higher precision to find them.
    self_bounded: bool = False
    #: `eval` and `diff` ask for these digits unless told otherwise.
    default_digits: int = 50
    #: The history costs more than the scalars, or has fewer digits, so `eval` needs `--at` for it.
    history_on_request: bool = False
    #: The statements that this variant evaluates.
    statements: tuple[str, ...] = ()
    #: A quick solver with no bound, for telling whether a failing output is this variant's.
    sketch: Solver | None = None


@dataclass(frozen=True)
class Quantity:
    name: str
    description: str
    #: Column names that leave no doubt, in lower case.
    aliases: tuple[str, ...] = ()
    #: For a scalar: the quantity whose largest value it is.
    peak_of: str | None = None
    #: Column names that often hold it, but may not. Such a column is tried, and never judged.
    likely: tuple[str, ...] = ()
    #: The tensor that it belongs to. A component that stays zero is judged on that tensor's scale.
    tensor: str | None = None


TIME = Quantity("t", "time from loading", aliases=("time", "inst"))


@dataclass(frozen=True)
class Problem:
    id: str
    parameters: tuple[Parameter, ...]
    #: The first is the default.
    variants: tuple[Variant, ...]
    axis: Quantity | None = TIME
    quantities: tuple[Quantity, ...] = ()
    scalars: tuple[Quantity, ...] = ()
    #: Groups of parameters of which one is given; the others are then None.
    alternatives: tuple[tuple[str, ...], ...] = ()
    #: Refuses combinations of values that are each in range.
    validate: Callable[[Values], None] | None = None
    #: Settings that switch creep off, where the response would still change with time without it.
    without_creep: tuple[tuple[str, str], ...] = ()
    #: The parameter that says where the quantities are taken. `--map` may give it for each row.
    position: str | None = None
    #: Where creep at F times its rate is the same as a faster clock, gives that clock's speed.
    #: A wrong solver is then imitated without solving again.
    clock_speed: Callable[[Values, float], Real] | None = None

    def variant(self, name: str | None = None) -> Variant:
        for variant in self.variants:
            if name in (None, variant.name):
                return variant
        raise unknown("variant", str(name), (v.name for v in self.variants), f"of {self.id}")

    def values(self, texts: Mapping[str, str]) -> Values:
        """Read and validate the parameters at the working precision."""
        try:
            return self._values(texts)
        except InputError as error:
            if "; " in str(error):
                raise
            advice = f"`show {self.id}` describes the parameters"
            raise type(error)(f"{error}; {advice}") from None

    def _values(self, texts: Mapping[str, str]) -> Values:
        names = [parameter.name for parameter in self.parameters]
        for name in texts:
            if name not in names:
                raise unknown("parameter", name, names, f"of {self.id}")
        replaced = {n for group in self.alternatives if texts.keys() & group for n in group}
        values = {}
        for parameter in self.parameters:
            text = texts.get(parameter.name)
            if parameter.name not in replaced:
                text = parameter.default if text is None else text
                if text is None and not parameter.optional and not self._has_default(parameter):
                    raise InputError(f"{self.id} needs a value for {parameter.name}")
            values[parameter.name] = None if text is None else parameter.value(text)
        if self.validate:
            self.validate(values)
        return values

    def _has_default(self, parameter: Parameter) -> bool:
        """Tell whether an alternative to `parameter` has a default."""
        group = {name for group in self.alternatives if parameter.name in group for name in group}
        return any(p.default is not None for p in self.parameters if p.name in group)
