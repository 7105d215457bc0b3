"""Records runs and their results."""

import hashlib
import json
import socket
import uuid
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib import metadata
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, case, func, select

from oracle.catalogue import schema
from oracle.catalogue.database import Database
from oracle.catalogue.queries import Row, matches
from oracle.errors import require, unknown

if TYPE_CHECKING:
    from oracle.compare.result import DiffResult

RUN_KEYS = ("id", "started_at", "solver", "solver_version", "suite", "status", "passed", "failed")
RUN_STATUSES = ("running", "complete", "interrupted")
_CURVE_POINTS = 200


def now() -> datetime:
    """Times are stored in UTC, with no zone."""
    return datetime.now(UTC).replace(tzinfo=None)


def oracle_version() -> str:
    try:
        return metadata.version("creep-oracle")
    except metadata.PackageNotFoundError:
        return "unknown"


def start_run(connection: Connection, solver: str, version: str, suite: str = "") -> int:
    row = {
        "uuid": str(uuid.uuid4()),
        "suite": suite,
        "solver": solver,
        "solver_version": version,
        "host": socket.gethostname(),
        "oracle_version": oracle_version(),
        "status": "running",
        "started_at": now(),
    }
    inserted = connection.execute(schema.runs.insert().values(row).returning(schema.runs.c.id))
    return int(inserted.scalar_one())


def finish_run(connection: Connection, run_id: int, status: str = "complete") -> None:
    update = schema.runs.update().where(schema.runs.c.id == run_id)
    connection.execute(update.values(status=status, finished_at=now()))


def add_result(connection: Connection, run_id: int, job: str, result: "DiffResult") -> None:
    curves = {q.name: q.compared.thinned(_CURVE_POINTS).to_json() for q in result.quantities}
    references = {name: (points["at"], points["reference"]) for name, points in curves.items()}
    row = {
        "run_id": run_id,
        "job": job,
        "target": result.id,
        "verdict": result.verdict,
        "variant": result.variant,
        "rtol": repr(result.rtol),
        "parameters": result.parameters,
        "output_sha256": result.output_sha256,
        "reference_sha256": hashlib.sha256(json.dumps(references).encode()).hexdigest(),
        "max_rel_error": result.max_rel_error,
        "correct_digits": result.correct_digits,
        "recorded_at": now(),
        "details": result.to_json(),
    }
    insert = schema.results.insert().values(row).returning(schema.results.c.id)
    result_id = connection.execute(insert).scalar_one()
    for name, points in curves.items():
        curve = {"result_id": result_id, "quantity": name, "points": points}
        connection.execute(schema.curves.insert().values(curve))


def record_diff(
    database: Database, result: "DiffResult", solver: str, version: str, job: str | None = None
) -> int:
    """Record one comparison as a run of its own, and give the run's id."""
    with database.writing() as connection:
        run_id = start_run(connection, solver, version)
        add_result(connection, run_id, job or result.id, result)
        finish_run(connection, run_id)
    return run_id


def list_runs(
    database: Database, *, status: str | None = None, search: str | None = None, **others: Any
) -> list[Row]:
    for name, value in others.items():
        require(value is None, f"runs have no {name} to filter by")
    if status not in (None, *RUN_STATUSES):
        raise unknown("status", str(status), RUN_STATUSES)
    runs, results = schema.runs, schema.results
    passed = func.count(case((results.c.verdict == "pass", 1)))
    query = (
        select(runs, passed.label("passed"), (func.count(results.c.id) - passed).label("failed"))
        .outerjoin(results)
        .group_by(runs.c.id)
        .order_by(runs.c.id)
    )
    with database.reading() as connection:
        rows = [_listed(row) for row in connection.execute(query).mappings()]
    return [row for row in rows if status in (None, row["status"]) and matches(row, search)]


def _listed(row: Mapping[Any, Any]) -> Row:
    return {key: row[key] for key in RUN_KEYS} | {"started_at": f"{row['started_at']:%FT%TZ}"}
