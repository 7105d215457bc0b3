"""The Python API: the commands as functions. Import them from `oracle`.

A number may be text, an int, a float, a Decimal or a Fraction. A float is taken as it prints, so
0.1 means one tenth. Every function raises `OracleError` where the command would exit with 2.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from oracle.catalogue import (
    converging,
    evaluation,
    export_formats,
    exporting,
    judging,
    source,
    verification,
)
from oracle.catalogue.evaluation import Evaluation as Evaluation
from oracle.catalogue.records import Case, Statement, Survey
from oracle.compare.convergence import ORDER_TOLERANCE
from oracle.compare.convergence import Convergence as Convergence
from oracle.compare.options import DiffOptions
from oracle.compare.result import DiffResult as DiffResult
from oracle.database import queries, read_only
from oracle.database.address import Address
from oracle.database.connection import Database
from oracle.history import runs as history
from oracle.history.liveness import open_history
from oracle.readers.frames import runs_of, source_of
from oracle.readers.options import ReadOptions as ReadOptions
from oracle.readers.reading import read_file
from oracle.validation.routines.options import Options
from oracle.validation.routines.props import split_props
from oracle.validation.routines.python import Validation as Validation
from oracle.validation.routines.python import validate_callable

Number: TypeAlias = str | int | float | Decimal | Fraction
Numbers: TypeAlias = Mapping[str, Number] | None
#: A path, an open file, a DataFrame or Series, arrays by name or in order, or rows.
SolverOutput: TypeAlias = str | os.PathLike[str] | Iterable[Any]


def _listed(what: str, db: Address, **filters: str | None) -> pd.DataFrame:
    with Database(db) as database, database.reading() as connection:
        rows = queries.listing(connection, what, **filters)
    return pd.DataFrame(rows, columns=list(queries.LISTINGS[what]))


def list_problems(
    *, paper: str | None = None, search: str | None = None, db: Address = None
) -> pd.DataFrame:
    return _listed("problems", db, paper=paper, search=search)


def list_cases(
    *, paper: str | None = None, search: str | None = None, db: Address = None
) -> pd.DataFrame:
    return _listed("cases", db, paper=paper, search=search)


def list_statements(
    *,
    paper: str | None = None,
    status: str | None = None,
    kind: str | None = None,
    fault: str | None = None,
    search: str | None = None,
    db: Address = None,
) -> pd.DataFrame:
    filters = {"paper": paper, "status": status, "kind": kind, "fault": fault, "search": search}
    return _listed("statements", db, **filters)


def list_runs(
    *, status: str | None = None, search: str | None = None, db: Address = None
) -> pd.DataFrame:
    with open_history(db) as database:
        rows = history.list_runs(database, status=status, search=search)
    return pd.DataFrame(rows, columns=list(history.RUN_KEYS))


def show(id: str, *, db: Address = None) -> dict[str, Any]:
    """Give what `show --format json` prints."""
    with Database(db) as database, database.reading() as connection:
        return queries.describe(connection, id)


def sql(query: str, *, db: Address = None) -> pd.DataFrame:
    """Run one read-only SELECT on the catalogue and the run history."""
    with open_history(db) as database:
        answer = read_only.run_query(database, query)
    return pd.DataFrame(answer.rows, columns=answer.columns)


def export(
    *ids: str,
    file: str | os.PathLike[str] | None = None,
    format: str | None = None,
    points: int | None = None,
    digits: int | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Give the rows that `export` prints, with numbers as decimal text, and write `file`."""
    path = None if file is None else Path(file)
    form = export_formats.checked_format(path, format, force) if path else ""
    cases = [exporting.exported_case(case, points, digits) for case in exporting.chosen_cases(ids)]
    if path:
        export_formats.write_export(cases, path, form, force)
    frame = pd.DataFrame(export_formats.flat_rows(cases), columns=list(export_formats.COLUMNS))
    return frame.astype({"digits": "Int64"})


def _texts(numbers: Numbers) -> dict[str, str]:
    return {name: str(value) for name, value in (numbers or {}).items()}


def _text(number: Number | None) -> str | None:
    return None if number is None else str(number)


def evaluate(
    id: str,
    *,
    set: Numbers = None,
    variant: str | None = None,
    at: Number | Iterable[Number] | None = None,
    digits: int | None = None,
) -> Evaluation:
    """Compute reference values, as decimal text; `.to_frame()` gives them as floats."""
    if isinstance(at, str) or not isinstance(at, Iterable | None):
        at = str(at).split(",")
    points = None if at is None else [str(x) for x in at]
    return evaluation.evaluate(id, _texts(set), variant, points, digits)


