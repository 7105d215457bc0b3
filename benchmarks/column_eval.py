"""Times 10 digits of the exact column at new parameters against importing pandas and scipy.

The limit is three times that.
"""

import json
import subprocess
import sys

from figures import Figure, hold
from timing import ORACLE, START_UP, costs, python

SETTINGS = (
    "m=3 zeta=0.55 bow=0.007",
    "m=5 zeta=0.8 bow=0.001",
    "m=7 zeta=0.4 bow=0.02",
    "m=9 zeta=0.65 bow=0.01 k=-0.3",
    "m=3 zeta=0.6 eccentricity=0.004 q=3e-6",
    "m=3 zeta=1.1 kappa=0.45 bow=0.01",
    "m=5 zeta=0.6 bow=0.01 bow2=0.004",
)


def main() -> None:
    commands = {START_UP: python(START_UP)}
    for settings in SETTINGS:
        options = [f"--set={pair}" for pair in settings.split()]
        commands[settings] = (*ORACLE, "eval", "norton-column", *options, "--format", "json")
        if json.loads(subprocess.check_output(commands[settings]))["digits"] < 10:
            sys.exit(f"{settings} has fewer than 10 digits")
    found = costs(commands, 5)
    baseline = next(iter(found.values())).seconds
    what = "10 digits of `norton-column` at new settings, against the start-up"
    hold(Figure(what, [found[settings].seconds / baseline for settings in SETTINGS], 3))


if __name__ == "__main__":
    main()
