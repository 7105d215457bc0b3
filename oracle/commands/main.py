"""The `creep-oracle` command. Subcommands are imported only when they run."""

import atexit
import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import click

from oracle.commands.encoding import spell_missing_characters
from oracle.commands.progress import showing_work
from oracle.errors import OracleError, unknown

_PLUMBING = {
    *("__init__", "encoding", "head_start", "main", "options", "output"),
    *("progress", "recomputing", "reporting", "running", "validate_routine", "validating"),
}


def _command_names() -> list[str]:
    modules = {path.stem for path in Path(__file__).parent.glob("*.py")} - _PLUMBING
    return sorted(name.replace("_", "-") for name in modules)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _command_names()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.list_commands(ctx):
            raise unknown("command", cmd_name, self.list_commands(ctx))
        module = import_module(f"oracle.commands.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--db", metavar="FILE|URL", help="The catalogue database [env: CREEP_ORACLE_DB].")
@click.version_option(package_name="creep-oracle")
@click.pass_context
def cli(context: click.Context, db: str | None) -> None:
    """Judge a creep solver's output against certified references.

    Exit status: 0 passed, 1 failed, 2 could not judge.
    """
    context.obj = db
    context.with_resource(showing_work(f"creep-oracle {context.invoked_subcommand}"))


def _refuse(message: str, arguments: list[str] | None = None) -> int:
    """Print the place and the cause, and then what to do: at the least, to ask for help."""
    line = " ".join(message.splitlines())
    if arguments is not None and "; " not in line:
        named = [word for word in arguments if word in _command_names()][:1]
        if named == ["validate"]:
            # Each solver has options of its own.
            solvers = import_module("oracle.commands.validate").command.list_commands(None)
            named += [word for word in arguments if word in solvers][:1]
        line = f"{line.rstrip('.')}; see `{' '.join(['creep-oracle', *named])} --help`"
    click.echo(f"error: {line}", err=True)
    return 2


def run(arguments: list[str] | None = None) -> int:
    """Run the command line and give its exit status. Nothing ends in a traceback."""
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        return int(cli.main(arguments, "creep-oracle", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        message = " ".join(error.format_message().split())
        return _refuse(message[:1].lower() + message[1:], arguments)
    except click.Abort:
        return _refuse("interrupted")
    except OracleError as error:
        return _refuse(str(error), arguments)
    except Exception as error:
        if os.environ.get("CREEP_ORACLE_DEBUG"):
            raise
        return _refuse(f"{type(error).__name__}: {error} (CREEP_ORACLE_DEBUG=1 shows where)")


def _leave_at_once(ended: list[int]) -> None:
    """Skip taking the modules apart. A failed write is left for the usual exit to report."""
    with suppress(OSError, ValueError, AttributeError, IndexError):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(ended[0])


def main() -> None:
    spell_missing_characters()
    # Imports make many objects and no garbage, so frequent collection only slows the start.
    gc.set_threshold(200_000)
    if sys.argv[1:2] in (["diff"], ["converge"], ["read"]):
        # Starting its threads costs more than they gain. Solvers must not inherit this.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    ended: list[int] = []
    if sys.argv[1:2] in (["diff"], ["read"]):
        # Registered first, so it runs after the other handlers.
        atexit.register(_leave_at_once, ended)
    ended.append(run())
    gc.freeze()
    sys.exit(ended[0])
