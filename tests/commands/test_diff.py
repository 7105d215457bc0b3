import csv
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.compare.outputs import NORTON, relaxation, sets, write_csv

T = np.linspace(0, 6, 7)
DIFF = ("diff", "norton-relaxation", *sets(NORTON))


@pytest.fixture
def wrong(tmp_path):
    return write_csv(tmp_path / "$a_b$.csv", Time=T, S11=-relaxation(T))


def test_the_table_says_what_was_matched_and_what_is_wrong(cli, wrong):
    done = cli(*DIFF, wrong, "--until=5")
    text = " ".join(done.stdout.split())
    assert (done.status, text[:4]) == (1, "FAIL")
    for part in ("column S11", "column Time", "t = 0 to 5", "1 after --until", "--scale stress=-1"):
        assert part in text


def test_the_json_has_the_promised_keys(cli, wrong):
    found = cli(*DIFF, wrong, "--format=json").json()
    assert {"verdict", "quantities", "hints", "warnings"} <= found.keys()
    keys = {"name", "points", "failed", "max_abs_error", "max_rel_error", "correct_digits"}
    assert keys <= found["quantities"][0].keys()
    assert found["hints"][0].keys() == {"kind", "message"}


def test_csv_keeps_notes_off_standard_output(cli, wrong):
    done = cli(*DIFF, wrong, "--format=csv")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert (row["verdict"], row["failed"], round(float(row["max_rel_error"]), 9)) == (
        "fail",
        "7",
        2,
    )
    assert "--scale stress=-1" in done.stderr


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_plot(cli, wrong, tmp_path, name, start):
    assert cli(*DIFF, wrong, "--plot", tmp_path / name).status == 1
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_plot_that_cannot_be_written(cli, wrong):
    assert "a.png" in cli(*DIFF, wrong, "--plot", wrong / "a.png").refusal()


def test_record(cli, wrong):
    assert "--solver" in cli(*DIFF, wrong, "--record").refusal()
    assert cli(*DIFF, wrong, "--record", "--solver=mine", "--solver-version=1.2").status == 1
    (run,) = cli("list", "runs", "--format=json").json()
    assert {"mine", "1.2"} <= set(run.values())


def test_standard_input(wrong):
    command = [
        sys.executable,
        Path(__file__).parents[2] / "cli.py",
        *DIFF,
        "-",
        "--scale=stress=-1",
    ]
    done = subprocess.run(command, input=wrong.read_bytes(), capture_output=True)
    assert (done.returncode, done.stdout[:4]) == (0, b"PASS")
