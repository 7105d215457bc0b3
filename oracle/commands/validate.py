from importlib import import_module
from pathlib import Path
from typing import Any

import click

from oracle.commands.validating import choice_options, night_options, validate_suite
from oracle.errors import unknown

#: The kinds of routine, each with the module in `commands/` whose `command` validates it.
ROUTINES = dict.fromkeys(("umat", "creep", "usercreep"), "validate_routine")


@click.command()
@click.option("--command", "program", metavar="PROGRAM", help="Your own build of the code.")
@click.option("--all", "is_all", is_flag=True, help="Run the slow cases too.")
@choice_options
@night_options
def _code(
    program: str | None,
    is_all: bool,
    cases: tuple[str, ...],
    settings: dict[str, str],
    timeout: float,
    **night: Any,
) -> int:
    """Write this code's inputs, run it at finer and finer steps, and judge it."""
    from tempfile import TemporaryDirectory

    from oracle.nightly.suite.file import load_suite
    from oracle.nightly.suite.model import Solver, Suite
    from oracle.validation.choosing import choose_targets, suite_name
    from oracle.validation.decks import load_code
    from oracle.validation.folder import write_folder
    from oracle.validation.plan import SUITE_FILE, make_plan
    from oracle.validation.program import given_command, installed_command

    solver, is_local = str(click.get_current_context().info_name), night["scheduler"] is None
    targets = choose_targets(cases, settings)
    if program is not None:
        command = given_command(program, must_exist=is_local)
    else:
        command = installed_command(solver, load_code(solver)) if is_local else []
    plan = make_plan(
        solver, targets, command, timeout, suite_name(cases, settings), None if is_all else cases
    )
    with TemporaryDirectory(prefix="creep-oracle-") as name:
        folder = Path(name)
        write_folder(folder, plan.files)
        empty = Suite("validate", folder, Solver(solver), ())
        suite = load_suite(folder / SUITE_FILE) if plan.jobs else empty
        return validate_suite(suite, plan.unsupported, load_code(solver).caution, **night)


class _Solvers(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from oracle.validation.decks import code_names

        return [*code_names(), *ROUTINES]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Let options stand before the solver too."""
        names = [word for word in args if word in self.list_commands(ctx)]
        if names and args[0].startswith("-"):
            index = args.index(names[0])
            args = [names[0], *args[:index], *args[index + 1 :]]
        return super().parse_args(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.list_commands(ctx):
            raise unknown("solver", cmd_name, self.list_commands(ctx))
        if cmd_name not in ROUTINES:
            return _code
        found: click.Command = import_module(f"oracle.commands.{ROUTINES[cmd_name]}").command
        return found


@click.group(cls=_Solvers, options_metavar="", subcommand_metavar="SOLVER [OPTIONS]")
def command() -> None:
    """Run an installed code on every case that it can express, and judge it.

    The run is recorded like a night. The exit status is 0 if something passed and the rest is
    unsupported, 1 for a wrong or crashing solver, and 2 if nothing could be settled.

    \b
      creep-oracle validate calculix --report report
      creep-oracle validate calculix --command ./my_ccx --case norton-relaxation
      creep-oracle validate calculix --help
    """
