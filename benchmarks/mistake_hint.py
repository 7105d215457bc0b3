"""Times a failing `diff` of 50 rows of a material point, whose hint names the mistake.

The limit is twice the time of a passing `diff` of the same rows.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, costs, python

MISTAKES = {
    "norton-point/shear": ("gamma_xy", "creep-shear-halved"),
    "norton-point/nafems-4b": ("stress_xx", "plane-stress-lambda"),
    "norton-point/load-step": ("strain_xx", "step-time"),
    "norton-point/turning-strain": ("stress_xx", "time-for-strain-hardening"),
    "prony-point/creep": ("strain_yy", "bulk-from-shear"),
}

WRITE = """
import sys, numpy, oracle
from oracle.catalogue.power import point_cases
from oracle.faults.driver.controls import Controls
from oracle.faults.grading import Grading
from oracle.faults.simulation import simulate
from oracle.problems.registry import load_problem
folder, id, name, mistake = sys.argv[1:]
(case,) = (case for case in point_cases() if case.id == id)
times = numpy.linspace(0, float(case.window[1]), 50).tolist()
values = load_problem(case.subject).values(case.set)
wrong = simulate(case.subject, values, [mistake], times, Controls(Grading(1)))[name][:, 0]
right = [float(row[name]) for row in oracle.evaluate(id, at=times, digits=10).rows]
for file, column in (("right", right), ("wrong", wrong)):
    rows = numpy.transpose([times, column])
    numpy.savetxt(f"{folder}/{file}.csv", rows, delimiter=",", header=f"t,{name}", comments="")
assert mistake in oracle.explain(oracle.diff(id, f"{folder}/wrong.csv"))
"""


def main() -> None:
    ratios = []
    for case, (quantity, mistake) in MISTAKES.items():
        with TemporaryDirectory() as folder:
            cost((*python(WRITE), folder, case, quantity, mistake))
            right, wrong = (
                (*ORACLE, "diff", case, str(Path(folder, file)))
                for file in ("right.csv", "wrong.csv")
            )
            passing, failing = costs(
                {case: right, f"  {mistake}": wrong}, 5, statuses=(0, 1)
            ).values()
        ratios.append(failing.seconds / passing.seconds)
    hold(Figure("a failing `diff` whose hint names a mistake, against a passing one", ratios, 2))


if __name__ == "__main__":
    main()
