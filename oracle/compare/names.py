"""What a column's name says."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from oracle.problems.base import Quantity
from oracle.readers.choosing import NUMBERED
from oracle.readers.table import Column, Table

Found = tuple[Table, Column]

_UNIT = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\])\s*$")
_REPEAT_MARK = re.compile(r" #\d+$")
_PUNCTUATION = re.compile(r"[\s_.\"']|(?<=\w)-")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+|\d+")
_NO_RESULT = re.compile(
    r"anal[yi]t\w*|anal?|exa[ck]t\w*|ref|r[eé]f[eé]ren\w*|th[eé]o\w*|expect\w*|target|true|truth"
    r"|gold(en)?|benchmark|nafems|oracle|formula|closed|hand|published|literature|paper|baseline"
    r"|experiment\w*|exp|measured|soll|err\w*|fehler|diff|differen\w*|delta|δ|dev|deviation"
    r"|resid\w*|misfit|mismatch|discrepancy|[eé]cart|tol|tolerance|аналит\w*|точн\w*|погрешн\w*"
)
_COMPONENT = re.compile(r"[a-z]{0,3}?([xyz]{2})|([xyz]|[123]{2}|rr|tt)")
_OTHER_THING = frozenset(
    [
        "rate",
        "dot",
        "elastic",
        "thermal",
        "hydrostatic",
        "mean",
        "volumetric",
        "deviatoric",
        "increment",
        "inc",
        "lateral",
        "transverse",
        "energy",
        "creep",
        "plastic",
        "inelastic",
        "shear",
        "yield",
        "initial",
        "old",
    ]
)
_KEYS = frozenset(
    [
        "node",
        "nodeid",
        "nodes",
        "noeud",
        "elem",
        "element",
        "elementid",
        "elemid",
        "el",
        "cell",
        "maille",
        "integpnt",
        "ip",
        "gp",
        "pt",
        "point",
        "intpt",
        "gausspoint",
        "souspoint",
        "id",
        "probe",
    ]
)


@lru_cache(maxsize=1 << 17)
def bare(name: str) -> str:
    """Drop the unit, the letter case and the punctuation: `Creep Strain (-)` is `creepstrain`."""
    return _PUNCTUATION.sub("", _UNIT.sub("", _REPEAT_MARK.sub("", name))).casefold()


def _words(name: str) -> set[str]:
    return {word.casefold() for word in _WORD.findall(name)}


def is_no_result(column: Column, quantity: Quantity) -> bool:
    """Tell whether its name says that it is a reference, an error or a difference."""
    said = _words(f"{column.name} {column.unit}")
    own = _words(" ".join((quantity.name, *quantity.aliases)))
    return any(map(_NO_RESULT.fullmatch, said - own))


def key_columns(table: Table) -> list[Column]:
    """Give the columns that name a node, an element or a point."""
    return [c for c in table.columns if c.name in table.key_columns or bare(c.name) in _KEYS]


def _first_matches(tables: Sequence[Table], *tests: Callable[[Column], bool]) -> list[Found]:
    for test in tests:
        if found := [(t, column) for t in tables for column in t.columns if test(column)]:
            return found
    return []


def _bears(column: Column, names: Sequence[str]) -> bool:
    return any(bare(own) == bare(name) for own in (column.name, *column.aliases) for name in names)


def columns_named(tables: Sequence[Table], name: str) -> list[Found]:
    """List the columns that a user may mean by a name, or by `#N`."""
    if number := NUMBERED.fullmatch(name):
        index = int(number[1]) - 1
        return [(t, t.columns[index]) for t in tables if 0 <= index < len(t.columns)]
    return _first_matches(
        tables,
        lambda column: column.name == name,
        lambda column: column.name.casefold() == name.casefold(),
        lambda column: _bears(column, [name]),
    )


def sure_columns(tables: Sequence[Table], quantity: Quantity, rivals: Sequence[str]) -> list[Found]:
    """List the columns of results that bear the quantity's name, or else one of its aliases.

    Letter case is ignored unless it is all that tells the quantity from one of its `rivals`.
    """
    own, aliases = bare(quantity.name), set(map(bare, quantity.aliases))
    tests: list[Callable[[Column], bool]] = [
        lambda column: bare(column.name) == own,
        lambda column: not aliases.isdisjoint(map(bare, (column.name, *column.aliases))),
    ]
    if any(name != quantity.name and bare(name) == own for name in rivals):
        tests = [lambda column: _UNIT.sub("", column.name) == quantity.name]
    for test in tests:
        named = _first_matches(tables, test)
        if found := [entry for entry in named if not is_no_result(entry[1], quantity)]:
            return found
    return []


def axis_columns(table: Table, axis: Quantity) -> list[Found]:
    if "time" in axis.aliases and table.time_column is not None:
        return _first_matches([table], lambda column: column.name == table.time_column)[:1]
    names = set(map(bare, (axis.name, *axis.aliases)))
    found = _first_matches([table], lambda column: bare(column.name) in names)
    # Beside a column called time, and in a field, T is a temperature.
    others = [entry for entry in found if _UNIT.sub("", entry[1].name) != "T"]
    return others if others or table.key_columns else found


def components(name: str) -> set[str]:
    """Give the directions that a name mentions, such as xx in `avg_sxx`."""
    found = (_COMPONENT.fullmatch(word) for word in _words(name))
    return {match[1] or match[2] for match in found if match}


def may_hold(column: Column, quantity: Quantity) -> bool:
    """Tell whether a name such as `avg_stress` or `stress_2` makes the quantity likely."""
    names = (quantity.name, *quantity.aliases, *quantity.likely)
    said = _words(_UNIT.sub("", column.name))
    if not _bears(column, names):
        rests = [said - words for words in map(_words, names) if words <= said]
        rest = min(rests, key=len, default=None)
        if rest is None or rest & _OTHER_THING or components(" ".join(rest)):
            return False
    return not is_no_result(column, quantity)
