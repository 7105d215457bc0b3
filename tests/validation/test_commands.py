"""`list solvers`, `deck` and `validate`, with shell scripts in place of a code."""

import json
import runpy
import signal
import tomllib
from functools import partial

import pytest

from oracle.catalogue.targets import resolve
from oracle.validation.decks import code_names
from tests.nightly.suites import ROOT, is_gone, started_cli, wait_until

CASE = "norton-relaxation/cubic"


@pytest.fixture
def program(tmp_path):
    def write(script):
        path = tmp_path / "my ccx"
        path.write_text(f'#!/bin/sh\n[ "$1" = -v ] && echo Version 9.9 && exit\n{script}\n')
        path.chmod(0o755)
        return path

    return write


def test_a_missing_code_is_listed_and_refused_with_how_to_install_it(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    rows = {row["name"]: row for row in cli("list", "solvers", "--format", "json").json()}
    assert (list(rows), rows["calculix"]["found"]) == (code_names(), False)
    ended = cli("validate", "calculix")
    assert (ended.status, ended.stderr.count("\n")) == (2, 1)
    assert rows["calculix"]["install"] in ended.stderr


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (["validate", "calculx"], "unknown solver 'calculx'"),
        (["validate", "calculix", "--command", "./nothing"], "no such program"),
        (["validate", "calculix", "--case", "norton-relax"], "unknown id"),
        (["deck", "calculix", CASE, "--set", "n=3", "-o", "d"], "unknown parameter 'n'"),
        (["deck", "calculix", CASE, "--set", "m=-3", "-o", "d"], "m must be"),
        (["deck", "calculix", "concrete-creep/ageing", "-o", "d"], "no ageing"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, monkeypatch, words, text):
    monkeypatch.chdir(tmp_path)
    ended = cli(*words)
    assert (ended.status, text in ended.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_deck_replaces_its_own_files_but_not_the_users(cli, tmp_path):
    def deck(m, *more):
        return cli(
            "deck", "calculix", "norton-relaxation", "--set", f"m={m}", "-o", tmp_path, *more
        )

    assert (deck(2).status, deck(3.1).status) == (0, 0)
    (job,) = tomllib.loads((tmp_path / "suite.toml").read_text())["job"]
    assert (job["case"], job["set"]) == ("norton-relaxation", {"m": "3.1"})
    assert cli("run", tmp_path / "suite.toml", "--check").status == 0
    mine = tmp_path / "norton-relaxation/step-0.5.inp"
    mine.write_text("mine")
    assert (deck(2).status, mine.read_text()) == (2, "mine")
    assert "3.1" in (tmp_path / "suite.toml").read_text()
    assert (deck(2, "--force").status, mine.read_text() != "mine") == (0, True)


@pytest.mark.parametrize(
    ("script", "text"),
    [
        ("echo out of memory; kill -SEGV $$", "SIGSEGV"),
        ("echo out of memory; sleep 60", "timed out after 1 s"),
        ("echo out of memory; : >$1.dat", "the file is empty"),
        ("echo out of memory", "is missing"),
    ],
)
def test_a_broken_solver_is_an_error_with_its_log(cli, database_file, program, script, text):
    chosen = ("--case", CASE, "--case", "concrete-creep/ageing", "--timeout", 1)
    ended = cli("validate", "calculix", "--command", program(script), *chosen, "--format", "json")
    found = ended.json()
    broken, unsupported = found["jobs"]
    assert (ended.status, found["verdict"], found["solver_version"]) == (1, "fail", "9.9")
    assert (broken["outcome"], broken["log"]) == ("error", "out of memory")
    assert text in broken["reason"]
    assert (unsupported["outcome"], "ageing" in unsupported["reason"]) == ("unsupported", True)


def test_with_nothing_to_run_the_status_is_2(cli, program):
    cases = ("--case", "norton-point/primary-strain", "--case", "norton-beam/cubic-steady")
    ended = cli("validate", "--command", program("exit 1"), "calculix", *cases)
    assert ended.status == 2
    assert "no strain hardening (1); it is a paper's approximation (1)" in ended.stdout


def test_a_slow_case_runs_only_by_name(cli, tmp_path):
    def jobs(*words):
        assert cli("deck", "calculix", *words, "-o", tmp_path).status == 0
        return [job["name"] for job in tomllib.loads((tmp_path / "suite.toml").read_text())["job"]]

    slow = "norton-creep/nafems-secondary"
    assert [slow in jobs(*w) for w in (["norton-creep"], ["norton-creep", "--all"], [slow])] == [
        0,
        1,
        1,
    ]


@pytest.mark.slow
def test_ctrl_c_leaves_no_process_and_keeps_the_finished_job(cli, database_file, program, tmp_path):
    pid = tmp_path / "pid"
    stuck = program(f"grep -q cubic $1.inp && exit 7; sleep 600 & echo $! >{pid}; wait")
    cases = ("--case", CASE, "--case", "norton-relaxation/maxwell")
    # A shell that runs these tests in the background has them ignore SIGINT.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with started_cli(
        "validate", "calculix", "--command", stuck, *cases, "-j1", preexec_fn=heed
    ) as run:
        child = int(wait_until(lambda: pid.exists() and pid.read_text()))
        run.send_signal(signal.SIGINT)
        assert "INTERRUPTED  calculix 9.9: 1 error, 1 not run" in run.communicate(timeout=60)[0]
    wait_until(lambda: is_gone(child), 20)
    (recorded,) = cli("list", "runs", "--format", "json").json()
    assert (recorded["status"], recorded["failed"]) == ("interrupted", 1)


def test_the_scoreboard_shows_its_recorded_runs():
    script = runpy.run_path(ROOT / "docs/scoreboard.py")
    data = json.loads(script["DATA"].read_text())
    assert script["page"](data) == script["PAGE"].read_text(), "run python docs/scoreboard.py"


def test_a_load_at_its_default_value_reaches_the_suite(cli, tmp_path):
    default = resolve("norton-point").parameters["sigma_xx"]
    loads = ("--set", f"sigma_xx={default}", "--set", "eps_yy=0", "--set", "B=1e-17")
    assert cli("deck", "calculix", "norton-point", *loads, "-o", tmp_path).status == 0
    (job,) = tomllib.loads((tmp_path / "suite.toml").read_text())["job"]
    assert resolve("norton-point", job["set"]).parameters["sigma_xx"] == default


def test_a_refusal_points_to_the_help_of_its_own_solver(cli):
    assert cli("validate", "umat").refusal().endswith("see `creep-oracle validate umat --help`")
