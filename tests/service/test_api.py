"""The API answers as the command line does, within its stated limits."""

import csv
import gzip
import html
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.outside import need_package
from tests.service.server import RUNS, TOKEN, serving

OUTPUT = RUNS / "calculix/relaxation_dt0.1.dat"
CASE = "norton-relaxation/cubic"
#: Many minutes of work.
HEAVY = {"id": "concrete-lattice/ageing", "digits": 1000, "at": [f"{n}e3" for n in range(1, 999)]}


def upload(service, content, name="out.dat", **fields):
    return service.post(
        "/api/v1/diff", data={"id": CASE, **fields}, files={"file": (name, content)}
    )


@pytest.mark.parametrize(
    ("address", "command"),
    [
        ("problems", "list problems"),
        ("cases?paper=huang", "list cases --paper huang"),
        (
            "statements?status=corrected&search=kappa",
            "list statements --status corrected --search kappa",
        ),
        ("problems/norton-column", "show norton-column"),
        (f"cases/{CASE}", f"show {CASE}"),
        ("statements/huang/19", "show huang/19"),
        (
            "eval?id=norton-relaxation&set=m=4.5&at=0,2",
            "eval norton-relaxation --set m=4.5 --at 0,2",
        ),
    ],
)
def test_the_json_is_the_command_lines(service, cli, address, command):
    expected = cli(*command.split(), "--format", "json").json()
    assert expected
    assert service.get(f"/api/v1/{address}").json() == expected


def test_eval_takes_json(service):
    asked = {"id": CASE, "set": {"B": "1e-9"}, "at": ["2"], "digits": 20}
    (row,) = service.post("/api/v1/eval", json=asked).json()["rows"]
    # 100/√(1 + 4t)
    assert row["stress"] == "33.333333333333333333"


@pytest.mark.parametrize(("rtol", "verdict"), [("0.03", "pass"), ("0.02", "fail")])
def test_diff_judges_an_upload(service, cli, rtol, verdict):
    """Backward Euler at this step is 2.60 % off."""
    found = upload(service, OUTPUT.read_bytes(), rtol=rtol).json()
    expected = cli("diff", CASE, OUTPUT, "--rtol", rtol, "--format", "json").json()
    assert found == expected | {"file": "out.dat", "verdict": verdict}


def test_a_path_in_a_request_is_never_opened(service):
    named = service.post("/api/v1/diff", data={"id": CASE, "file": str(OUTPUT), "rtol": "0.03"})
    assert named.status_code == 422
    answer = upload(service, b"", name=str(OUTPUT), rtol="0.03")
    assert (answer.status_code, "empty" in answer.json()["detail"]) == (422, True)


@pytest.mark.parametrize(
    ("asked", "status", "named"),
    [
        ({"id": "norton-relaxaton"}, 404, "norton-relaxation"),
        ({"set": {"m": "0.5"}}, 422, "m"),
        ({"digits": 1001}, 422, "1000"),
        ({"at": ["1"] * 1001}, 422, "1000"),
        ({"at": [",".join("1" * 1001)]}, 422, "1000"),
        ({"varient": "exact"}, 422, "varient"),
        ({"set": {"m": "1" * 300_000}}, 413, "limit"),
    ],
)
def test_a_refusal_names_its_cause(service, asked, status, named):
    answer = service.post("/api/v1/eval", json={"id": CASE} | asked)
    assert answer.status_code == status
    assert named in answer.json()["detail"]


def test_an_upload_is_limited_packed_and_unpacked(service):
    rows = b"0,100\n" * 2**21
    assert upload(service, rows[: 3 * 2**20]).status_code == 413
    answer = upload(service, gzip.compress(rows))
    assert (answer.status_code, "limit" in answer.json()["detail"]) == (422, True)


@pytest.mark.slow
def test_heavy_requests_are_stopped_and_stall_no_other(database_file, tmp_path):
    with (
        serving(database_file, tmp_path, "--time-limit", "12", "--workers", "1") as service,
        ThreadPoolExecutor() as threads,
    ):
        heavy = threads.submit(service.post, "/api/v1/eval", json=HEAVY)
        for _ in range(5):
            assert service.get("/api/v1/problems").status_code == 200
            assert service.post("/api/v1/eval", json={"id": CASE}).status_code == 200
        assert not heavy.done()
        assert heavy.result().status_code == 422
        assert "12 seconds" in heavy.result().json()["detail"]


@pytest.mark.slow
def test_schemathesis_finds_no_server_error(database_file, tmp_path):
    need_package("schemathesis")
    checks = "not_a_server_error,content_type_conformance,response_schema_conformance"
    with serving(database_file, tmp_path, "--time-limit", "5") as service:
        command = [
            *(sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()"),
            *("run", str(service.base_url.join("/openapi.json")), "--checks", checks),
            *("--seed", "1", "--max-examples", "20", "--phases", "examples,coverage,fuzzing"),
            *("--header", f"Authorization: Bearer {TOKEN}", "--no-color"),
            *("--suppress-health-check", "filter_too_much,too_slow"),
        ]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert "Traceback" not in service.log.read_text()


def test_a_csv_of_an_approximation_says_so_and_stays_numeric_for_programs(service):
    caveat = service.get("/api/v1/eval?id=bekirova/table-2").json()["caveat"]
    plain = service.get("/api/v1/eval?id=bekirova/table-2&format=csv")
    assert (plain.headers["caveat"], "caveat" in plain.text) == (caveat, False)
    page = service.get("/statements/bekirova/table-2?wait=1").text
    link = html.unescape(re.search(r'href="(/csv/[^"]*)"', page)[1])
    assert next(csv.DictReader(service.get(link).text.splitlines()))["caveat"] == caveat
