"""Times a failing `diff` of 50 rows, hints included, against a passing one, on every stored case.

A quick pass in forks of one process finds the wrong outputs that cost most, and those are then
timed as whole processes. Patterns such as `'norton-point/*'` narrow it.

    python benchmarks/failing_diff.py [PATTERN...]
"""

import os
import sys
import time
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from figures import Figure, hold
from timing import ORACLE, START_UP, cost, costs, python

from oracle.catalogue import judging, source
from oracle.catalogue.targets import resolve
from oracle.problems.reference import Reference
from oracle.readers.formats import formats

T = TypeVar("T")

LATTICE = "norton-lattice/cubic"
#: So many of the costliest are timed as processes.
TIMED = 6
#: These send the hints through all their searches: for a factor, a variant, a clock and a rate.
WRONG = ("lagging", "wavy")


def in_fork(work: Callable[[], T]) -> T:
    """No run may find another's imports or solutions."""
    with get_context("fork").Pool(1) as pool:
        return pool.apply(work)


def write(case: str, rows: int, folder: Path) -> None:
    target = resolve(case)
    problem, window = target.problem, target.case.window if target.case else ()
    reference = Reference(problem, target.parameters, target.variant, 7, single_run=True)
    if problem.axis and window:
        start, end = float(window[0]), float(window[-1])
        shares = np.linspace(0, 1, rows) ** 2
        axis, late = (np.minimum(start + s * (end - start) * shares, end) for s in (1, 0.7))
        found = [[reference.at(repr(x)) for x in points.tolist()] for points in (axis, late)]
        names = list(found[0][0])
        right, lagging = (np.array([[float(r[n].value) for n in names] for r in f]) for f in found)
        columns, names = [axis], [problem.axis.name, *names]
    else:
        scalars = {n: float(e.value) for n, e in reference.scalars().items()}
        columns, names = [], [name for name in scalars if np.isfinite(scalars[name])]
        right = np.array([[scalars[name] for name in names]])
        lagging = 0.7 * right
    wavy = right * (1 + 0.1 * np.sin(1 + 0.3 * np.arange(len(right))))[:, None]
    for name, values in zip(("right", *WRONG), (right, lagging, wavy), strict=True):
        table, header = np.column_stack([*columns, values]), ",".join(names)
        np.savetxt(folder / f"{name}.csv", table, delimiter=",", header=header, comments="")


def judging_seconds(case: str, file: Path) -> float:
    began = time.process_time()
    judging.diff(case, file)
    return time.process_time() - began


def main(patterns: list[str]) -> None:
    cases = [c.id for c in source.all_cases() if any(fnmatchcase(c.id, p) for p in patterns)]
    formats()
    imports = cost(python("import oracle.catalogue.judging, oracle.commands.diff")).seconds
    estimates = []
    with TemporaryDirectory() as name:
        folder = Path(name)

        def diffs(case: str, rows: int, wrong: str) -> dict[str, tuple[str, ...]]:
            in_fork(partial(write, case, rows, folder))
            files = {kind: str(folder / f"{kind}.csv") for kind in ("right", wrong)}
            return {f"{case}, {k}": (*ORACLE, "diff", case, file) for k, file in files.items()}

        for case in cases:
            in_fork(partial(write, case, 50, folder))
            right, *wrong = (
                imports + in_fork(partial(judging_seconds, case, folder / f"{kind}.csv"))
                for kind in ("right", *WRONG)
            )
            estimates.append((max(wrong) / right, case, WRONG[wrong.index(max(wrong))]))
            print(f"{case:<56}{right:7.2f} s {estimates[-1][0]:6.2f} ×", flush=True)
        ratios = []
        for _, case, kind in sorted(estimates)[-TIMED:]:
            passing, failing = costs(diffs(case, 50, kind), 5, (0, 1, 2)).values()
            ratios.append(failing.seconds / passing.seconds)
        commands = {START_UP: python(START_UP)} | diffs(LATTICE, 31, "lagging")
        baseline, _, lattice = costs(commands, 5, (0, 1)).values()
    worst = f"a failing `diff` of 50 rows, against a passing one: the worst of {len(cases)} cases"
    slow = "a failing `diff` of 31 rows of `norton-lattice`, against the start-up"
    hold(Figure(worst, [max(ratios)], 2), Figure(slow, [lattice.seconds / baseline.seconds], 2))


if __name__ == "__main__":
    main(sys.argv[1:] or ["*"])