def read(file: str | os.PathLike[str], *, reading: ReadOptions | None = None) -> list[pd.DataFrame]:
    """Give each table of a solver's output. `attrs` holds its title, reader and warnings."""
    output = read_file(os.fspath(file), reading)
    frames = []
    for table in output.tables:
        frame = pd.DataFrame({column.name: column.values for column in table.columns})
        frame.attrs.update(title=table.title, reader=output.reader, warnings=list(output.warnings))
        frames.append(frame)
    return frames


def _options(allow_weak: bool = False, **given: Any) -> DiffOptions:
    pairs = ("map", "scale", "offset", "where")
    texts: dict[str, Any] = {k: _texts(v) if k in pairs else _text(v) for k, v in given.items()}
    return DiffOptions(**texts, allow_weak=bool(allow_weak))


def diff(
    id: str,
    output: SolverOutput,
    *,
    set: Numbers = None,
    variant: str | None = None,
    map: Mapping[str, str] | None = None,
    scale: Numbers = None,
    offset: Numbers = None,
    from_: Number | None = None,
    until: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    table: str | int | None = None,
    where: Numbers = None,
    segment: str | int | None = None,
    allow_weak: bool = False,
    reading: ReadOptions | None = None,
) -> DiffResult:
    """Judge an output. The result is true only if it passed."""
    columns = {"map": map, "scale": scale, "offset": offset, "table": table}
    rows = {"from_": from_, "until": until, "where": where, "segment": segment}
    options = _options(allow_weak, rtol=rtol, atol=atol, **columns, **rows)
    return judging.diff(id, source_of(output), _texts(set), variant, options, reading)


def converge(
    id: str,
    outputs: Sequence[SolverOutput],
    *,
    set: Numbers = None,
    variant: str | None = None,
    steps: Sequence[Number] | None = None,
    expect_order: float | None = None,
    order_tolerance: float = ORDER_TOLERANCE,
    reading: ReadOptions | None = None,
    **options: Any,
) -> Convergence:
    """Study runs at several step sizes. `options` are the other keywords of `diff`."""
    return converging.converge(
        id,
        [source_of(output) for output in runs_of(outputs)],
        _texts(set),
        variant,
        _options(**options),
        reading,
        None if steps is None else [str(step) for step in steps],
        expect_order,
        order_tolerance,
    )


def validate_material(
    material: Callable[..., Any],
    *,
    law: str,
    parameters: str | Iterable[str] = (),
    hardening: str | None = None,
    set: Numbers = None,
    cases: str | Iterable[str] = (),
    nstatv: int = 0,
    allow_inexact_tangent: bool = False,
    anisotropic: bool = False,
    timeout: float = 300,
) -> Validation:
    """Judge `material(increment, **parameters)` as `validate umat` does a routine.

    It returns (stress, state) or (stress, state, tangent). The result is true only if it passed.
    """
    names = split_props(parameters) if isinstance(parameters, str) else tuple(parameters)
    chosen = (cases,) if isinstance(cases, str) else tuple(cases)
    options = Options(law, names, hardening, _texts(set), chosen, nstatv)
    options = replace(options, allow_inexact_tangent=allow_inexact_tangent, anisotropic=anisotropic)
    return validate_callable(material, options, timeout)


def explain(result: DiffResult | Convergence | Validation) -> str:
    """Give the text that the command prints."""
    if isinstance(result, Validation):
        return str(result)
    from oracle.reports.convergence import convergence_text
    from oracle.reports.verdict import verdict_text

    return (verdict_text if isinstance(result, DiffResult) else convergence_text)(result.to_json())


def plot(result: DiffResult | Convergence, file: str | os.PathLike[str]) -> None:
    """Draw what `--plot` does."""
    from oracle.reports.comparison_plot import plot_comparison
    from oracle.reports.convergence_plot import plot_convergence

    if isinstance(result, DiffResult):
        plot_comparison(result, os.fspath(file))
    else:
        plot_convergence(result, os.fspath(file))


def record(result: DiffResult, solver: str, version: str = "", *, db: Address = None) -> int:
    """Keep a result in the run history, and give the run's id."""
    with open_history(db) as database:
        return history.record_diff(database, result, solver, version)


def _recomputed(items: Sequence[Case | Survey | Statement], ids: Sequence[str]) -> pd.DataFrame:
    outcomes = map(verification.recompute, verification.select(items, ids))
    rows = [(outcome.id, outcome.fault is None, outcome.fault) for outcome in outcomes]
    return pd.DataFrame(rows, columns=["id", "passed", "fault"])


def verify(*ids: str) -> pd.DataFrame:
    """Recompute the stored values of problems, papers or cases, or of all, in this process."""
    return _recomputed([*source.all_surveys(), *source.all_cases()], ids)


def audit_statements(*ids: str) -> pd.DataFrame:
    """Run the checks of papers or statements, or of all, in this process."""
    return _recomputed(source.all_statements(), ids)
