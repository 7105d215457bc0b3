"""A suite on a Dask scheduler with two worker processes, all on loopback."""

import os
import signal
from contextlib import ExitStack

import pytest

from tests.history.sample_runs import whole_history
from tests.nightly.suites import (
    built_suite,
    jobs_of,
    outcomes_of,
    started,
    started_cli,
    told,
    toy,
    wait_until,
    write_suite,
)
from tests.outside import need_package, need_program
from tests.validation.routines.trying import EXAMPLES

pytestmark = pytest.mark.slow

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(tmp_path_factory):
    """Give the scheduler's address, and the workers' pids."""
    need_package("distributed")
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    options = (*_LOOPBACK, "--scheduler-file", folder / "scheduler.json")
    with ExitStack() as stack:

        def start(role, *more):
            command = ("-m", f"distributed.cli.dask_{role}", *options, *more)
            return stack.enter_context(started(*command, cwd=folder))

        start("scheduler", "--port", 0)
        workers = [start("worker", "--nthreads", 1, "--no-nanny") for _ in range(2)]
        with Client(scheduler_file=str(folder / "scheduler.json"), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, {worker.pid for worker in workers}


def test_the_verdicts_are_those_of_a_local_run(night, cluster, tmp_path):
    (tmp_path / "deck").write_text("bias=0.02")
    jobs = (
        toy("right", "bias=2e-4"),
        toy("wrong", "deck=deck") | {"inputs": [*toy()["inputs"], "deck"]},
        toy("crash", "exit=3"),
        toy("slow", "wait=never", timeout=1),
        toy("study", "step={step}", steps=[0.04, 0.02, 0.01], expect_order=1),
        toy("limit", "step={step}", steps=[0.04, 0.02, 0.01], judge="limit", at=[0.4, 2, 4]),
    )
    local, remote = night(*jobs), night(*jobs, options=["--scheduler", cluster[0]])
    assert list(outcomes_of(remote).values()) == ["pass", "fail", "error", "error", "pass", "pass"]
    for name, job in jobs_of(local).items():
        for key in ("verdict", "curves", "output_sha256", "reference_sha256", "log"):
            assert jobs_of(remote)[name]["result"][key] == job["result"][key]


def test_a_build_runs_on_a_worker_and_reaches_each_job(cli, cluster, tmp_path):
    ended = cli("run", built_suite(tmp_path), "--scheduler", cluster[0], "--format", "json")
    assert outcomes_of(ended.json()) == {"a": "fail", "b": "fail"}
    ((_, parent, _),) = told(tmp_path / "told")
    assert parent in cluster[1]
    # A routine's build has inputs that are in memory, and in no file.
    need_program("gfortran")
    routine = (EXAMPLES / "norton_umat.f", "--law=norton", "--props=E,nu,B,m")
    cases = ("--case=checks/interface", "--case=norton-point/shear")
    ended = cli("validate", "umat", *routine, *cases, "--scheduler", cluster[0])
    assert ended.status == 0, ended


def test_each_job_is_recorded_once_when_a_worker_is_killed(cluster, tmp_path, database_file):
    address, workers = cluster
    log, gate = tmp_path / "told", tmp_path / "gate"
    names = [str(number) for number in range(6)]
    suite = write_suite(tmp_path, *(toy(n, f"tell={log}", f"wait={gate}") for n in names))
    with started_cli("run", suite, "--scheduler", address) as run:
        wait_until(lambda: len(told(log)) == 2)
        assert {parent for _, parent, _ in told(log)} == workers
        # The inputs came with the jobs, so the suite's folder is not where they run.
        assert not any(folder.is_relative_to(tmp_path) for *_, folder in told(log))
        os.kill(min(workers), signal.SIGKILL)
        gate.touch()
        assert run.wait(180) == 0
    (recorded,) = whole_history(database_file).values()
    assert [(result.job, result.verdict) for result in recorded.results] == [
        (name, "pass") for name in names
    ]
    assert len(told(log)) == len(names) + 1
