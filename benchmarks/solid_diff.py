"""Times a `diff` of 1,000 rows of a solid at new parameters against importing pandas and scipy.

The limit is four times that. Each output holds every quantity, rounded to seven digits. A field has
40 radii at 25 times.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from figures import Figure, hold
from mpmath import mpf
from timing import ORACLE, START_UP, costs, python

from oracle.catalogue.targets import resolve
from oracle.numerics.precision import Estimate

#: The problem, its settings, the last time, and the number of radii.
RUNS = (
    ("norton-cylinder", "pressure=170 outer_radius=190", 1000, 1),
    ("norton-cylinder", "m=4.6 k=-0.4 nu=0.27 B=1e-12 outer_radius=260 pressure=90", 300, 1),
    ("norton-cylinder", "m=7 B=1e-19 outer_radius=170 pressure=70", 200, 40),
    ("norton-sphere", "m=5.5 outer_radius=240 pressure=150", 10, 1),
    ("norton-sphere", "m=3.3 B=1e-10 outer_radius=400 pressure=120", 100, 40),
    ("norton-shaft", "m=4 B=1e-11 twist=1.5e-4", 100, 1),
    ("norton-shaft", "m=6.2 B=1e-16 k=-0.5", 100, 40),
)


def write_output(path: Path, problem: str, settings: str, end: float, radii: int) -> None:
    reference = resolve(problem, dict(pair.split("=") for pair in settings.split())).reference(9)

    def rows(solution):
        inner, outer = map(float, solution.extent())
        for r in np.linspace(inner, outer, radii) if radii > 1 else [None]:
            there = solution if r is None else solution.moved(mpf(r))
            for t in end * np.linspace(0, 1, 1000 // radii) ** 2:
                found = {
                    n: f"{float(Estimate.of(v).value):.7g}" for n, v in there.at(mpf(t)).items()
                }
                yield {"t": t, **({} if r is None else {"radius": r}), **found}

    table = pd.DataFrame(reference.ask(lambda solution: list(rows(solution))))
    table.sort_values("t", kind="stable").to_csv(path, index=False)


def main() -> None:
    commands = {START_UP: python(START_UP)}
    with tempfile.TemporaryDirectory() as folder:
        for index, (problem, settings, end, radii) in enumerate(RUNS):
            path = Path(folder, f"{index}.csv")
            write_output(path, problem, settings, end, radii)
            options = [f"--set={pair}" for pair in settings.split()]
            options += ["--map=r=radius"] * (radii > 1)
            name = f"{problem} {settings.split()[0]}, {'field' if radii > 1 else 'history'}"
            commands[name] = (*ORACLE, "diff", problem, str(path), *options)
        found = costs(commands, 5)
    baseline = found.pop(next(iter(found))).seconds
    what = "`diff` of 1,000 rows of a cylinder, sphere or shaft, against the start-up"
    hold(Figure(what, [cost.seconds / baseline for cost in found.values()], 4))


if __name__ == "__main__":
    main()
