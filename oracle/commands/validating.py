"""What all kinds of `validate` share: their options, running a suite, and the result."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from oracle.commands.options import db_option, format_option, pairs_option, stack
from oracle.commands.output import note, print_csv, print_json
from oracle.commands.running import check_running, record_night, running_options

if TYPE_CHECKING:
    from oracle.nightly.suite.model import Suite

_CSV_COLUMNS = ("name", "case", "outcome", "max_rel_error", "basis", "reason")

#: These say what to run. They arrive as `cases`, `settings` and `timeout`.
choice_options = stack(
    click.option("--case", "cases", multiple=True, metavar="ID", help="Only this case or problem."),
    pairs_option("--set", "settings", "NAME=VALUE", "Set a parameter."),
    click.option(
        "--timeout",
        type=click.FloatRange(0, 1e9, min_open=True),
        default=300,
        metavar="SECONDS",
        help="The time limit of each run [default: 300].",
    ),
)
#: These go to `validate_suite` as they are.
night_options = stack(
    click.option(
        "--jobs",
        "-j",
        type=click.IntRange(1),
        metavar="N",
        help="Jobs at a time [default: the cores, or what a cluster can take].",
    ),
    click.option(
        "--report",
        "folder",
        metavar="DIR",
        type=click.Path(file_okay=False, path_type=Path),
        help="Write index.html, junit.xml, summary.md and report.json there.",
    ),
    running_options,
    format_option,
    db_option,
)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def validate_suite(
    suite: "Suite",
    unsupported: Mapping[str, str],
    caution: str | None = None,
    *,
    jobs: int | None,
    folder: Path | None,
    label: str,
    solver_version: str | None,
    scheduler: str | None,
    keep: Path | None,
    form: str,
    db: str | None,
) -> int:
    """Run and record the suite, print the result, and give the exit status."""
    from oracle.history.liveness import open_history
    from oracle.history.run_record import RunRecord
    from oracle.history.runs import load_run
    from oracle.nightly.changes.reporting import build_report
    from oracle.reports.night.files import clear_report, write_report
    from oracle.validation.summary import summarise

    check_running(label, solver_version, scheduler, keep)
    if folder:
        clear_report(folder)
    run, run_id = RunRecord(solver=suite.solver.name), None
    if suite.jobs:
        with open_history(db) as database:
            width = jobs or (None if scheduler else _cores())
            run_id = record_night(database, suite, width, label, solver_version, scheduler, keep)
            run = load_run(database, run_id)
            if folder:
                write_report(build_report(database, run_id), folder)
                note(f"wrote the report {folder / 'index.html'}")
    else:
        note("error: nothing could be run, since every case is unsupported; choose another")
    summary = summarise(run, run_id, unsupported, caution)
    if form == "json":
        print_json(summary.to_json())
    elif form == "csv":
        print_csv(
            _CSV_COLUMNS, [[j[key] for key in _CSV_COLUMNS] for j in summary.to_json()["jobs"]]
        )
        if remarks := summary.remarks():
            note(remarks)
    else:
        click.echo(summary.to_text())
    return summary.exit_status
