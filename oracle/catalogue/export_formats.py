"""Writes exported cases as CSV, JSON or a SQLite file that stands alone."""

import json
import os
import sqlite3
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from oracle.catalogue.exporting import Entry
from oracle.errors import file_error, require

COLUMNS = ("case", "role", "name", "at", "value", "digits", "rtol")
_SUFFIXES = {".csv": "csv", ".json": "json", ".sqlite": "sqlite", ".db": "sqlite"}
_TABLES = """
CREATE TABLE cases (
    id TEXT PRIMARY KEY, subject TEXT NOT NULL, paper TEXT NOT NULL, title TEXT NOT NULL,
    variant TEXT NOT NULL, axis TEXT, window_start REAL, window_end REAL, rtol REAL NOT NULL,
    caveat TEXT
);
CREATE TABLE case_parameters (
    case_id TEXT NOT NULL REFERENCES cases, name TEXT NOT NULL, value TEXT NOT NULL, number REAL,
    PRIMARY KEY (case_id, name)
);
CREATE TABLE reference_values (
    case_id TEXT NOT NULL REFERENCES cases, name TEXT NOT NULL, at TEXT, at_number REAL,
    value TEXT NOT NULL, number REAL NOT NULL, digits INTEGER NOT NULL, UNIQUE (case_id, name, at)
);
"""


def flat_rows(cases: Sequence[Entry]) -> Iterator[list[object]]:
    """Give one row of COLUMNS for each case's variant, caveat, parameters and values."""
    for case in cases:
        rows = [("variant", "variant", None, case["variant"], None)]
        rows += [("caveat", "caveat", None, case["caveat"], None)] * bool(case["caveat"])
        rows += [("parameter", name, None, text, None) for name, text in case["parameters"].items()]
        for value in case["values"]:
            role = "scalar" if value["at"] is None else "quantity"
            rows.append((role, value["name"], value["at"], value["value"], value["digits"]))
        yield from ([case["id"], *row, case["rtol"]] for row in rows)


def _number(text: object) -> float | None:
    with suppress(ValueError):
        return float(str(text))
    return None


def _csv(cases: Sequence[Entry]) -> bytes:
    def cell(value: object) -> str:
        if value is None or _number(value) is not None:
            return "" if value is None else str(value)
        # Fortran's list-directed input would end at the slash of a bare id.
        return '"' + str(value).replace('"', '""') + '"'

    lines = [",".join(COLUMNS), *(",".join(map(cell, row)) for row in flat_rows(cases))]
    return "".join(f"{line}\n" for line in lines).encode()


def _json(cases: Sequence[Entry]) -> bytes:
    return f"{json.dumps(list(cases), indent=2)}\n".encode()


def _sqlite(cases: Sequence[Entry]) -> bytes:
    # Through a file, since SQLite can serialize a database in memory only from 3.36.
    with TemporaryDirectory() as folder:
        path = Path(folder, "export.sqlite")
        _write_sqlite(cases, path)
        return path.read_bytes()


def _write_sqlite(cases: Sequence[Entry], path: Path) -> None:
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(f"PRAGMA synchronous = OFF; {_TABLES}")

        def insert(table: str, *row: object) -> None:
            connection.execute(f"INSERT INTO {table} VALUES ({','.join('?' * len(row))})", row)

        for case in cases:
            texts = (case[key] for key in ("id", "subject", "paper", "title", "variant", "axis"))
            limits = map(_number, [*(case["window"] or [None] * 2), case["rtol"]])
            insert("cases", *texts, *limits, case["caveat"])
            for name, text in case["parameters"].items():
                insert("case_parameters", case["id"], name, text, _number(text))
            for value in case["values"]:
                at, text = value["at"], value["value"]
                numbers = (at, _number(at), text, _number(text), value["digits"])
                insert("reference_values", case["id"], value["name"], *numbers)
        connection.commit()


ENCODERS: dict[str, Callable[[Sequence[Entry]], bytes]] = {
    "csv": _csv,
    "json": _json,
    "sqlite": _sqlite,
}


def checked_format(path: Path, form: str | None, force: bool) -> str:
    """Give the format to write `path` in, or refuse before any value is computed."""
    form = form or _SUFFIXES.get(path.suffix.lower())
    require(form, f"the name {path} shows no format; give --format")
    require(form in ENCODERS, f"a file is written as csv, json or sqlite, not as {form}")
    _require_free(path, force)
    return str(form)


def _require_free(path: Path, force: bool) -> None:
    """Refuse to replace a file unasked, and a run history even when asked."""
    if not os.path.lexists(path):
        require(os.path.isdir(path.parent), f"there is no folder {path.parent}")  # noqa: PTH112
        return
    require(path.is_file(), f"{path} is not a plain file")
    require(not _may_hold_runs(path), f"{path} is a database with a run history; name another file")
    require(force, f"{path} exists; --force replaces it")


def _may_hold_runs(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            return bool(connection.execute("PRAGMA table_info(runs)").fetchall())
    except sqlite3.Error as error:
        # A history that is locked or damaged cannot be looked into.
        return error.sqlite_errorcode in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CORRUPT)


def write_export(cases: Sequence[Entry], path: Path, form: str, force: bool = False) -> None:
    """Write the file whole, or leave things as they were."""
    content = ENCODERS[form](cases)
    _require_free(path, force)
    draft = path.with_name(f".export-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise file_error(f"write {path}", error) from error
