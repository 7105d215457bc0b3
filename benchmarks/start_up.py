"""Times `list` and `show` against importing their two libraries. The limit is twice that."""

import os
from tempfile import TemporaryDirectory

from timing import ORACLE, cost, costs, hold, python

COMMANDS = ("list statements", "list cases", "show norton-column", "show vorobyev/2.15")


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["CREEP_ORACLE_DB"] = f"{folder}/catalogue.sqlite"
        print(f"building the database, once: {cost((*ORACLE, 'list', 'cases')).seconds:.2f} s")
        commands = {"import sqlalchemy.orm, click": python("import sqlalchemy.orm, click")}
        commands |= {command: (*ORACLE, *command.split()) for command in COMMANDS}
        baseline, *others = costs(commands, 9).values()
    hold({"the slowest": (max(other.seconds for other in others) / baseline.seconds, 2)})


if __name__ == "__main__":
    main()
