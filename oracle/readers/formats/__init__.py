"""The file formats. Each module here declares one `FORMAT`, and is found without being listed."""

import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from importlib import import_module

from oracle.readers.source import Source
from oracle.readers.table import Table


class Kind(IntEnum):
    """What a format is given. Detection tries the kinds in this order."""

    #: The bytes as they are.
    BINARY = 0
    #: UTF-8 whose lines may have any length.
    DOCUMENT = 1
    #: UTF-8 lines, with words that only this format has.
    MARKED = 2
    #: UTF-8 lines, known only by their layout.
    UNMARKED = 3
    #: Whatever text is left.
    FALLBACK = 4


@dataclass(frozen=True)
class Format:
    #: What --reader takes.
    name: str
    detect: Callable[[Source], bool]
    read: Callable[[Source], Sequence[Table]]
    kind: Kind = Kind.MARKED
    #: Other names that --reader takes.
    aliases: tuple[str, ...] = ()


@cache
def formats() -> tuple[Format, ...]:
    modules = (import_module(f"{__name__}.{info.name}") for info in pkgutil.iter_modules(__path__))
    return tuple(sorted((module.FORMAT for module in modules), key=lambda f: (f.kind, f.name)))
