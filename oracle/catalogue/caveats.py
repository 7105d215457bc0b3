"""Says that a statement or a variant is an approximation, with the error that was measured."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from oracle.catalogue import source
from oracle.catalogue.records import ProblemText, Statement


def caveat_of(subject: ProblemText | Statement, variant: str = "exact") -> str | None:
    """Give the warning that goes wherever the subject is shown or used, if it needs one."""
    if isinstance(subject, Statement):
        return _statement_caveat(subject)
    return _variant_caveat(subject, variant)


def _statement_caveat(statement: Statement) -> str | None:
    from oracle.audit.evidence import is_real_error

    seen = _stored("evidence", statement.paper).get(statement.id, ())
    errors = [
        # A place ends with the constants that all the points share.
        (one["size"], one["where"].partition(", with ")[0])
        for one in seen
        if is_real_error(one.get("kind"), one.get("size"))
    ]
    if not errors:
        return None
    name = f"{statement.id}, even corrected," if statement.corrected else statement.id
    return _caveat(name, errors, f"The problem {statement.problems[0]}")


def _variant_caveat(problem: ProblemText, variant: str) -> str | None:
    surveys = [survey for survey in problem.surveys if variant in survey.variants]
    if not surveys:
        return None
    errors = (
        (one["error"], f"{one['name']} at " + ", ".join(map(" = ".join, one["set"].items())))
        for survey in surveys
        for one in _stored("values", problem.id).get(survey.id, ())
        if one["variant"] == variant
    )
    return _caveat(f"The variant {variant}", errors, f"The variant exact of {problem.id}")


def _caveat(name: str, errors: Iterable[tuple[float | str | None, str]], right: str) -> str:
    """`errors` are relative, each with its place."""
    sizes = [(abs(float(error)), place) for error, place in errors if error is not None]
    measured = ""
    if sizes:
        worst, place = max(sizes)
        percent = float(f"{100 * worst:.3g}")
        measured = f", off by up to {percent:g} % where it was measured ({place})"
    return (
        f"{name} is the paper's approximation{measured}. A right solver may fail against it. "
        f"{right} solves the governing equations."
    )


@cache
def _stored(folder: str, group: str) -> dict[str, Any]:
    return source.stored(folder, group)
