"""The record of the last whole run: for each function, which probe noticed each mutant, and how."""

import fcntl
import json
from pathlib import Path

from tests.mutation.mutants import functions

_PATH = Path(__file__).parent / "ledger.json"


def read():
    """Give (probe, how) for each noticed mutant of the functions that have not changed since."""
    found = {}
    for name, (digest, names, marks) in entries().items():
        if name in functions() and functions()[name].hash == digest:
            for mutant, mark in zip(functions()[name].mutants, marks.split(), strict=True):
                if mark not in "-.":
                    found[mutant] = names[int(mark[1:])], mark[0]
    return found


def entries():
    """By function: its hash, its probes, and a mark for each mutant.

    A mark is `d` (differs), `f` (fails), `h` (hangs) or `t` (a unit test fails) and the number of
    a probe, or `-` if none noticed it.
    """
    return json.loads(_PATH.read_text(encoding="utf-8")) if _PATH.exists() else {}


def write(used, news):
    """Record these functions, and what became of these mutants. Several runs may do so at once."""
    with Path(__file__).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _write({*used, *entries()} & functions().keys(), read() | news)


def _write(used, noticed):
    lines = []
    for function in (functions()[name] for name in sorted(used) if functions()[name].mutants):
        results = [noticed.get(mutant) for mutant in function.mutants]
        names = sorted({result[0] for result in results if result})
        marks = [f"{result[1]}{names.index(result[0])}" if result else "-" for result in results]
        lines.append(f'"{function.name}": {json.dumps([function.hash, names, " ".join(marks)])}')
    draft = _PATH.with_suffix(".tmp")
    draft.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    draft.replace(_PATH)
