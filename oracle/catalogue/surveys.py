"""Measures how far a paper's approximations are from the exact solution."""

from itertools import product
from typing import Any

from mpmath import mp

from oracle.catalogue.records import Survey
from oracle.catalogue.targets import resolve
from oracle.errors import InputError
from oracle.numerics.precision import Estimate, decimal_text

_SHOWN_DIGITS = 3


def measure(survey: Survey) -> list[dict[str, Any]]:
    """Give approximate / exact - 1 for each variant, name and grid point.

    The error is None where the approximation refuses the point, or where only one of the two
    values is finite and not zero.
    """
    records = []
    for point in product(*survey.over.values()):
        varied = dict(zip(survey.over, point, strict=True))
        exact = _values(survey, varied, "exact")
        for variant in survey.variants:
            try:
                approximate = _values(survey, varied, variant)
            except InputError:
                approximate = {}
            for name in survey.of:
                error = _error(approximate[name], exact[name]) if name in approximate else None
                records.append({"variant": variant, "name": name, "set": varied, "error": error})
    return records


def _values(survey: Survey, varied: dict[str, str], variant: str) -> dict[str, Estimate]:
    reference = resolve(survey.subject, {**survey.set, **varied}, variant).reference(survey.digits)
    return reference.scalars() if survey.at is None else reference.at(survey.at)


def _error(approximate: Estimate, exact: Estimate) -> str | None:
    if approximate.value == exact.value:
        return "0"
    if exact.could_be_zero or mp.isinf(exact.value) or mp.isinf(approximate.value):
        return None
    error = Estimate(
        approximate.value / exact.value - 1,
        (approximate.error + exact.error) / abs(exact.value) + 1e-14,
    )
    return "0" if error.could_be_zero else decimal_text(error.value, error.digits(_SHOWN_DIGITS))
