"""Times whole processes in turns, so that a change of load hits all of them alike."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ORACLE = (sys.executable, str(Path(__file__).parents[1] / "cli.py"))
#: A process that only starts a scientific script is the baseline of several benchmarks.
START_UP = "import pandas, scipy.integrate"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def python(code: str) -> tuple[str, ...]:
    return sys.executable, "-c", code


def cost(command: Sequence[str], statuses: Sequence[int] = (0,)) -> Cost:
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in statuses:
        sys.exit(f"this failed: {' '.join(command)}")
    return Cost(time.perf_counter() - began, usage.ru_maxrss / 1024)


def costs(
    commands: Mapping[str, Sequence[str]], rounds: int, statuses: Sequence[int] = (0,)
) -> dict[str, Cost]:
    """Give each command's median cost, and print it as a ratio to the first's."""
    found = [
        {name: cost(command, statuses) for name, command in commands.items()} for _ in range(rounds)
    ]
    medians = {
        name: Cost(*map(statistics.median, zip(*(one[name] for one in found), strict=True)))
        for name in commands
    }
    baseline = next(iter(medians.values()))
    for name, (seconds, megabytes) in medians.items():
        print(
            f"{name:<44}{seconds:7.2f} s {seconds / baseline.seconds:6.2f} ×"
            f"{megabytes:8.0f} MB {megabytes / baseline.megabytes:5.2f} ×"
        )
    return medians
