from typing import Any

import click

from oracle.commands.options import (
    db_option,
    diff_options,
    format_option,
    split_options,
    target_options,
)
from oracle.commands.output import note, print_csv, print_json
from oracle.database.precheck import refuse_if_unusable
from oracle.reports.convergence import convergence_text


@click.command()
@click.argument("target_id", metavar="ID")
@click.argument("files", metavar="FILE FILE FILE...", nargs=-1, required=True)
@target_options
@diff_options
@click.option("--steps", metavar="H,H,...", help="Each run's step [default: its output interval].")
@click.option("--expect-order", type=float, metavar="P", help="Fail if the order is below P.")
@click.option("--order-tolerance", type=float, metavar="D", help="Allow P - D [default: 0.2].")
@click.option("--plot", metavar="FILE", help="Draw the errors over the steps.")
@format_option
@db_option
def command(
    target_id: str,
    files: tuple[str, ...],
    set: dict[str, str],
    variant: str | None,
    steps: str | None,
    expect_order: float | None,
    order_tolerance: float | None,
    plot: str | None,
    form: str,
    db: str | None,
    **options: Any,
) -> int:
    """Find the order of convergence, the Richardson limit and the GCI from runs at several steps.

    \b
      creep-oracle converge norton-relaxation/cubic dt0.4.dat dt0.2.dat dt0.1.dat --expect-order 1
    """
    from oracle.catalogue.converging import converge
    from oracle.compare.convergence import ORDER_TOLERANCE
    from oracle.compare.result import EXIT_STATUS

    refuse_if_unusable(db)
    study = converge(
        target_id,
        files,
        set,
        variant,
        *split_options(options),
        steps.split(",") if steps is not None else None,
        expect_order,
        ORDER_TOLERANCE if order_tolerance is None else order_tolerance,
    )
    if plot:
        from oracle.reports.convergence_plot import plot_convergence

        plot_convergence(study, plot)
    if form == "json":
        print_json(study.to_json())
    elif form == "csv":
        rows = [
            (quantity.name, *run, quantity.order)
            for quantity in study.quantities
            for run in zip(study.files, study.steps, quantity.errors, strict=True)
        ]
        print_csv(("name", "file", "step", "error", "order"), rows)
        for text in (*study.reasons, *study.warnings):
            note(text)
    else:
        click.echo(convergence_text(study.to_json()))
    return EXIT_STATUS[study.verdict]
