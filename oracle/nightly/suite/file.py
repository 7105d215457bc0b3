"""Reads a suite file, and names each mistake in it by job and key before anything runs."""

import codecs
import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from oracle.errors import InputError, OracleError, file_error, unknown
from oracle.history.run_record import LONGEST_NAME, storable
from oracle.nightly.suite.jobs import KeyFault, build_job, shared_build
from oracle.nightly.suite.keys import (
    BUILD_KEYS,
    DEFAULT_KEYS,
    JOB_KEYS,
    SOLVER_KEYS,
    SUITE_KEYS,
    Keys,
    TypedFloat,
    as_given,
)
from oracle.nightly.suite.model import Build, Job, Solver, Suite

_MOST_SHOWN = 10

#: Makes jobs of one table, whose paths start from the given folder. It raises `OracleError`.
Expander = Callable[[dict[str, Any], Path], Sequence[Job]]


def load_suite(file: str | Path, expanders: Mapping[str, Expander] | None = None) -> Suite:
    """With an expander called `routine`, the file may also hold [[routine]] tables."""
    expanders = expanders or {}
    path, mistakes = Path(file), list[str]()
    folder = path.absolute().parent
    document = _parse(path)
    keys = {**SUITE_KEYS, **dict.fromkeys(expanders, as_given)}
    top = _read(document, keys, "the top level", mistakes)
    solver = _solver(top.get("solver"), mistakes)
    before = len(mistakes)
    defaults = _read(top.get("defaults", {}), DEFAULT_KEYS, "[defaults]", mistakes)
    build = _build(top["build"], folder, mistakes) if "build" in top else None
    jobs: list[Job] = []
    # With broken defaults, every job would repeat the mistake or show a false one.
    if len(mistakes) == before and ("job" in top or not top.keys() & expanders):
        jobs = _jobs(top.get("job"), defaults, folder, build, mistakes)
    for kind in (kind for kind in expanders if kind in top):
        _expand(kind, top[kind], expanders[kind], folder, jobs, mistakes)
    if mistakes:
        more = len(mistakes) - _MOST_SHOWN
        shown = mistakes[:_MOST_SHOWN] + [f"and {more} more"] * (more > 0)
        raise InputError(f"{path}: {' | '.join(shown)}")
    name = top.get("name") or storable(path.stem)[:LONGEST_NAME]
    return Suite(name, folder, solver, tuple(jobs))


def _parse(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise file_error(f"read the suite {path}", error) from error
    # PowerShell and Notepad write these marks.
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: the text is not UTF-8; save it so") from None
    if "\0" in text:
        raise InputError(f"{path}: it is not UTF-8 text; save it so")
    try:
        return tomllib.loads(re.sub("\r+\n?", "\n", text), parse_float=TypedFloat)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None


def _read(table: Any, keys: Keys, place: str, mistakes: list[str]) -> dict[str, Any]:
    if not isinstance(table, dict):
        mistakes.append(f"{place} must be a table")
        return {}
    values = {}
    for key, value in table.items():
        if key not in keys:
            mistakes.append(f"{place}: {unknown('key', key, keys)}")
            continue
        try:
            values[key] = keys[key](value)
        except OracleError as error:
            mistakes.append(f"{place}, key {key}: {error}")
    return values


def _solver(table: Any, mistakes: list[str]) -> Solver:
    if table is None:
        mistakes.append("there is no [solver] table, with the solver's name")
        return Solver("")
    values = _read(table, SOLVER_KEYS, "[solver]", mistakes)
    if isinstance(table, dict):
        if "name" not in table:
            mistakes.append("[solver], key name: it is missing")
        if "version" in table and "version_command" in table:
            mistakes.append("[solver], key version: give it or version_command, not both")
        if "version_pattern" in table and "version_command" not in table:
            mistakes.append("[solver], key version_pattern: it needs version_command")
    return Solver(**{"name": "", **values})


def _build(table: Any, folder: Path, mistakes: list[str]) -> Build | None:
    before = len(mistakes)
    values = _read(table, BUILD_KEYS, "[build]", mistakes)
    try:
        return shared_build(values, folder) if len(mistakes) == before else None
    except KeyFault as fault:
        mistakes.append(f"[build], {fault}")
        return None


def _expand(
    kind: str, tables: Any, expander: Expander, folder: Path, jobs: list[Job], mistakes: list[str]
) -> None:
    if not tables or not isinstance(tables, list) or not all(isinstance(t, dict) for t in tables):
        return mistakes.append(f"start each {kind} with [[{kind}]], in double brackets")
    for number, table in enumerate(tables, 1):
        try:
            made = expander(table, folder)
        except OracleError as error:
            mistakes.append(f"{kind} {number}: {error}")
            continue
        taken = {storable(job.name) for job in jobs}
        for name in [job.name for job in made if storable(job.name) in taken][:1]:
            mistakes.append(f"{kind} {number}: another job is called {name!r} too")
        jobs += made


def _jobs(
    tables: Any, defaults: dict[str, Any], folder: Path, build: Build | None, mistakes: list[str]
) -> list[Job]:
    if not tables or not isinstance(tables, list):
        mistakes.append("there is no job; start each with [[job]], in double brackets")
        return []
    jobs, numbers = [], dict[str, int]()
    for number, table in enumerate(tables, 1):
        name = table.get("name") if isinstance(table, dict) else None
        place = f"job {name[:LONGEST_NAME]!r}" if isinstance(name, str) else f"job {number}"
        before = len(mistakes)
        values = _read(table, JOB_KEYS, place, mistakes)
        if not isinstance(table, dict):
            continue
        for key in ("name", "case", "output"):
            if key not in table and key not in defaults:
                mistakes.append(f"{place}, key {key}: it is missing")
        if "name" in values:
            first = numbers.setdefault(storable(values["name"]), number)
            if first != number:
                mistakes.append(f"{place}, key name: jobs {first} and {number} have the same name")
        if len(mistakes) == before:
            try:
                jobs.append(build_job(_merged(defaults, values), folder, build))
            except KeyFault as fault:
                mistakes.append(f"{place}, {fault}")
    return jobs


def _merged(defaults: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    """A job's table adds to the default's. Any other value replaces it."""
    tables = {k: v | values.get(k, {}) for k, v in defaults.items() if isinstance(v, dict)}
    return defaults | values | tables
