from dataclasses import replace
from typing import Any

import click

from oracle.commands.head_start import read_early
from oracle.commands.options import (
    db_option,
    diff_options,
    format_option,
    split_options,
    target_options,
)
from oracle.commands.output import note, print_csv, print_json
from oracle.database.precheck import refuse_if_unusable
from oracle.errors import require

_CSV_KEYS = ("name", "points", "failed", "max_abs_error", "max_rel_error", "correct_digits")


@click.command()
@click.argument("target_id", metavar="ID")
@click.argument("file")
@target_options
@diff_options
@click.option("--plot", metavar="FILE", help="Draw the output, the reference and the error.")
@click.option("--record", is_flag=True, help="Keep the result in the run history.")
@click.option("--solver", metavar="NAME", help="The solver's name, for --record.")
@click.option("--solver-version", metavar="V", help="Its version, for --record.")
@click.option("--job", metavar="NAME", help="The result's name in the history [default: ID].")
@format_option
@db_option
def command(
    target_id: str,
    file: str,
    set: dict[str, str],
    variant: str | None,
    plot: str | None,
    record: bool,
    solver: str | None,
    solver_version: str | None,
    job: str | None,
    form: str,
    db: str | None,
    **options: Any,
) -> int:
    """Judge a solver's output against a case, problem or statement. FILE may be - for stdin.

    A point passes when |output - reference| <= atol + rtol |reference|, with the reference
    evaluated at the output's own times.

    \b
      creep-oracle diff norton-relaxation/cubic examples/calculix/relaxation.dat --rtol 0.01
      creep-oracle diff concrete-relaxation out.txt --map t=#1 --map stress=#2 --offset t=28
    """
    require(solver or not record, "--record needs --solver NAME")
    require(record or not (solver or solver_version or job), "--solver and --job need --record")
    refuse_if_unusable(db)
    comparing, reading = split_options(options)
    reading = replace(reading, hashed=record)
    source = read_early(target_id, file, comparing, reading)
    from oracle.catalogue.judging import diff
    from oracle.compare.result import EXIT_STATUS
    from oracle.reports.verdict import verdict_text

    result = diff(target_id, source, set, variant, comparing, reading)
    if record:
        from oracle.history.liveness import open_history
        from oracle.history.recording import asked_for
        from oracle.history.runs import record_diff

        asked = asked_for(set, variant, comparing, reading)
        with open_history(db) as database:
            run_id = record_diff(database, result, str(solver), solver_version or "", job, asked)
        note(f"recorded as run {run_id}")
    if plot:
        from oracle.reports.comparison_plot import plot_comparison

        plot_comparison(result, plot)
    described = result.to_json()
    if form == "json":
        print_json(described)
    elif form == "csv":
        rows = [[result.verdict, *map(q.get, _CSV_KEYS)] for q in described["quantities"]]
        print_csv(("verdict", *_CSV_KEYS), rows)
        for text in (*result.reasons, *(hint.message for hint in result.hints), *result.warnings):
            note(text)
    else:
        click.echo(verdict_text(described))
    return EXIT_STATUS[result.verdict]
