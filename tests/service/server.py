"""Starts `creep-oracle serve` as a user would, on a free port of loopback."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import httpx

ROOT = Path(__file__).parents[2]
RUNS = ROOT / "tests/data/runs"
TOKEN = "open-sesame"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
_ANNOUNCEMENT = "serving on "


@contextmanager
def serving(db, folder, *options, token=TOKEN):
    """Give a client of a new server. Its `log` is a file, and its `pid` the server's."""
    log = folder / "serve.log"
    command = [sys.executable, ROOT / "cli.py", "serve", "--port", "0", "--db", db, *options]
    environment = os.environ | {"CREEP_ORACLE_TOKEN": token, "PYTHONPATH": str(ROOT)}
    with log.open("w") as errors:
        process = subprocess.Popen(command, stderr=errors, env=environment, cwd=folder)
    try:
        while "\n" not in log.read_text().partition(_ANNOUNCEMENT)[2]:
            assert process.poll() is None, log.read_text()
            time.sleep(0.05)
        url = log.read_text().partition(_ANNOUNCEMENT)[2].split()[0]
        with httpx.Client(base_url=url, timeout=180, trust_env=False) as client:
            client.log, client.pid = log, process.pid
            yield client
    finally:
        process.send_signal(signal.SIGINT)
        try:
            process.wait(60)
        finally:
            process.kill()
