"""The parameter form of a problem, case or statement: what it shows, and what it asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from markupsafe import Markup

from oracle.catalogue.evaluation import Grid
from oracle.catalogue.source import problem_ids
from oracle.catalogue.targets import Target, resolve
from oracle.errors import require
from oracle.problems.parameters import LoadParameter
from oracle.service.drawings import draw
from oracle.service.inputs import points
from oracle.service.limits import MOST_DIGITS, MOST_POINTS

_DIGITS = 12
_DISCRETISED_DIGITS = 6


@dataclass(frozen=True)
class Calculator:
    target: Target
    #: The form's fields as they were sent. A parameter's is `set.NAME`.
    sent: Mapping[str, str] = field(default_factory=dict)
    usual_steps: ClassVar[int] = 50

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
        # A load whose field was emptied is taken off, though the target has it.
        emptied = [name for name in kept if name in self._loads and f"set.{name}" in self.sent]
        for name in emptied:
            del kept[name]
            kept[next(group[0] for group in groups if name in group)] = "0"
        return kept | self.settings

    @property
    def _loads(self) -> set[str]:
        return {p.name for p in self.target.problem.parameters if isinstance(p, LoadParameter)}

    @property
    def variant(self) -> str:
        return self.sent.get("variant") or self.target.variant

    @property
    def drawing(self) -> Markup | None:
        return draw(self.target.problem.id, self.values)

    @property
    def meanings(self) -> dict[str, str]:
        problem = self.target.problem
        return {q.name: q.description for q in (*problem.quantities, *problem.scalars)}

    @property
    def has_grid(self) -> bool:
        """A statement's formula has no moment of loading to count steps from."""
        return self.target.problem.id in problem_ids()

    def for_diff(self) -> dict[str, str]:
        """Give the fields that carry this form's changes over to the one that judges a file."""
        usual = self.target.parameters
        names = {name for name, text in self.values.items() if text != usual.get(name)}
        # On a bare problem, naming one load takes the usual ones off.
        names |= self._loads if names & self._loads else set()
        changed = (f"{name}={text}" for name, text in self.values.items() if name in names)
        variant = "" if self.variant == self.target.variant else self.variant
        return {"id": self.target.id, "set": "\n".join(changed), "variant": variant}

    def arguments(self) -> tuple[Any, ...]:
        """Give the arguments of `jobs.plotted_evaluation`. Untouched, the form changes none."""
        variant = self.target.problem.variant(self.variant)
        usual = _DISCRETISED_DIGITS if variant.self_bounded else _DIGITS
        digits = self._count("digits", min(usual, variant.default_digits), MOST_DIGITS)
        grid = Grid(
            self._count("steps", self.usual_steps, MOST_POINTS - 1), self.sent.get("until") or None
        )
        at = points([self.sent["at"]]) if self.sent.get("at") else grid
        return self.target.id, dict(sorted(self.values.items())), variant.name, at, digits

    def _count(self, name: str, usual: int, most: int) -> int:
        text = self.sent.get(name) or str(usual)
        is_whole = text.isascii() and text.isdigit() and len(text) < 10
        require(is_whole and 1 <= int(text) <= most, f"{name} must be 1 to {most}, not {text!r}")
        return int(text)
