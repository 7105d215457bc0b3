"""Holds 50 clients on a loopback service for 30 seconds, reading, judging and recording.

The exit status is 1 on any error or lost run. One client alone is the baseline.

    python benchmarks/service_load.py [DATABASE_URL]
"""

import itertools
import os
import secrets
import signal
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from uuid import uuid4

import httpx
from figures import Figure, hold
from timing import ORACLE

import oracle
from oracle.history.recording import result_record

CASE = "norton-relaxation/cubic"
OUTPUT = Path(__file__).parents[1] / "examples/calculix/relaxation.dat"
TOKEN = secrets.token_hex()
READS = (
    *("/api/v1/problems", "/api/v1/statements?search=creep", f"/api/v1/cases/{CASE}"),
    *("/api/v1/runs?last=20", "/statements?status=corrected", f"/api/v1/eval?id={CASE}&at=1,2"),
)
RESULT = result_record(oracle.diff(CASE, OUTPUT, rtol="0.01"), "job").model_dump(mode="json")


class Tally(NamedTuple):
    seconds: list[float]
    errors: list[str]
    recorded: list[int]


def visit(url: str, solver: str, until: float, tally: Tally) -> None:
    headers = {"Authorization": f"Bearer {TOKEN}"}
    with httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False) as client:

        def send(step: str) -> None:
            if step == "record":
                run = {"uuid": str(uuid4()), "solver": solver, "results": [RESULT]}
                answer = client.post("/api/v1/runs", json=run).raise_for_status()
                tally.recorded.append(answer.json()["id"])
            elif step == "diff":
                form, files = {"id": CASE, "rtol": "0.01"}, {"file": OUTPUT.read_bytes()}
                client.post("/api/v1/diff", data=form, files=files).raise_for_status()
            else:
                client.get(step).raise_for_status()

        for step in itertools.cycle(("record", *READS[:3], "record", *READS[3:], "diff")):
            if (began := time.monotonic()) > until:
                return
            try:
                send(step)
            except httpx.HTTPError as error:
                tally.errors.append(f"{step}: {error!r}")
            tally.seconds.append(time.monotonic() - began)


def load(url: str, clients: int, seconds: float) -> float:
    """Give the requests answered in a second."""
    solver, tally, began = uuid4().hex, Tally([], [], []), time.monotonic()
    with ThreadPoolExecutor(clients) as threads:
        list(threads.map(lambda _: visit(url, solver, began + seconds, tally), range(clients)))
    rate = len(tally.seconds) / (time.monotonic() - began)
    rows = httpx.get(f"{url}/api/v1/runs?solver={solver}", timeout=60, trust_env=False).json()
    whole = [row["id"] for row in rows if row["passed"] == 1]
    median, slow = (statistics.quantiles(tally.seconds, n=100)[n] * 1000 for n in (49, 98))
    print(
        f"{clients:2} clients, {seconds} s: {rate:.0f} requests/s, median {median:.0f} ms, "
        f"99 % within {slow:.0f} ms, {len(tally.errors)} errors, "
        f"{len(tally.recorded)} runs sent and {len(whole)} stored"
    )
    if tally.errors or whole != sorted(tally.recorded):
        sys.exit("\n".join(tally.errors[:5]) or "a run is lost, or stored twice")
    return rate


def main() -> None:
    with TemporaryDirectory() as folder:
        database = sys.argv[1] if sys.argv[1:] else f"{folder}/team.sqlite"
        command = (*ORACLE, "serve", "--port", "0", "--db", database)
        environment = os.environ | {"CREEP_ORACLE_TOKEN": TOKEN}
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as serve:
            try:
                announcement = next(line for line in serve.stderr or () if "serving on" in line)
                url = announcement.partition("serving on")[2].split()[0]
                alone = load(url, 1, 10)
                gain = load(url, 50, 30) / alone
            finally:
                serve.send_signal(signal.SIGINT)
    what = "requests answered to 50 clients for 30 s, with no error or lost run, against one client"
    hold(Figure(what, [gain]))


if __name__ == "__main__":
    main()
