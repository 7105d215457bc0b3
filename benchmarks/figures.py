"""What a benchmark found, and whether that is within its limits."""

import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

#: Names the file to which `hold` writes the figures, for record.py.
DESTINATION = "BENCHMARK_FIGURES"


class Figure(NamedTuple):
    what: str
    #: One for each run that it covers.
    values: Iterable[float]
    most: float | None = None
    least: float | None = None
    unit: str = "×"

    @property
    def is_met(self) -> bool:
        return (self.most is None or max(self.values) <= self.most) and (
            self.least is None or min(self.values) >= self.least
        )

    @property
    def result(self) -> str:
        ends = dict.fromkeys(_rounded(end(self.values)) for end in (min, max))
        return f"{' to '.join(ends)} {self.unit}".strip() + ", a miss" * (not self.is_met)

    @property
    def limit(self) -> str:
        limits = {"at most": self.most, "at least": self.least}
        return " and ".join(f"{word} {n:g}" for word, n in limits.items() if n is not None)


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 or value == int(value) else f"{value:.2f}"


def hold(*figures: Figure) -> None:
    """Print the figures, and exit with 1 if one misses its limit."""
    figures = tuple(one._replace(values=[round(v, 3) for v in one.values]) for one in figures)
    print()
    for one in figures:
        print(f"{one.what}: {one.result}" + (f" ({one.limit})" if one.limit else ""))
    if destination := os.environ.get(DESTINATION):
        Path(destination).write_text(json.dumps([one._asdict() for one in figures]))
    if not all(one.is_met for one in figures):
        sys.exit(1)
