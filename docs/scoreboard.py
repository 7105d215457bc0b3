"""Runs `validate` on real codes, and rewrites the scoreboard in codes.md.

    python docs/scoreboard.py [SOLVER]...

With no name it runs every code. The others keep their last results, which scoreboard.json holds.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from oracle.validation.decks import code_names, load_code

FOLDER = Path(__file__).parent
PAGE, DATA = FOLDER / "codes.md", FOLDER / "scoreboard.json"
BEGIN, END = "<!-- Written by scoreboard.py. -->\n", "<!-- End of the scoreboard. -->\n"
OUTCOMES = ("pass", "fail", "inconclusive", "error", "unsupported")


def measure(solver: str) -> dict:
    with TemporaryDirectory() as folder:
        command = [sys.executable, str(FOLDER.parent / "cli.py"), "validate", solver]
        command += ["--format", "json", "--db", str(Path(folder, "runs.sqlite"))]
        printed = subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout
    if not printed or (found := json.loads(printed))["status"] != "complete":
        sys.exit(f"{solver} was not run to its end, so it keeps its last results")
    return digest(found)


def digest(found: dict) -> dict:
    problems: dict[str, Counter] = {}
    for job in found["jobs"]:
        problems.setdefault(job["case"].partition("/")[0], Counter())[job["outcome"]] += 1
    return {
        "version": found["solver_version"],
        "problems": dict(sorted(problems.items())),
        "not_passed": [j["case"] for j in found["jobs"] if j["outcome"] in OUTCOMES[1:-1]],
        "ruled_out": [len(found["ruled_out"]), len(found["ruled_out"] + found["not_ruled_out"])],
    }


def _table(rows: list[list]) -> str:
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)


def _passed(counts: dict) -> str:
    run = sum(counts.values()) - counts.get("unsupported", 0)
    return f"{counts.get('pass', 0)} of {run}" if run else ""


def scoreboard(data: dict) -> str:
    titles = {solver: load_code(solver).title for solver in data}
    # The count of unsupported cases would be out of date with each new case.
    shown = OUTCOMES[:-1]
    totals = [["code", "version", *shown, "known mistakes ruled out"]]
    for solver, found in data.items():
        counts = sum(map(Counter, found["problems"].values()), Counter())
        mistakes = "{} of {}".format(*found["ruled_out"]) if found["ruled_out"][1] else ""
        totals.append([titles[solver], found["version"], *(counts[o] for o in shown), mistakes])
    problems = sorted({problem for found in data.values() for problem in found["problems"]})
    cells = {
        p: [_passed(found["problems"].get(p, {})) for found in data.values()] for p in problems
    }
    rows = [[f"`{problem}`", *row] for problem, row in cells.items() if any(row)]
    blocks = [_table(totals), _table([["passed, of those run", *titles.values()], *rows])]
    for solver, found in data.items():
        if cases := ", ".join(f"`{case}`" for case in found["not_passed"]):
            blocks.append(f"{titles[solver]} does not pass {cases}.\n")
    return "\n".join(blocks)


def page(data: dict) -> str:
    text = PAGE.read_text(encoding="utf-8")
    return f"{text.partition(BEGIN)[0]}{BEGIN}\n{scoreboard(data)}\n{END}{text.partition(END)[2]}"


if __name__ == "__main__":
    data = json.loads(DATA.read_text(encoding="utf-8")) if DATA.exists() else {}
    for solver in sys.argv[1:] or code_names():
        data = dict(sorted((data | {solver: measure(solver)}).items()))
        DATA.write_text(json.dumps(data, indent=1) + "\n", encoding="utf-8")
        PAGE.write_text(page(data), encoding="utf-8")
