"""Times a whole `diff` of 1,000 rows of a material point, at parameters that no case has.

The limit is twice the time of a process that imports pandas and scipy.integrate.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, START_UP, cost, costs, python

STEEL = "E=1.9e5 nu=0.29 B=2.1e-14 m=4.7 k=-0.35"
POLYMER = "E=2100 nu=0.37 g=0.2,0.3,0.15 k=0.1,0.05,0.2 tau=3,30,300"
LOADINGS = {
    "held stresses": ("norton-point", f"{STEEL} sigma_xx=110 sigma_xy=40"),
    "biaxial relaxation": ("norton-point", f"{STEEL} eps_xx=1.1e-3 eps_yy=4e-4"),
    "turning, strain hardening": (
        "norton-point",
        f"{STEEL} hardening=strain eps_xx=1.1e-3 eps_xy=300:8e-4",
    ),
    "Prony, ramp and hold": ("prony-point", f"{POLYMER} eps_xx=0:0,200:0.01 sigma_xy=3"),
}

# The output is the reference, rounded as a solver would print it.
WRITE = """
import sys, oracle
path, problem, *settings = sys.argv[1:]
times = [str(t + 0.5) for t in range(1000)]
rows = oracle.evaluate(problem, set=dict(s.split("=") for s in settings), at=times, digits=7).rows
names = [name for name in rows[0] if name == "t" or name.startswith(("stress", "strain"))]
with open(path, "w") as file:
    for cells in [names] + [[row[name] for name in names] for row in rows]:
        print(",".join(cells), file=file)
"""


def main() -> None:
    commands = {START_UP: python(START_UP)}
    with TemporaryDirectory() as folder:
        for number, (title, (problem, settings)) in enumerate(LOADINGS.items()):
            path = str(Path(folder, f"{number}.csv"))
            cost((*python(WRITE), path, problem, *settings.split()))
            options = (f"--set={setting}" for setting in settings.split())
            commands[title] = (*ORACLE, "diff", problem, path, *options)
        baseline, *ours = costs(commands, 7).values()
    what = "`diff` of 1,000 rows of a material point at new parameters, against the start-up"
    hold(Figure(what, [found.seconds / baseline.seconds for found in ours], 2))


if __name__ == "__main__":
    main()
