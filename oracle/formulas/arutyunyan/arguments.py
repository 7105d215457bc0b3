"""Lets a function take a material or a history as one argument, and keep what it built from it."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, ParamSpec, TypeVar, get_args, get_origin

from mpmath import mp

from oracle.numerics.precision import Real

P = ParamSpec("P")
R = TypeVar("R")


def spread(function: Callable[..., R]) -> Callable[..., R]:
    """Replace each dataclass argument by its fields, all passed by keyword.

    `Annotated[Class, "a b"]` offers only the fields a and b; the others keep their defaults.
    """
    groups: dict[str, tuple[Callable[..., Any], list[str]]] = {}
    flat: dict[str, Any] = {}
    for name, argument in inspect.signature(function).parameters.items():
        kind = argument.annotation
        if get_origin(kind) is Annotated:
            groups[name] = get_args(kind)[0], get_args(kind)[1].split()
        elif isinstance(kind, type) and dataclasses.is_dataclass(kind):
            groups[name] = kind, [field.name for field in dataclasses.fields(kind)]
        flat |= dict.fromkeys(groups[name][1], Real) if name in groups else {name: kind}

    @functools.wraps(function)
    def flattened(**values: Any) -> R:
        grouped = {
            name: build(**{field: values.pop(field) for field in fields})
            for name, (build, fields) in groups.items()
        }
        return function(**values, **grouped)

    keyword = inspect.Parameter.KEYWORD_ONLY
    arguments = [inspect.Parameter(name, keyword, annotation=kind) for name, kind in flat.items()]
    vars(flattened)["__signature__"] = inspect.Signature(arguments)
    return flattened


def remembered(build: Callable[P, R]) -> Callable[P, R]:
    """Keep the results for recent arguments, apart for each precision."""

    @functools.lru_cache(maxsize=24)
    def cached(bits: int, *args: Any, **kwargs: Any) -> R:
        return build(*args, **kwargs)

    return lambda *args, **kwargs: cached(mp.prec, *args, **kwargs)
