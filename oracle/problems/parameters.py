"""Declared parameters, and how their text becomes values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from mpmath import mpf

from oracle.errors import InputError, require, unknown
from oracle.numerics.precision import parse_real

#: Parameter values by name: mpf, int, str, what `parse` returns, or None where left out.
Values: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """A named input. It is a real number unless `integer`, `choices` or `parse` says otherwise."""

    name: str
    description: str
    #: Without one, the default is the value in the problem's first case.
    default: str | None = None
    above: str | None = None
    at_least: str | None = None
    below: str | None = None
    at_most: str | None = None
    integer: bool = False
    choices: tuple[str, ...] = ()
    #: Reads text with a syntax of its own, and raises InputError if it is wrong.
    parse: Callable[[str], Any] | None = None
    #: May be left out, in which case its value is None.
    optional: bool = False
    #: How a wrong solver is imitated. Creep is twice as fast with every `rate` doubled and every
    #: `duration` halved, and the material twice as stiff with every `modulus` doubled.
    role: Literal["rate", "duration", "modulus"] | None = None

    @property
    def valid_range(self) -> str:
        if self.choices:
            return " | ".join(self.choices)
        bounds = {">": self.above, ">=": self.at_least, "<": self.below, "<=": self.at_most}
        limits = [f"{sign} {bound}" for sign, bound in bounds.items() if bound is not None]
        return " and ".join(["whole"] * self.integer + limits)

    def value(self, text: str) -> Any:
        """Read `text` at the working precision, and refuse it outside the valid range."""
        if self.parse:
            return self.parse(text)
        if self.choices:
            if text not in self.choices:
                raise unknown(self.name, text, self.choices)
            return text
        number = parse_real(text, self.name)
        require(
            (self.above is None or number > mpf(self.above))
            and (self.at_least is None or number >= mpf(self.at_least))
            and (self.below is None or number < mpf(self.below))
            and (self.at_most is None or number <= mpf(self.at_most))
            and (not self.integer or number == int(number)),
            f"{self.name} must be {self.valid_range}, not {text}",
        )
        return int(number) if self.integer else number


class LoadParameter(Parameter):
    """One of a set of loads. Whoever names one of them gets none from the problem's first case."""


def override(
    base: Mapping[str, str], changes: Mapping[str, str], alternatives: tuple[tuple[str, ...], ...]
) -> dict[str, str]:
    """Apply `changes`. Setting one of a group of alternatives drops the others."""
    dropped: set[str] = set()
    for group in alternatives:
        given = [name for name in group if name in changes]
        if len(given) > 1:
            raise InputError(f"set {' or '.join(given)}, not both")
        if given:
            dropped.update(group)
    return {name: text for name, text in base.items() if name not in dropped} | dict(changes)
