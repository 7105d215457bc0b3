from typing import Any

import click

from oracle.catalogue import source
from oracle.catalogue.records import Case, Survey
from oracle.commands.recomputing import recompute, recompute_options


@click.command()
@recompute_options
def command(**options: Any) -> int:
    """Recompute the stored values by both methods, and fail on any difference.

    IDS are problems, papers, statements or cases; without any, everything is verified.

    \b
      creep-oracle verify norton-relaxation
    """
    items: list[Case | Survey] = [*source.all_surveys(), *source.all_cases()]
    return recompute(items, "values", **options)
