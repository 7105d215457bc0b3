"""Runs one statement's check, and decides whether its recorded status is earned."""

from collections.abc import Iterator, Mapping
from typing import Any

from mpmath import mp

from oracle.audit.evidence import WORKING_DIGITS, Evidence, Observation
from oracle.audit.registry import Witness, find_plan
from oracle.errors import InputError
from oracle.formulas.registry import Formula, find_formula
from oracle.numerics.precision import Estimate
from oracle.problems.from_formula import call_formula, declared_parameters


def examine(statement: str) -> Evidence:
    """Gather the evidence of the statement's witness and checks."""
    evidence = Evidence()
    formula, plan = find_formula(statement), find_plan(statement)
    if formula and plan.witness:
        evidence.observations.extend(witness_observations(formula, plan.witness))
    for check in plan.checks:
        with mp.workdps(WORKING_DIGITS):
            check(evidence)
    return evidence


def witness_observations(formula: Formula[..., Any], witness: Witness) -> Iterator[Observation]:
    """Compare the formula and its printed form with the witness, one sample at a time."""
    for sample in witness.samples:
        with mp.workdps(WORKING_DIGITS):
            evidence = _compare(formula, witness, sample)
        yield from evidence


def _compare(formula: Formula[..., Any], witness: Witness, sample: Mapping[str, str]) -> Evidence:
    arguments = {
        parameter.name: None if text is None else mp.inf if text == "inf" else parameter.value(text)
        for parameter in declared_parameters(formula, {})
        for text in [sample.get(parameter.name, parameter.default)]
    }
    setting = ", ".join(f"{name} = {text}" for name, text in sample.items())
    place = f" at {setting}" if setting else ""
    expected = formula.named(witness.function(**arguments))
    got = formula.named(formula(**arguments))
    # An exact zero has no size of its own, so it is measured against the other results.
    sizes = [abs(Estimate.of(value).value) for value in expected.values()]
    largest = max(filter(mp.isfinite, sizes), default=0)
    scales = {name: 0 if got[name] and expected[name] else largest for name in got}
    evidence = Evidence()
    for name in got:
        evidence.agrees(name + place, got[name], expected[name], witness.digits, scales[name])
    if formula.printed:
        try:
            printed = call_formula(formula, formula.printed, arguments)
        except InputError:
            evidence.unparseable(f"the printed form has no real value{place}")
        else:
            for name, value in printed.items():
                evidence.printed(name + place, value, expected[name], witness.digits, scales[name])
    return evidence


def objection(status: str, evidence: Evidence) -> str | None:
    """Say why the evidence does not earn `status`, or give None if it does."""
    for observation in evidence:
        if observation.kind == "disagrees":
            return f"{observation.where} is off by {observation.size or 'a non-finite amount'}"
    earned = evidence.earned_status()
    if status in ("definition", "unrecoverable") and (
        earned == "confirmed" or not evidence.observations
    ):
        return None
    if earned != status:
        return f"recorded as {status}, but its check earns {earned or 'no status'}"
    return None
