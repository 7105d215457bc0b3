"""`validate umat`, `validate creep` and `validate usercreep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from oracle.commands.output import note
from oracle.commands.validating import choice_options, night_options, validate_suite
from oracle.errors import InputError, require
from oracle.validation.routines.options import DEFAULT_NSTATV, LAWS, Options

if TYPE_CHECKING:
    from oracle.nightly.suite.inputs import Input
    from oracle.nightly.suite.model import Build


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path)
@click.option("--law", required=True, type=click.Choice(list(LAWS)), help="What it means to be.")
@click.option("--props", default="", metavar="A,B,...", help="PROPS, by name or as numbers.")
@click.option(
    "--hardening", type=click.Choice(["time", "strain"]), help="Its rule [default: time]."
)
@click.option("--nstatv", default=DEFAULT_NSTATV, show_default=True, help="State variables.")
@click.option("--ntens", type=click.Choice([6, 4]), help="The only NTENS that it takes.")
@click.option("--allow-inexact-tangent", is_flag=True, help="As when it returns the elastic one.")
@click.option("--anisotropic", is_flag=True, help="Leave out the check of rotation.")
@click.option("--absolute-zero", default=0.0, metavar="T", help="-273.15 if TEMP is in Celsius.")
@click.option("--name", metavar="NAME", help="The subroutine's name, if it is not the usual one.")
@click.option("--cmname", default=Options.cmname, show_default=True, help="The material's name.")
@click.option("--promote-reals", is_flag=True, help="Compile default reals as 8 bytes.")
@click.option("--flag", "flags", multiple=True, metavar="FLAG", help="Pass this to the compiler.")
@click.option("--command", "compiler", metavar="PROGRAM", help="Your own gfortran.")
@choice_options
@night_options
@click.pass_context
def command(
    context: click.Context,
    /,
    files: tuple[Path, ...],
    props: str,
    compiler: str | None,
    timeout: float,
    **given: Any,
) -> int:
    """Compile this material routine, drive it at one point, and judge it.

    Any routine is checked for its tangent, convergence, small steps, rotation, NTENS, repeated
    calls, finite results and array bounds. With a law, it also runs that law's cases. State
    constants that are written into the routine with --set.

    \b
      creep-oracle validate umat norton.f --law norton --props E,nu,B,m,k
      creep-oracle validate umat maxwell.f90 --law prony --props E,nu,g1,tau1,g2,tau2
      creep-oracle validate umat mine.for --law none --props 2e5,0.3,1e-14 --nstatv 7
      creep-oracle validate creep creep.f --law norton --set B=2e-15 --set m=4.5
    """
    import shutil
    from dataclasses import fields, replace

    from oracle.history.run_record import LONGEST_NAME, storable
    from oracle.nightly.suite.model import Solver, Suite
    from oracle.validation.program import given_command
    from oracle.validation.routines.fortran.building import Fortran
    from oracle.validation.routines.fortran.compiled import Compiled
    from oracle.validation.routines.jobs import plan_jobs
    from oracle.validation.routines.props import split_props

    kind, is_local = str(context.info_name), given["scheduler"] is None
    own = {field.name: given.pop(field.name) for field in fields(Options) if field.name in given}
    options = Options(props=split_props(props), **own)
    fortran = Fortran(kind, files, tuple(given_command(compiler or "gfortran", must_exist=False)))
    build = fortran.build(options)
    planned = plan_jobs(Compiled(fortran, options), timeout, build)
    jobs = planned.jobs
    if is_local and jobs:
        advice = "Install gfortran (Debian and conda-forge call it that), or give --command"
        require(shutil.which(fortran.compiler[0]), f"{fortran.compiler[0]} was not found. {advice}")
        built = _built(build, options.name or kind)
        jobs = [replace(job, build=None, built=built) for job in jobs]
        # The jobs spend their time in Python, where threads only get in each other's way.
        given["jobs"] = given["jobs"] or 1
    name = storable(f"{kind} {files[0].name}")[:LONGEST_NAME]
    suite = Suite("validate", Path.cwd(), Solver(name, fortran.version()), tuple(jobs))
    return validate_suite(suite, planned.unsupported, **given)


def _built(build: "Build", name: str) -> tuple["Input", ...]:
    """Build before the run starts, since there is nothing to record of what does not compile."""
    from uuid import uuid4

    from oracle.nightly.running.calling import run_build
    from oracle.reports.text import printable
    from oracle.validation.routines.fortran.building import build_advice

    built = run_build(build, uuid4().hex)
    if built.fault:
        note("\n".join(map(printable, built.log.splitlines())))
        advice = build_advice(built.log, name) or f"{built.fault}; mend the lines shown above"
        raise InputError(f"the routine does not compile: {advice}")
    return built.outputs
