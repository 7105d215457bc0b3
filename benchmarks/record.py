"""Runs a benchmark, and puts its figures in results.json and in the table of docs/benchmarks.md.

python benchmarks/record.py long_diff.py [ARGUMENT...]
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from figures import DESTINATION, Figure

FOLDER = Path(__file__).parent
RESULTS, PAGE = FOLDER / "results.json", FOLDER.parent / "docs/benchmarks.md"


def recorded() -> dict[str, list[dict[str, Any]]]:
    return dict(json.loads(RESULTS.read_text(encoding="utf-8")))


def page() -> str:
    """Give the page with its table written anew."""
    rows = ["| script | figure | result | limit |", "|---|---|---|---|"]
    for script, figures in sorted(recorded().items()):
        for index, one in enumerate(Figure(**figure) for figure in figures):
            name = "" if index else f"`{script}` "
            rows.append(f"| {name}| {one.what} | {one.result} | {one.limit} |")
    table = "\n".join(rows) + "\n"
    return re.sub(r"(?m)^\| script .*\n(\|.*\n)*", lambda _: table, PAGE.read_text("utf-8"))


def main(script: str, *arguments: str) -> int:
    with TemporaryDirectory() as folder:
        found = Path(folder, "figures.json")
        command = (sys.executable, str(FOLDER / Path(script).name), *arguments)
        status = subprocess.call(command, env=os.environ | {DESTINATION: str(found)})
        if found.exists():
            results = recorded() | {Path(script).name: json.loads(found.read_text())}
            entries = (
                f'"{name}": [\n{_lines(figures)}\n]' for name, figures in sorted(results.items())
            )
            RESULTS.write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")
            PAGE.write_text(page(), encoding="utf-8")
    return status


def _lines(figures: list[dict[str, Any]]) -> str:
    return ",\n".join(f"  {json.dumps(figure, ensure_ascii=False)}" for figure in figures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
