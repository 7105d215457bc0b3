"""Finds the program that `validate` is to run."""

import os
import shlex
import shutil
from pathlib import Path

from oracle.errors import InputError
from oracle.validation.code import Code


def given_command(text: str, *, must_exist: bool = True) -> list[str]:
    """Take a program's name or path, or one with arguments. No shell sees it."""
    try:
        words = [text] if os.path.lexists(text) or shutil.which(text) else shlex.split(text)
    except ValueError as error:
        raise InputError(f"--command {text!r} cannot be split into words: {error}") from None
    if not words:
        raise InputError("--command is empty")
    program = words[0]
    if must_exist and not shutil.which(program):
        if "/" not in program and shutil.which(f"./{program}"):
            program = f"./{program}"
        elif os.path.lexists(program):
            raise InputError(f"--command {program} cannot be run; is it executable (chmod +x)?")
        else:
            raise InputError(f"--command {program}: there is no such program; check the path")
    # Jobs run in other folders. A link is not followed, since a venv's Python is one.
    rest = [str(Path(w).absolute()) if os.path.isfile(w) else w for w in words[1:]]  # noqa: PTH113
    return [str(Path(program).absolute()) if "/" in program else program, *rest]


def installed_command(solver: str, code: Code) -> list[str]:
    if program := code.find():
        return [program]
    raise InputError(f"{solver} was not found. Install it ({code.install}), or give --command")
