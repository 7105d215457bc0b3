"""The parameter form of a problem, case or statement: what it shows, and what it asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from oracle.catalogue.evaluation import Grid
from oracle.catalogue.targets import Target, resolve
from oracle.errors import require
from oracle.service.inputs import points
from oracle.service.limits import MOST_DIGITS, MOST_POINTS

_STEPS = 50
_DIGITS = 12
_DISCRETISED_DIGITS = 6


@dataclass(frozen=True)
class Calculator:
    target: Target
    #: The form's fields as they were sent. A parameter's is `set.NAME`.
    sent: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, target_id: str, query: Mapping[str, str]) -> "Calculator":
        return cls(resolve(target_id), {name: text.strip() for name, text in query.items()})

    @property
    def settings(self) -> dict[str, str]:
        named = {k.removeprefix("set."): v for k, v in self.sent.items() if k.startswith("set.")}
        return {name: text for name, text in named.items() if text}

    @property
    def values(self) -> dict[str, str]:
        """Give each parameter's text: what was sent, or else what will be used."""
        groups = self.target.problem.alternatives
        replaced = {name for group in groups if self.settings.keys() & group for name in group}
        kept = {k: v for k, v in self.target.parameters.items() if k not in replaced}
        return kept | self.settings

    @property
    def variant(self) -> str:
        return self.sent.get("variant") or self.target.variant

    def arguments(self) -> tuple[Any, ...]:
        """Give the arguments of `jobs.plotted_evaluation`. Untouched, the form changes none."""
        variant = self.target.problem.variant(self.variant)
        usual = _DISCRETISED_DIGITS if variant.self_bounded else _DIGITS
        digits = self._count("digits", min(usual, variant.default_digits), MOST_DIGITS)
        grid = Grid(self._count("steps", _STEPS, MOST_POINTS - 1), self.sent.get("until") or None)
        at = points([self.sent["at"]]) if self.sent.get("at") else grid
        return self.target.id, dict(sorted(self.values.items())), variant.name, at, digits

    def _count(self, name: str, usual: int, most: int) -> int:
        text = self.sent.get(name) or str(usual)
        is_whole = text.isascii() and text.isdigit() and len(text) < 10
        require(is_whole and 1 <= int(text) <= most, f"{name} must be 1 to {most}, not {text!r}")
        return int(text)
