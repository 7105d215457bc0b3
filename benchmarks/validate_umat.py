"""Times a whole `validate umat` on the example: compiling, the checks and every case.

The limit is 30 times a process that imports pandas and scipy.integrate.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, START_UP, costs, python

EXAMPLE = Path(__file__).parents[1] / "examples/routines/norton_umat.f"
OPTIONS = ("--law=norton", "--props=E,nu,B,m,k,Q,R,hardening", "--nstatv=1")


def main() -> None:
    with TemporaryDirectory() as folder:
        database = f"--db={Path(folder, 'runs.sqlite')}"
        commands = {
            START_UP: python(START_UP),
            "validate umat": (*ORACLE, "validate", "umat", str(EXAMPLE), *OPTIONS, database),
        }
        baseline, ours = costs(commands, 3).values()
    what = "a whole `validate umat` on the Norton example, against the start-up"
    hold(Figure(what, [ours.seconds / baseline.seconds], 30))


if __name__ == "__main__":
    main()
