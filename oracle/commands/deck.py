from pathlib import Path

import click

from oracle.commands.options import pairs_option
from oracle.commands.output import note
from oracle.commands.validate import ROUTINES
from oracle.errors import InputError, require
from oracle.locations import EXAMPLE_ROUTINES

_REASONS_SHOWN = 5


@click.command()
@click.argument("solver")
@click.argument("ids", metavar="[ID]...", nargs=-1)
@click.option(
    "--output",
    "-o",
    "folder",
    metavar="DIR",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write.",
)
@pairs_option("--set", "settings", "NAME=VALUE", "Set a parameter.")
@click.option("--command", "program", metavar="PROGRAM", help="The program for the suite to run.")
@click.option("--all", "is_all", is_flag=True, help="Write the slow cases too.")
@click.option("--force", is_flag=True, help="Replace files that you have changed.")
def command(
    solver: str,
    ids: tuple[str, ...],
    folder: Path,
    settings: dict[str, str],
    program: str | None,
    is_all: bool,
    force: bool,
) -> None:
    """Write a code's inputs for some cases, and a suite.toml that `run` takes.

    A problem stands for its cases, or with --set for itself at those values. No ID is every case.
    `deck umat` writes the example routines instead.

    \b
      creep-oracle deck calculix norton-column/bleich-dillon -o decks
      creep-oracle deck calculix norton-relaxation --set m=4.2 --set B=3e-12 -o decks
    """
    from oracle.validation.choosing import choose_targets
    from oracle.validation.decks import load_code
    from oracle.validation.folder import write_folder
    from oracle.validation.plan import SUITE_FILE, make_plan
    from oracle.validation.program import given_command

    if solver in ROUTINES:
        require(not (ids or settings or program), f"deck {solver} takes no ID, --set or --command")
        examples = {path.name: path.read_text("utf-8") for path in EXAMPLE_ROUTINES.iterdir()}
        write_folder(folder, examples, force=force)
        return note(f"wrote {', '.join(sorted(examples))} in {folder}")
    load_code(solver)
    words = [] if program is None else given_command(program, must_exist=False)
    plan = make_plan(solver, choose_targets(ids, settings), words, named=None if is_all else ids)
    refusals = [f"{case}: {reason}" for case, reason in plan.unsupported.items()]
    if not plan.jobs:
        reasons = "; ".join(refusals[:_REASONS_SHOWN])
        raise InputError(f"{solver} cannot be asked {reasons}; choose another case")
    write_folder(folder, plan.files, force=force)
    for text in refusals if ids else [f"{len(refusals)} cases"] * bool(refusals):
        note(f"unsupported: {text}")
    note(f"wrote {folder / SUITE_FILE}; jobs: {len(plan.jobs)}")
