"""What a code's module in `decks/` gives: how to find the code, and how to write its inputs."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any

from oracle.validation.parts.model import Model
from oracle.validation.parts.steps import Run

PYTHON = "{python}"


@dataclass(frozen=True)
class Column:
    """A reading is `scale` times this column of the output, plus `offset`.

    `name` is what `--map` takes: a name, `#N` or `TABLE:COLUMN`.
    """

    name: str
    scale: float = 1
    offset: float = 0


@dataclass(frozen=True)
class Deck:
    """The inputs of all of a job's runs. Each run gets every file, in a fresh folder."""

    files: Mapping[str, str]
    #: What follows the program. `{step}` stands for `Run.step`.
    arguments: Sequence[str]
    #: One name: the program starts once for each run, until the verdict is plain.
    #: A name for each run: it starts once, and writes them all.
    output: str | Sequence[str]
    #: By the body's reading. A quantity whose reading is not here is not judged.
    columns: Mapping[str, Column]
    #: Where the reader cannot tell the time column, or the code's clock is not the problem's.
    time: Column | None = None
    #: How many of the runs it holds, if not all: a costly model may leave the finest out.
    levels: int | None = None
    #: It takes many times as long as a usual job, so it runs only by name or with `--all`.
    is_slow: bool = False
    #: Any other keys of a suite's job, such as `where`, `reader`, `stdout` or `expected_failure`.
    keys: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Build:
    """A command that runs once. Its outputs are put into every job's folder."""

    files: Mapping[str, str]
    command: Sequence[str]
    outputs: Sequence[str]


@dataclass(frozen=True)
class Code:
    title: str
    #: One line.
    install: str
    #: Translates a model, or raises `Unsupported`. It must not need the code to be installed.
    write: Callable[[Model, Sequence[Run]], Deck]
    #: The usual names of the program. A Python package has `package` instead.
    programs: Sequence[str] = ()
    #: The name that the generated scripts import. Their program is a Python.
    package: str | None = None
    version_arguments: Sequence[str] = ("--version",)
    #: Given the program, the one that prints its version, if that is another.
    version_program: Callable[[str], str] | None = None
    version_pattern: str | None = None
    #: The most runs in a job.
    levels: int = 7
    #: Given the program, as `--command` or `find` has it.
    environment: Callable[[str], Mapping[str, str]] | None = None
    build: Callable[[str], Build] | None = None
    #: One line on a silent wrong answer that the decks step round, and a user's model may meet.
    caution: str | None = None

    @property
    def usual_program(self) -> str:
        return self.programs[0] if self.programs else PYTHON

    def find(self) -> str | None:
        """Give the program as a suite names it. A package is looked for, and not imported."""
        if self.package and not self.programs:
            return PYTHON if find_spec(self.package) else None
        return next((name for name in self.programs if shutil.which(name)), None)
