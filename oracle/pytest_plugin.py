"""Lets a solver's own tests assert against a case.

pytest loads this module in every session, so it imports the library only when a test calls it.
"""

import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import pytest

import oracle

if TYPE_CHECKING:
    from oracle.api import Convergence, DiffResult, SolverOutput

Result = TypeVar("Result", "DiffResult", "Convergence")


def _judged(judge: Callable[[], Result]) -> Result:
    __tracebackhide__ = True
    try:
        return judge()
    except oracle.OracleError as error:
        # Not an AssertionError: xfail(raises=AssertionError) must not hide a missing file.
        raise error.with_traceback(None) from None


def _asserted(result: Result) -> Result:
    __tracebackhide__ = True
    if not result.passed:
        raise AssertionError(oracle.explain(result))
    for warning in result.warnings:
        warnings.warn(f"{result.id}: {warning}", stacklevel=3)
    return result


@pytest.fixture
def assert_matches_reference(request: pytest.FixtureRequest) -> Callable[..., "DiffResult"]:
    """Judge a file, a DataFrame or arrays by name. Takes the arguments of `oracle.diff`."""

    def check(id: str, output: "SolverOutput", **options: Any) -> "DiffResult":
        __tracebackhide__ = True
        result = _judged(lambda: oracle.diff(id, output, **options))
        request.node.user_properties.append((f"{id} max_rel_error", result.max_rel_error))
        return _asserted(result)

    return check


@pytest.fixture
def assert_converges() -> Callable[..., "Convergence"]:
    """Require an order of convergence. Takes the arguments of `oracle.converge`."""

    def check(
        id: str, outputs: Sequence["SolverOutput"], *, expect_order: float, **options: Any
    ) -> "Convergence":
        __tracebackhide__ = True
        options["expect_order"] = expect_order
        return _asserted(_judged(lambda: oracle.converge(id, outputs, **options)))

    return check
