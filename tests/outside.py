"""Programs and packages that a test needs and a user may not have."""

import os
import shutil
from importlib.util import find_spec
from typing import NoReturn

import pytest


def unavailable(reason: str) -> NoReturn:
    """Skip the test on a user's machine. In CI a skip would hide a broken set-up, so fail."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI must run this test", pytrace=False)
    pytest.skip(reason)


def need_program(name: str) -> str:
    return shutil.which(name) or unavailable(f"the program {name} is not installed")


def need_package(name: str) -> None:
    if find_spec(name) is None:
        unavailable(f"the package {name} is not installed")
