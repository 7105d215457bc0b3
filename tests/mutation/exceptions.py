"""Reads the lists: what the methods share, what has no effect, and what only unit tests see."""

import ast
import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path


@cache
def _read(name):
    return tomllib.loads((Path(__file__).parent / name).read_text(encoding="utf-8"))


def listed(table):
    """Give `guides` or `shared`, as the reason for each pattern of function names."""
    return _read("shared.toml")[table]


def may_be_shared(name):
    return any(fnmatchcase(name, pattern) for pattern in listed("shared"))


def unit_tests(name="*"):
    """The tests that answer for what stored values cannot show in this function, or in any."""
    table = _read("unit_tests.toml")
    return [test for pattern, test in table.items() if name == "*" or fnmatchcase(name, pattern)]


@cache
def harmless_entries():
    """Give (module, function pattern, expression or None for all, reason)."""
    return [
        (module, function, expression or None, reason)
        for module, reasons in _read("no_effect.toml").items()
        for reason, places in reasons.items()
        for function, _, expression in (place.partition(": ") for place in places)
    ]


@cache
def _nodes_within(function, expression):
    places = [node for node in ast.walk(function.node) if ast.unparse(node) == expression]
    return {node for place in places for node in ast.walk(place)}


def covers(entry, mutant):
    module, function, expression, _ = entry
    if not fnmatchcase(mutant.function.name, f"{module}:{function}"):
        return False
    if expression is None:
        return True
    if not expression.startswith("the "):
        return mutant.node in _nodes_within(mutant.function, expression)
    change, _, outer = expression.partition(" within ")
    is_there = not outer or mutant.node in _nodes_within(mutant.function, outer)
    return is_there and change == f"the {mutant.kind} in {mutant.text}"


@cache
def has_no_effect(mutant):
    module = mutant.function.name.partition(":")[0]
    return any(covers(entry, mutant) for entry in harmless_entries() if entry[0] == module)
