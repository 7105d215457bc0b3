"""What `run` and `validate` share: where the jobs run, and recording them."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from oracle.commands.options import stack
from oracle.commands.output import note
from oracle.errors import file_error, require

if TYPE_CHECKING:
    from oracle.database.connection import Database
    from oracle.nightly.suite.model import Suite

running_options = stack(
    click.option("--label", default="", metavar="NAME", help="Name this run, for a --baseline."),
    click.option("--solver-version", metavar="V", help="The version, in place of the one found."),
    click.option("--scheduler", metavar="ADDRESS", help="Send the jobs to this Dask scheduler."),
    click.option(
        "--keep",
        metavar="DIR",
        type=click.Path(file_okay=False, path_type=Path),
        help="Keep each job's folder and whole log there.",
    ),
)


def check_running(
    label: str, solver_version: str | None, scheduler: str | None, keep: Path | None
) -> None:
    from oracle.history.run_record import LONGEST_NAME, storable

    require(keep is None or scheduler is None, "--keep cannot keep a cluster's folders")
    for flag, text in (("--label", label), ("--solver-version", solver_version or "")):
        require(len(storable(text)) <= LONGEST_NAME, f"{flag} is over {LONGEST_NAME} characters")


def record_night(
    database: "Database",
    suite: "Suite",
    jobs: int | None,
    label: str,
    solver_version: str | None,
    scheduler: str | None,
    keep: Path | None,
) -> int:
    """Run the suite with progress, and give the run's id."""
    from dataclasses import replace

    from oracle.nightly.running.cluster import cluster_workers
    from oracle.nightly.running.progress import showing_progress
    from oracle.nightly.running.runner import LocalWorkers, Workers, run_suite

    if solver_version is not None:
        suite = replace(suite, solver=replace(suite.solver, version=solver_version))
    with ExitStack() as entered:
        progress = entered.enter_context(showing_progress(len(suite.jobs)))
        workers: Workers
        if scheduler is None:
            workers = LocalWorkers(jobs or 1, keep and _made(keep))
        else:
            workers = entered.enter_context(cluster_workers(scheduler, jobs, progress.warn))
        run_id = run_suite(database, suite, workers, progress, label)
    note(f"recorded as run {run_id}")
    return run_id


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise file_error(f"make the folder {folder}", error) from error
    return folder.absolute()
