import click

from oracle.commands.options import db_option, format_option
from oracle.commands.output import note, print_rows


@click.command()
@click.argument("suite_file", metavar="SUITE")
@click.option("--jobs", type=click.IntRange(1), default=1, help="Jobs to run at a time.")
@format_option
@db_option
def command(suite_file: str, jobs: int, form: str, db: str | None) -> int:
    """Run a suite's jobs, judge their outputs, and record the results.

    \b
      creep-oracle run suite.toml --jobs 4
    """
    from oracle.catalogue.database import Database
    from oracle.catalogue.history import load_run
    from oracle.nightly.progress import showing_progress
    from oracle.nightly.runner import LocalWorkers, run_suite
    from oracle.nightly.suite_file import load_suite

    suite = load_suite(suite_file)
    with Database(db) as database:
        with showing_progress(len(suite.jobs)) as progress:
            run_id = run_suite(database, suite, LocalWorkers(jobs), progress)
        run = load_run(database, run_id)
    note(f"recorded as run {run_id}")
    rows = [(r.job, r.outcome, r.max_rel_error, "; ".join(r.reasons)) for r in run.results]
    print_rows(form, ("job", "outcome", "max_rel_error", "reasons"), rows)
    if run.status != "complete":
        return 2
    return int(any(r.outcome not in ("pass", "expected-failure") for r in run.results))
