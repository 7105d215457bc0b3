"""The pytest plugin: lets a solver's own tests assert against a case.

pytest loads it in every session, also of projects that have an `oracle` of their own. So it lives
outside the package `oracle`, and imports that only when a test calls a fixture.
"""

import sys
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import pytest

from creep_oracle_pytest.namesakes import NamesakeFinder, our_oracle

if TYPE_CHECKING:
    from oracle.api import Convergence, DiffResult, SolverOutput, Validation


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: "pytest.Config") -> None:
    finder = NamesakeFinder()

    def remove() -> None:
        if finder in sys.meta_path:
            sys.meta_path.remove(finder)

    sys.meta_path.insert(0, finder)
    early_config.add_cleanup(remove)


def _judged(function: str, *arguments: Any, **options: Any) -> Any:
    __tracebackhide__ = True
    oracle = our_oracle()
    try:
        return getattr(oracle, function)(*arguments, **options)
    except oracle.OracleError as error:
        # Not an AssertionError: xfail(raises=AssertionError) must not hide a missing file.
        raise error.with_traceback(None) from None


def _assert_passed(result: "DiffResult | Convergence") -> None:
    __tracebackhide__ = True
    if not result.passed:
        raise AssertionError(our_oracle().explain(result))
    for warning in result.warnings:
        warnings.warn(f"{result.id}: {warning}", stacklevel=3)


@pytest.fixture
def assert_matches_reference(request: "pytest.FixtureRequest") -> Callable[..., "DiffResult"]:
    """Judge a file, a DataFrame or arrays. Takes the arguments of `oracle.diff`."""

    def check(id: str, output: "SolverOutput", **options: Any) -> "DiffResult":
        __tracebackhide__ = True
        result: DiffResult = _judged("diff", id, output, **options)
        request.node.user_properties.append((f"{id} max_rel_error", result.max_rel_error))
        _assert_passed(result)
        return result

    return check


@pytest.fixture
def assert_converges() -> Callable[..., "Convergence"]:
    """Require an order of convergence. Takes the arguments of `oracle.converge`."""

    def check(
        id: str, outputs: Sequence["SolverOutput"], *, expect_order: float, **options: Any
    ) -> "Convergence":
        __tracebackhide__ = True
        result: Convergence = _judged("converge", id, outputs, expect_order=expect_order, **options)
        _assert_passed(result)
        return result

    return check


@pytest.fixture
def assert_valid_material() -> Callable[..., "Validation"]:
    """Drive a material at one point. Takes the arguments of `oracle.validate_material`."""

    def check(material: Callable[..., Any], **options: Any) -> "Validation":
        __tracebackhide__ = True
        result: Validation = _judged("validate_material", material, **options)
        if not result.passed:
            raise AssertionError(str(result))
        for job in result.jobs:
            # The tangent's warnings only repeat what the caller chose.
            for warning in job.get("warnings", ()) if job["case"] != "checks/tangent" else ():
                warnings.warn(f"{job['name']}: {warning}", stacklevel=2)
        return result

    return check
