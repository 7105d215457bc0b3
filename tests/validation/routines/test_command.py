"""`validate umat` and its kin from the command line, and [[routine]] tables in a suite."""

import re
import shlex
import shutil

import pytest

from tests.outside import need_program
from tests.validation.routines.trying import EXAMPLES, edited

UMAT = EXAMPLES / "norton_umat.f"
NORTON = ("--law", "norton", "--props", "E,nu,B,m")


def own_command(file):
    """Each example starts with the command that validates it."""
    found = re.search(r"creep-oracle (validate .*)\n(?:[Cc] +(--.*))?", file.read_text())
    words = shlex.split(" ".join(filter(None, found.groups())))
    return [file if word == file.name else word for word in words]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("norton_umat.f", ["temperature-ramp", "turning-strain", "nafems-4a"]),
        ("prony_umat.f90", []),
        ("norton_creep.f", ["load-step", "six-strains", "nafems-1a"]),
        ("norton_usercreep.F", ["reversal-strain", "temperature-step-strain"]),
    ],
)
def test_an_example_passes_by_its_own_command(cli, tmp_path, name, cases):
    need_program("gfortran")
    copy = tmp_path / "a folder" / name
    copy.parent.mkdir()
    shutil.copy(EXAMPLES / name, copy)
    chosen = [f"--case=norton-point/{case}" for case in cases]
    outcome = cli(*own_command(copy), *chosen, "--format", "json")
    jobs = outcome.json()["jobs"]
    assert [job for job in jobs if job["outcome"] != "pass"] == []
    assert (outcome.status, len(jobs) > 7 + len(cases) - 1) == (0, True)
    assert list(copy.parent.iterdir()) == [copy]


def test_a_compile_error_shows_the_compilers_lines(cli, tmp_path):
    need_program("gfortran")
    file = edited(tmp_path, UMAT.name, ("XN = 1D0\n", "XN = (1D0\n"))
    outcome = cli("validate", "umat", file, *NORTON)
    assert outcome.status == 2
    assert re.search(r"norton_umat.f:\d+:\d+:\s+\d+ \| +XN = \(1D0", outcome.stderr)
    assert "error: the routine does not compile" in outcome.stderr


@pytest.mark.slow
def test_another_name_is_asked_for(cli, tmp_path):
    need_program("gfortran")
    file = edited(tmp_path, UMAT.name, ("SUBROUTINE UMAT(", "SUBROUTINE MINE("))
    arguments = ("validate", "umat", file, *NORTON, "--case", "checks/finite")
    assert "no subroutine is called umat; --name" in cli(*arguments).stderr
    assert cli(*arguments, "--name", "mine").status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("umat", "absent.f", *NORTON), "cannot read absent.f: No such file or directory; check"),
        (("umat", EXAMPLES / "suite.toml", *NORTON), "is not named as Fortran source"),
        (("umat", UMAT, "--law=norton", "--props=E,nu,1e-14,5"), "the law needs B, m"),
        (("umat", UMAT, "--law=norton", "--props=E,nu,A,m"), "unknown parameter 'A' in props"),
        (("umat", UMAT, "--law=norton", "--props=E nu"), "separate the entries with commas"),
        (("umat", UMAT, "--law=norton", "--props=E,nu,B,abs(m)"), "is not a number"),
        (("umat", UMAT, "--law=none", "--props=E,nu"), "with no law, props are numbers"),
        (("umat", UMAT, *NORTON, "--set=nu=0.6"), "nu must be"),
        (("umat", UMAT, *NORTON, "--set=n=3"), "unknown parameter 'n'"),
        (("umat", UMAT, *NORTON, "--case=checks/tangnet"), "checks/tangent"),
        (("umat", UMAT, *NORTON, "--name=a(b)"), "is not the name of a subroutine"),
        (("umat", UMAT, *NORTON, "--command=no-such-compiler"), "Install gfortran"),
        (("creep", UMAT, *NORTON), "CREEP is passed no PROPS"),
        (("usercreep", UMAT, "--law=prony"), "cannot hold a Prony series"),
    ],
)
def test_bad_input_is_refused(cli, arguments, words):
    assert words in cli("validate", *arguments).refusal()


SUITE = """
[solver]
name = "mine"

[[routine]]
name = "steel"
kind = "umat"
files = ["norton_umat.f"]
law = "norton"
props = ["E", "nu", "B", 4.5]
set = { m = 4.5 }
cases = ["checks/tangent", "norton-point/tension"]
"""


@pytest.mark.slow
def test_a_suite_reports_a_routines_regression(cli, tmp_path):
    need_program("gfortran")
    (suite := tmp_path / "suite.toml").write_text(SUITE)
    edited(tmp_path, UMAT.name)
    assert cli("run", suite).status == 0
    edited(tmp_path, UMAT.name, ("XM = PROPS(4)", "XM = INT(PROPS(4))"))
    outcome = cli("run", suite, "--fail-on", "newly-failing")
    assert outcome.status == 1
    assert "steel: norton-point/tension" in outcome.stdout


def test_a_suites_mistakes_are_found_without_compiling(cli, tmp_path):
    assert cli("run", EXAMPLES / "suite.toml", "--check").status == 0
    edited(tmp_path, UMAT.name)
    (suite := tmp_path / "suite.toml").write_text(SUITE + "ntens = 3\n")
    assert "routine 1: ntens must be 4 or 6" in cli("run", suite, "--check").refusal()
    suite.write_text(SUITE.replace("law =", "laws ="))
    assert "unknown key 'laws'" in cli("run", suite, "--check").refusal()
