"""Times `list` and `show` against importing their two libraries. The limit is twice that."""

import os
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, costs, python

COMMANDS = ("list statements", "list cases", "show norton-column", "show vorobyev/2.15")


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["CREEP_ORACLE_DB"] = f"{folder}/catalogue.sqlite"
        print(f"building the database, once: {cost((*ORACLE, 'list', 'cases')).seconds:.2f} s")
        commands = {"import sqlalchemy.orm, click": python("import sqlalchemy.orm, click")}
        commands |= {command: (*ORACLE, *command.split()) for command in COMMANDS}
        baseline, *others = costs(commands, 9).values()
    what = "`list` and `show`, against `import sqlalchemy.orm, click`"
    hold(Figure(what, [other.seconds / baseline.seconds for other in others], 2))


if __name__ == "__main__":
    main()
