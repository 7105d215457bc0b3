"""Lets a solver's own tests assert against a case.

pytest loads this module in every session, so it imports the library only when a test calls it.
"""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pytest

import oracle

if TYPE_CHECKING:
    from oracle.api import DiffResult, SolverOutput


@pytest.fixture
def assert_matches_reference(request: pytest.FixtureRequest) -> Callable[..., "DiffResult"]:
    """Judge a file, a DataFrame or arrays by name. Takes the arguments of `oracle.diff`."""

    def check(id: str, output: "SolverOutput", **options: Any) -> "DiffResult":
        __tracebackhide__ = True
        try:
            result = oracle.diff(id, output, **options)
        except oracle.OracleError as error:
            # Not an AssertionError: xfail(raises=AssertionError) must not hide a missing file.
            raise error.with_traceback(None) from None
        request.node.user_properties.append((f"{id} max_rel_error", result.max_rel_error))
        if not result.passed:
            raise AssertionError(oracle.explain(result))
        for warning in result.warnings:
            warnings.warn(f"{id}: {warning}", stacklevel=2)
        return result

    return check
