"""Times a whole `diff` of a long CSV against a process that only reads it with pandas.

The limits are its time and twice its memory, and 12 times as long for ten times the rows.
fieldcompare and numdiff are given the reference as a second file, on the same time grid.
"""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, costs, python

SETTINGS = {"E0": 2.3e5, "C0": 7.7e-6, "A1": 5.1e-5, "gamma": 0.031, "beta": 0.007, "t1": 21}

# In a process of its own: a child's peak memory would count the parent's.
WRITE = f"""
import sys, numpy, pyarrow, pyarrow.csv, scipy.integrate
E0, C0, A1, gamma, beta, t1 = {list(SETTINGS.values())}
def slopes(t, y):
    return y[1], -gamma * y[1] * (1 + E0 * (C0 + A1 / t) * (1 + 2 * beta * y[0]))
first = E0 * 5e-4
start = first, -gamma * E0 * (C0 + A1 / t1) * (first + beta * first**2)
t = numpy.linspace(t1, 400, int(sys.argv[2]))
stress = scipy.integrate.odeint(slopes, start, t, tfirst=True, rtol=1e-10, atol=1e-12)[:, 0]
table = pyarrow.table([t, stress * (1 + float(sys.argv[3]))], ["t", "stress"])
with open(sys.argv[1], "wb") as file:
    file.write(b"t,stress\\n")
    pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False))
"""


def written(path: Path, rows: int, error: float) -> str:
    """Solve Arutyunyan's equation 2.16 with scipy, as a user's solver might."""
    cost((*python(WRITE), str(path), str(rows), str(error)))
    return str(path)


def diff(file: str) -> tuple[str, ...]:
    options = [f"--set={name}={value}" for name, value in SETTINGS.items()]
    return *ORACLE, "diff", "concrete-relaxation", file, *options


def rival(name: str) -> str:
    found = shutil.which(name, path=Path(sys.executable).parent) or shutil.which(name)
    return found or sys.exit(f"{name} is not installed; see docs/benchmarks.md")


def main() -> None:
    fieldcompare, numdiff = rival("fieldcompare"), rival("numdiff")
    with TemporaryDirectory() as name:
        folder = Path(name)
        output = written(folder / "output.csv", 10**6, 1e-5)
        reference = written(folder / "reference.csv", 10**6, 0)
        reading = {"pandas.read_csv": python(f"import pandas; pandas.read_csv({output!r})")}
        baseline, ours = costs(reading | {"diff": diff(output)}, 61).values()
        print()
        rivals = {
            "fieldcompare": (fieldcompare, "file", output, reference, "-rtol", "1e-3"),
            "numdiff": (numdiff, "-s", ",\\n", "-r", "1e-3", output, reference),
        }
        first, second, third = costs(reading | rivals, 1).values()
        print()
        longer = written(folder / "longer.csv", 10**7, 1e-5)
        one, ten = costs({"diff": diff(output), "diff, ten million rows": diff(longer)}, 3).values()
    hold(
        Figure(
            "`diff` of a million-row CSV, against `pandas.read_csv`",
            [ours.seconds / baseline.seconds],
            1,
        ),
        Figure("its peak memory", [ours.megabytes / baseline.megabytes], 2),
        Figure("fieldcompare, given the reference as a file", [second.seconds / first.seconds]),
        Figure("numdiff, likewise", [third.seconds / first.seconds]),
        Figure("`diff` of ten million rows, against one million", [ten.seconds / one.seconds], 12),
    )


if __name__ == "__main__":
    main()
