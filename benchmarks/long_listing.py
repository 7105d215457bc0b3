"""Times a whole `diff` of a 50 MB CalculiX .dat against pandas reading the same numbers as a CSV.

The limits are 1.5 times its time, 12 times as long for ten times the file, and a peak memory of
three times the file above that of a `diff` of a short one.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, costs, python

MEGABYTES = 50
_ROW = 99  # bytes


def write(folder: Path, megabytes: float, elements: int) -> None:
    """The relaxation of `norton-relaxation/cubic`, with round-off in the other components."""
    steps = max(int(megabytes * 1e6 / (8 * elements * _ROW + 90)), 5)
    places = [(element + 1, point + 1) for element in range(elements) for point in range(8)]
    noise = [
        [((7919 * (row + 97 * n)) % 9973 - 5e3) / 3e17 for n in range(5)] for row in range(999)
    ]
    listed = ["".join(f"{value:14.6E}" for value in row) for row in noise]
    joined = [",".join(f"{value:.6E}" for value in row) for row in noise]
    with (folder / "run.dat").open("w") as dat, (folder / "run.csv").open("w") as csv:
        csv.write("time,elem,point,sxx,syy,szz,sxy,sxz,syz\n")
        for step in range(steps):
            time = f"{4 * step / (steps - 1):.6E}"
            stress = f"{100 / (1 + 2 * float(time)) ** 0.5:.6E}"
            names = "elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz"
            dat.write(f"\n stresses ({names}) for set EALL and time  {time}\n\n")
            for row, (element, point) in enumerate(places, step):
                dat.write(f"{element:10}{point:4}  {stress}{listed[row % 999]}\n")
                csv.write(f"{time},{element},{point},{stress},{joined[row % 999]}\n")


def written(folder: Path, megabytes: float, elements: int) -> tuple[str, ...]:
    """The command that judges a new file. A child's peak memory would count its parent's."""
    folder.mkdir()
    cost((sys.executable, __file__, str(folder), str(megabytes), str(elements)))
    return *ORACLE, "diff", "norton-relaxation/cubic", str(folder / "run.dat")


def main() -> None:
    ratios = []
    with TemporaryDirectory() as name:
        folder = Path(name)
        for shape, elements in {"1,000 elements": 1000, "one element": 1}.items():
            diff = written(folder / shape, MEGABYTES, elements)
            reading = python(f"import pandas; pandas.read_csv({str(folder / shape / 'run.csv')!r})")
            baseline, ours = costs({"pandas.read_csv": reading, f"diff, {shape}": diff}, 7).values()
            ratios.append(ours.seconds / baseline.seconds)
            print()
        sizes = {
            f"diff, {size} MB": written(folder / str(size), size, 50)
            for size in (MEGABYTES, 10 * MEGABYTES, 0.2)
        }
        one, ten, least = costs(sizes, 3).values()
    memory = (one.megabytes - least.megabytes) / (MEGABYTES / 1.048576)
    hold(
        Figure("`diff` of a 50 MB CalculiX `.dat`, against `pandas.read_csv`", ratios, 1.5),
        Figure("ten times the file", [ten.seconds / one.seconds], 12),
        Figure("peak memory beyond that for a short file, against the file's size", [memory], 3),
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write(Path(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
    else:
        main()
