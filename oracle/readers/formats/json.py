"""JSON and JSON Lines: columns by name, records, or rows, wherever they stand in the document."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from oracle.readers.building import Heading, TableBuilder
from oracle.readers.cells import is_value
from oracle.readers.formats import Format, Kind
from oracle.readers.source import Source, quote
from oracle.readers.table import Table

# A leading comment or code fence is let through here, to be refused as JSON and not read as text.
_START = re.compile(
    r"""\s*(?:(?://|```).*\n\s*)*+(?:\{\s*(?:["'}]|$)|\[\s*(?:[\[{"\]]|-?\d|$|null|NaN))"""
)
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_NESTED = re.compile(r"\w\.[A-Za-z]\w*$")
_SPACE = re.compile(r"\s*")


def detect(source: Source) -> bool:
    return bool(_START.match(source.head))


def read(source: Source) -> list[Table]:
    skipped: list[str] = []
    tables = []
    document = _parse(source)
    found = list(_find(source, document, "", skipped))
    if not found and isinstance(document, dict) and skipped:
        # Single results, as in {"t_cr": 0.66}, make one row.
        found, skipped = [("", *_records(source, [document]))], []
    for title, names, rows in found:
        aliases = {name: (name.rpartition(".")[2],) for name in names if _NESTED.search(name)}
        builder = TableBuilder(source, Heading(names, title=_name(title), aliases=aliases))
        for row in rows:
            builder.add_row([_text(value) for value in row], 0)
        table = replace(builder.table(), lines=None)
        if any(len(column.faults) < len(table) for column in table.columns):
            tables.append(table)
            source.check_count(len(tables), source.options.limits.tables, "tables")
        else:
            skipped.append(title)
    if skipped:
        more = f" and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        source.warn(f"skipped values outside any table: {', '.join(map(quote, skipped[:5]))}{more}")
    return tables


def _parse(source: Source) -> Any:
    """The document, with numbers left as text. Several documents in a row make a list."""
    limits = source.options.limits
    source.check_count(len(source.data), limits.document_size, "bytes of JSON")
    brackets = _STRING.sub(b"", source.data).translate(None, _NOT_BRACKETS)
    steps = np.frombuffer(brackets.translate(bytes.maketrans(b"[{]}", b"\1\1\xff\xff")), np.int8)
    depth = int(steps.cumsum(dtype=np.int32).max(initial=0))
    source.check_count(depth, limits.nesting, "levels of nesting")

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            repeated = next(key for key, _ in pairs if members.pop(key, pairs) is pairs)
            raise source.error(f"the key {quote(repeated)} stands twice in one object")
        return members

    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=without_repeats
    )
    text, documents, at = source.data.decode(), [], 0
    try:
        while (space := _SPACE.match(text, at)) and space.end() < len(text):
            document, at = decoder.raw_decode(text, space.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise source.error(
            f"not valid JSON: {error.msg}, column {error.colno}", error.lineno
        ) from None
    return documents[0] if len(documents) == 1 else documents


_Found = tuple[str, list[str], list[Any]]


def _find(source: Source, value: Any, path: str, skipped: list[str]) -> Iterator[_Found]:
    """The title, names and rows of each table in a value."""
    if isinstance(value, dict):
        yield from _find_in_object(source, value, path, skipped)
    elif not isinstance(value, list) or not value:
        skipped.append(path)
    elif all(isinstance(item, dict) and _holds_table(item) for item in value):
        for index, item in enumerate(value):
            yield from _find(source, item, f"{path}[{index}]", skipped)
    elif any(isinstance(item, dict) for item in value):
        yield path, *_records(source, value)
    else:
        rows = [item if isinstance(item, list) else [item] for item in value]
        headed = all(isinstance(cell, str) and not is_value(cell) for cell in rows[0])
        names = [_name(cell) for cell in rows[0]] if headed and rows[0] else []
        yield path, *_rows(source, names, rows[1:] if names else rows)


def _find_in_object(
    source: Source, members: dict[str, Any], path: str, skipped: list[str]
) -> Iterator[_Found]:
    names, rows = members.get("columns"), members.get("rows", members.get("data"))
    if isinstance(names, list) and isinstance(rows, list) and _all(list, rows):
        title = _name(members.get("title") or path)
        yield title, *_rows(source, [_name(name) for name in names], rows)
        return
    if members and _all(dict, members.values()) and all(map(str.isdigit, members)):
        yield path, *_records(source, list(members.values()))  # pandas: orient="index"
        return
    columns: dict[str, list[Any]] = {}
    indexed: dict[str, dict[str, Any]] = {}  # pandas: orient="columns"
    others = {}
    for key, value in members.items():
        if isinstance(value, dict) and value and all(map(str.isdigit, value)):
            for index, item in value.items():
                indexed.setdefault(index, {})[key] = item
        elif isinstance(value, list) and value and dict not in set(map(type, value)):
            columns[key] = value
        else:
            others[key] = value
    length = len(next(iter(columns.values()), ()))
    for key, value in others.items():
        # As in {"time": [...], "results": {"stress": [...]}}.
        arrays = value.values() if isinstance(value, dict) and value else [None]
        if length and all(isinstance(array, list) and len(array) == length for array in arrays):
            columns |= {f"{key}.{name}": array for name, array in value.items()}
        else:
            yield from _find(source, value, f"{path}.{key}".lstrip("."), skipped)
    if indexed:
        yield path, *_records(source, list(indexed.values()))
    if len(columns) == 1:
        ((key, value),) = columns.items()
        if _all(list, value):
            yield from _find(source, value, f"{path}.{key}".lstrip("."), skipped)
            return
    if columns:
        yield path, *_side_by_side(source, columns)


def _side_by_side(source: Source, columns: dict[str, list[Any]]) -> tuple[list[str], list[Any]]:
    lengths = set(map(len, columns.values()))
    if len(lengths) > 1:
        source.warn("the arrays differ in length; the cells that are missing count as empty")
    source.check_count(len(columns) * max(lengths), 100_000 + 4 * len(source.data), "cells")
    rows = list(zip_longest(*columns.values()))
    if any(list in set(map(type, column)) for column in columns.values()):
        cells = ({k: v for k, v in zip(columns, row, strict=True) if v is not None} for row in rows)
        return _records(source, list(cells))
    return [_name(key) for key in columns], rows


def _holds_table(members: dict[str, Any]) -> bool:
    """Whether an object in a list is a whole table, and not a record that has a tensor in it."""
    if any(isinstance(members.get(key), list) for key in ("rows", "data")):
        return True
    arrays = [value for value in members.values() if isinstance(value, list)]
    numbers = any(isinstance(value, str) and is_value(value) for value in members.values())
    return bool(arrays) and not numbers


def _records(source: Source, items: list[Any]) -> tuple[list[str], list[Any]]:
    records = [dict(_flat(item, "")) if isinstance(item, dict) else {} for item in items]
    keys = list(dict.fromkeys(key for record in records for key in record))
    source.check_count(len(keys) * len(records), 100_000 + 4 * len(source.data), "cells")
    return [_name(key) for key in keys], [[record.get(key) for key in keys] for record in records]


def _rows(source: Source, names: list[str], rows: list[Any]) -> tuple[list[str], list[Any]]:
    width = len(names) or max(map(len, rows), default=0)
    for index, row in enumerate(rows):
        if len(row) > width:
            raise source.error(f"row {index + 1} has {len(row)} values for {width} columns")
    return names or [""] * width, rows


def _flat(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _flat(item, f"{name}.{key}" if name else key)
    elif isinstance(value, list):
        for index, item in enumerate(value, 1):
            yield from _flat(item, f"{name}.{index}")
    else:
        yield name, value


def _all(kind: type, values: Any) -> bool:
    return all(isinstance(value, kind) for value in values)


def _name(value: Any) -> str:
    return " ".join(_text(value).split())


def _text(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value)[:60]
    # An escape can make half a surrogate pair, which no terminal or database takes.
    return value if value.isascii() else value.encode(errors="replace").decode()


FORMAT = Format("json", detect, read, Kind.DOCUMENT, ("jsonl", "ndjson"))
