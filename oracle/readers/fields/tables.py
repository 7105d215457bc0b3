"""Fields laid out as long tables: a row for each time and place, and lazy columns."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from oracle.readers.fields.model import (
    ELEMENT,
    ENTRY,
    GLOBAL,
    NODE,
    Array,
    Field,
    Sheet,
    Stored,
    Variable,
)
from oracle.readers.fields.stack import Stack
from oracle.readers.source import Source
from oracle.readers.table import Table

# Where two variables have one name, it stays with the kind that comes first here.
_TITLES = {NODE: "nodes", ELEMENT: "elements", GLOBAL: "global", ENTRY: "field data"}
_AXES = ("x", "y", "z")
_LABELS_IN_TITLE = 4

_Variables = list[tuple[Variable, list[Stored]]]


def long_tables(source: Source, fields: Iterable[Field]) -> list[Table]:
    """Variables that were written at the same times and places share a table."""
    # A name may stand twice in one step: MOOSE cuts its names at 32 characters.
    repeats = Counter[tuple[Sheet, Variable]]()
    histories: dict[tuple[str, Variable, int], dict[Sheet, Stored]] = {}
    for variable, sheet, values in fields:
        if math.prod(sheet.shape):
            repeats[sheet, variable] += 1
            key = sheet.places.kind, variable, repeats[sheet, variable]
            histories.setdefault(key, {})[sheet] = values
    if not histories and not source.account.left_out:
        raise source.error("it holds a mesh at most, and no results; ask the code to write some")
    width = sum(len(key[1].names) for key in histories)
    source.check_count(width, source.options.limits.columns, "columns")
    groups: dict[tuple[Sheet, ...], _Variables] = {}
    for key in sorted(histories, key=lambda key: list(_TITLES).index(key[0])):
        history = histories[key]
        groups.setdefault(tuple(history), []).append((key[1], list(history.values())))
    source.check_count(len(groups), source.options.limits.tables, "tables")
    kinds = Counter(sheets[0].places.kind for sheets in groups)
    taken = {"time", NODE, ELEMENT, ENTRY, *_AXES}
    ends = {sheets: _last_time(sheets) for sheets in groups}
    end, tables = max(ends.values(), default=0), []
    for sheets, variables in groups.items():
        kind = sheets[0].places.kind
        labels = [variable.label for variable, _ in variables]
        listed = ", ".join(labels[:_LABELS_IN_TITLE]) + ", ..." * (len(labels) > _LABELS_IN_TITLE)
        if -math.inf < ends[sheets] < end:
            source.warn(f"{listed} stops at time {ends[sheets]:g}, and the file goes on to {end:g}")
        title = _TITLES[kind] + f": {listed}" * (kinds[kind] > 1)
        tables.append(_table(Stack(source, sheets), variables, title, taken))
    return tables


def _table(stack: Stack, variables: _Variables, title: str, taken: set[str]) -> Table:
    sheets, kind = stack.sheets, stack.sheets[0].places.kind
    is_timed = all(sheet.times is not None for sheet in sheets)
    columns = []
    if is_timed:
        times = [Stored(partial(_upright, sheet), sheet.time_digits) for sheet in sheets]
        columns += stack.columns([["time"]], times)
    if numbers := [sheet.places.numbers for sheet in sheets if sheet.places.numbers]:
        columns += stack.columns([[kind]], numbers)
    positions = [sheet.places.positions for sheet in sheets if sheet.places.positions]
    if len(positions) == len(sheets):
        columns += stack.columns([[axis] for axis in _AXES], positions)
    for variable, parts in variables:
        columns += stack.columns(_claim(variable, taken), parts)
    return Table(columns, title, None, "time" if is_timed else None, (kind,) if numbers else ())


def _last_time(sheets: Sequence[Sheet]) -> float:
    return max(-math.inf if sheet.times is None else float(sheet.times[-1]) for sheet in sheets)


def _upright(sheet: Sheet) -> Array:
    return np.array(sheet.times).reshape(1, -1, 1)


def _claim(variable: Variable, taken: set[str]) -> Sequence[Sequence[str]]:
    """Give the variable names that no column of any table has, so that `--map` needs no table."""
    names = variable.names
    if any(name in taken for name, *_ in names):
        names = tuple((f"{variable.prefix}_{name}",) for name, *_ in names)
    claimed = []
    for name, *aliases in names:
        claimed.append((f"{name} #{len(taken)}" if name in taken else name, *aliases))
        taken.add(claimed[-1][0])
    return claimed
