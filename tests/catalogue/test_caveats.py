"""An approximation says so wherever it is shown or used."""

import csv
import re
import sqlite3
from contextlib import closing

import pytest

import oracle
from oracle.catalogue import source
from oracle.catalogue.caveats import caveat_of
from oracle.catalogue.targets import resolve
from oracle.history.recording import result_record
from oracle.problems.registry import load_problem

ROW = "bekirova/table-2"
# With phi = 2 and omega = 0.1, the audit's force method puts row 2's M_B 17.7 % too high.
SAID = ("paper's approximation", "17.7 %", "A right solver may fail", "frame-member")


def says_it(text):
    words = " ".join(text.split())
    return all(part in words for part in SAID)


def test_every_approximation_has_a_measured_caveat_and_nothing_else_has():
    for statement in source.all_statements():
        if statement.status == "approximate":
            assert "off by up to" in caveat_of(statement), statement.id
        elif statement.status != "corrected":
            assert caveat_of(statement) is None, statement.id
    for name in source.problem_ids():
        first, *others = load_problem(name).variants
        assert resolve(name, variant=first.name).caveat is None
        for variant in others:
            assert "off by up to" in resolve(name, variant=variant.name).caveat, variant.name


def test_a_variant_is_off_by_the_most_that_its_own_surveys_found():
    surveys = oracle.sql("SELECT error FROM approximation_errors WHERE variant = 'two-mode'")
    worst = surveys.error.astype(float).abs().max()
    caveat = resolve("norton-column", variant="two-mode").caveat
    assert f"{100 * worst:.3g} % where it was measured (tau_cr at " in caveat


@pytest.mark.parametrize("target", [ROW, f"{ROW}/example"])
def test_show_and_eval_never_call_it_exact(cli, target):
    for words in (["show"], ["eval"], ["eval", "--variant=exact"]):
        text = cli(*words, target).stdout
        assert says_it(text)
        assert ", exact" not in text
        assert says_it(cli(*words, target, "--format=json").json()["caveat"])
    assert says_it(cli("eval", target, "--format=csv").stderr)
    assert "corrected, approximate" in cli("show", target).stdout


def test_listings_mark_it(cli):
    assert "corrected, approximate" in cli("list", "statements", "--search", ROW).stdout
    lines = cli("list", "cases", "--paper=bekirova").stdout.splitlines()
    variants = {line.split()[0]: line.split()[1] for line in lines if line.startswith("bekirova/")}
    assert variants[f"{ROW}/example"] == "approximation"
    assert variants["bekirova/table-3/example"] == "exact"


def test_a_failing_verdict_leads_with_it_and_its_record_keeps_it(cli, tmp_path):
    path = tmp_path / "forces.csv"
    path.write_text(f"M_B\n{float(oracle.evaluate(ROW).scalars['M_B']) / 1.177}\n")
    heading, caveat, *rest = cli("diff", ROW, str(path)).stdout.split("\n\n")
    assert heading.startswith("FAIL")
    assert "(approximation)" in heading
    assert says_it(caveat)
    assert not says_it(" ".join(rest))
    record = result_record(oracle.diff(ROW, path), "job")
    assert says_it(record.warnings[0])
    # The history compares this name from run to run.
    assert record.variant == "exact"


def test_a_frame_and_a_plot_have_it(tmp_path):
    frame = oracle.evaluate(ROW).to_frame()
    assert says_it(frame.attrs["caveat"])
    oracle.plot(oracle.diff(ROW, frame), tmp_path / "plot.svg")
    assert says_it(" ".join(re.findall("<!-- (.*) -->", (tmp_path / "plot.svg").read_text())))


def test_a_convergence_study_has_it():
    target = "bekirova/7/example"
    times = resolve(target).case.at
    frame = oracle.evaluate(target, at=[at for at in times if at != "inf"]).to_frame()
    runs = [frame.assign(M_A=frame.M_A * (1 + step)) for step in (0.04, 0.02, 0.01)]
    study = oracle.converge(target, runs, steps=[4, 2, 1])
    assert study.caveat == study.warnings[0] == resolve(target).caveat is not None


def test_every_export_has_it(cli, tmp_path):
    ids = (ROW, "bekirova/table-3")
    rows = csv.DictReader(cli("export", *ids).stdout.splitlines())
    (row,) = (row for row in rows if row["role"] == "caveat")
    assert says_it(row["value"])
    expected = [row["value"], None]
    assert [case["caveat"] for case in cli("export", *ids, "--format=json").json()] == expected
    oracle.export(*ids, file=tmp_path / "cases.sqlite")
    with closing(sqlite3.connect(tmp_path / "cases.sqlite")) as connection:
        assert [text for (text,) in connection.execute("SELECT caveat FROM cases")] == expected
