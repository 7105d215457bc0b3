"""Recording over HTTP. The expected values are those that were sent."""

import json
import shutil
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.server import BEARER, TOKEN, serving


def new_run(**changes):
    results = [
        {"job": "a", "target": "norton-creep", "verdict": "pass", "max_rel_error": 1e-5},
        {"job": "b", "target": "norton-beam", "verdict": "fail", "reasons": ["too stiff"]},
    ]
    name = str(uuid.uuid4())
    return {"uuid": name, "solver": name, "suite": "night", "results": results} | changes


def record(service, run, headers=BEARER):
    return service.post("/api/v1/runs", json=run, headers=headers)


def stored(service, run):
    return service.get("/api/v1/runs", params={"solver": run["solver"]}).json()


def test_a_recorded_run_is_listed_as_the_command_line_lists_it(service, served_file, cli):
    run = new_run(solver_version="2.20")
    answer = record(service, run)
    assert (answer.status_code, answer.json()["created"]) == (201, True)
    (row,) = stored(service, run)
    assert (row["id"], row["passed"], row["failed"]) == (answer.json()["id"], 1, 1)
    assert row in cli("list", "runs", "--db", served_file, "--format", "json").json()
    whole = service.get(f"/api/v1/runs/{row['id']}").json()
    assert whole["results"][1]["reasons"] == ["too stiff"]


def test_retries_record_once_even_when_they_race(service):
    run = new_run()
    with ThreadPoolExecutor(8) as threads:
        answers = list(threads.map(lambda _: record(service, run), range(8)))
    assert sorted(answer.status_code for answer in answers) == [200] * 7 + [201]
    assert {answer.json()["id"] for answer in answers} == {r["id"] for r in stored(service, run)}
    assert len(stored(service, run)) == 1


def test_another_run_under_a_known_uuid_is_not_dropped_in_silence(service):
    run = new_run()
    record(service, run)
    run["results"][0]["max_rel_error"] = 2e-5
    assert record(service, run).status_code == 409


@pytest.mark.parametrize(
    "header", [None, "Bearer", "Bearer wrong", f"Basic {TOKEN}", b"Bearer \xe9"]
)
def test_recording_needs_the_token(service, header):
    run = new_run()
    answer = record(service, run, {"Authorization": header} if header else {})
    assert (answer.status_code, answer.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert stored(service, run) == []


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"uuid": None}, "uuid"),
        ({"status": "running"}, "status"),
        ({"command": ["true"]}, "command"),
        ({"results": [{"job": "a", "target": "b", "verdict": "great"}]}, "results.0.verdict"),
        ({"results": [{"job": "a", "target": "b", "verdict": "pass"}] * 2}, "same job"),
    ],
)
def test_a_faulty_run_is_refused_whole(service, changes, named):
    run = new_run(**changes)
    answer = record(service, run)
    assert answer.status_code == 422
    assert named in answer.json()["detail"]
    assert stored(service, run) == []


def test_text_that_no_database_can_hold_is_spelt_out(service):
    body = json.dumps(new_run(solver="a\0b\ud800'); DROP TABLE runs; --"))
    headers = BEARER | {"Content-Type": "application/json"}
    run_id = service.post("/api/v1/runs", content=body, headers=headers).json()["id"]
    solver = service.get(f"/api/v1/runs/{run_id}").json()["solver"]
    assert solver == r"a\x00b\ud800'); DROP TABLE runs; --"


@pytest.mark.slow
def test_a_service_with_no_token_records_nothing(database_file, tmp_path):
    with serving(database_file, tmp_path, token="") as service:
        for headers in ({}, BEARER, {"Authorization": "Bearer"}):
            answer = record(service, new_run(), headers)
            assert answer.status_code == 403
            assert "CREEP_ORACLE_TOKEN" in answer.json()["detail"]
        assert service.get("/api/v1/runs").json() == []


@pytest.mark.slow
def test_a_read_only_database_is_served_and_its_path_is_not_told(built_catalogue, tmp_path):
    file = shutil.copyfile(built_catalogue, tmp_path / "frozen.sqlite")
    file.chmod(0o444)
    with serving(file, tmp_path) as service:
        assert service.get("/api/v1/problems").status_code == 200
        answer = record(service, new_run())
        assert answer.status_code == 503
        assert "frozen" not in answer.text
        assert "read-only" in service.log.read_text()


@pytest.mark.slow
def test_recording_on_postgresql(postgres_url, tmp_path):
    with serving(postgres_url, tmp_path) as service:
        test_retries_record_once_even_when_they_race(service)
        test_text_that_no_database_can_hold_is_spelt_out(service)
        for page in ("/api/v1/runs?solver=%00", "/api/v1/statements?search=%00"):
            assert service.get(page).status_code == 200
