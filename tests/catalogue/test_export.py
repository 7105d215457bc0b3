import csv
import json
import sqlite3
from contextlib import closing

import pytest
from mpmath import mp, mpf

import oracle
from oracle.catalogue import source

CASE = "norton-relaxation/cubic"


def stress(t):
    """The solution of ds/dt = -E B s³ with that case's parameters."""
    return 100 / mp.sqrt(1 + 2 * mpf(t))


def assert_certified(values, digits):
    with mp.workdps(70):
        for value in values:
            assert value["digits"] == digits
            assert len(value["value"].replace(".", "")) == digits
            assert abs(mpf(value["value"]) / stress(value["at"]) - 1) < mpf(10) ** (1 - digits)


def stresses(outcome):
    (case,) = outcome.json()
    return [value for value in case["values"] if value["name"] == "stress"]


def test_stored_values_keep_all_their_digits_and_gain_none(cli):
    for digits in ([], ["--digits", "80"]):
        values = stresses(cli("export", CASE, "--format", "json", *digits))
        assert [value["at"] for value in values] == ["0", "0.1", "0.4", "1", "2", "3", "4"]
        assert_certified(values, 50)


def test_a_dense_curve_is_right_at_the_times_as_printed(cli):
    values = stresses(cli("export", CASE, "--points", "4", "--digits", "30", "--format", "json"))
    times = ["0", "0.1", "0.4", "1", "1.33333333333", "2", "2.66666666667", "3", "4"]
    assert [value["at"] for value in values] == times
    assert_certified(values, 30)


def test_the_three_formats_hold_every_stored_value(cli, tmp_path):
    query = "SELECT case_id, name, coalesce(at, '') AS at, value, digits FROM reference_values"
    stored = set(oracle.sql(query).itertuples(index=False, name=None))
    for suffix in ("csv", "json", "sqlite"):
        assert cli("export", "-o", tmp_path / f"all.{suffix}").status == 0
    rows = csv.DictReader((tmp_path / "all.csv").read_text().splitlines())
    keys = ("case", "name", "at", "value")
    assert {(*map(row.get, keys), int(row["digits"])) for row in rows if row["digits"]} == stored
    assert stored == {
        (case["id"], value["name"], value["at"] or "", value["value"], value["digits"])
        for case in json.loads((tmp_path / "all.json").read_text())
        for value in case["values"]
    }
    with closing(sqlite3.connect(tmp_path / "all.sqlite")) as connection:
        assert set(connection.execute(query)) == stored
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
        numbers = connection.execute("SELECT value, number FROM reference_values").fetchall()
        assert all(float(text) == number for text, number in numbers)


def test_an_exported_curve_passes_its_own_case():
    rows = oracle.export("concrete-relaxation/ramp", points=9).query("name == 'stress'")
    curve = {"t": rows["at"].astype(float), "stress": rows["value"].astype(float)}
    finite = {name: column[curve["t"] < float("inf")] for name, column in curve.items()}
    assert len(finite["t"]) >= 9
    assert oracle.diff("concrete-relaxation/ramp", finite, rtol="1e-13")


def test_a_fraction_is_written_as_a_decimal():
    rows = oracle.export("frame-member/opensees-beam").query("name == 'J'")
    assert float(rows["value"].item()) == 125 / 12


def test_ids_may_be_papers_problems_statements_or_cases():
    def exported(*ids):
        return set(oracle.export(*ids)["case"])

    of_problem = {case.id for case in source.problem_text("abel-column").cases}
    assert exported("abel-column", CASE, CASE) == of_problem | {CASE}
    assert exported("vorobyev/2.16") == {"vorobyev/2.16/parabola", "vorobyev/2.16/sine"}
    assert exported("huang") == set(oracle.list_cases(paper="huang")["id"])


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["norton-relaxation/cubik"], CASE),
        ([CASE, "--points", "1"], "points must be"),
        ([CASE, "--digits", "0"], "digits must be"),
        (["--format", "sqlite"], "give --output"),
        (["-o", "all.txt"], "shows no format"),
        (["-o", "all.csv", "--format", "table"], "not as table"),
        (["-o", "nowhere/all.csv"], "no folder nowhere"),
        (["-o", ".", "--format", "csv", "--force"], "not a plain file"),
    ],
)
def test_bad_usage_writes_nothing(cli, tmp_path, monkeypatch, arguments, fault):
    monkeypatch.chdir(tmp_path)
    assert fault in cli("export", *arguments).refusal()
    assert list(tmp_path.iterdir()) == []


def test_a_file_is_replaced_only_when_asked(cli, tmp_path):
    path = tmp_path / "cubic.csv"
    path.write_text("mine")
    assert "--force" in cli("export", CASE, "-o", path).refusal()
    assert path.read_text() == "mine"
    oracle.export(CASE, file=path, force=True)
    assert path.read_text() == cli("export", CASE).stdout


def test_a_run_history_is_never_replaced(cli, database_file):
    before = database_file.read_bytes()
    assert "run history" in cli("export", CASE, "-o", database_file, "--force").refusal()
    assert database_file.read_bytes() == before
