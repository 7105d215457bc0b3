from typing import Any

import click

from oracle.catalogue import source
from oracle.commands.recomputing import recompute, recompute_options


@click.command()
@recompute_options
def command(**options: Any) -> int:
    """Run each statement's check, and fail where its status is not earned.

    IDS are papers or statements; without any, all five papers are audited.

    \b
      creep-oracle audit arutyunyan/4.27
    """
    return recompute(source.all_statements(), "evidence", **options)
