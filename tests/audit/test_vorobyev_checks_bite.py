"""A result that is off by one part in 10^10 must fail its statement's check."""

from dataclasses import replace
from functools import cache

import pytest
from mpmath import mpf

from oracle.audit.examine import examine, objection, witness_observations
from oracle.audit.registry import find_plan
from oracle.audit.vorobyev import variational
from oracle.catalogue.source import statements
from oracle.formulas.registry import Formula, find_formula

STATEMENTS = statements("vorobyev")


def nudged(value):
    return value * (1 + mpf("1e-10"))


def nudging(function):
    return lambda *arguments: nudged(function(*arguments))


def with_one_result_off(formula, wrong):
    def function(**arguments):
        results = formula.named(formula(**arguments))
        return [nudged(value) if name == wrong else value for name, value in results.items()]

    function.__wrapped__ = formula.function
    return Formula(formula.statement, function, formula.gives, formula.axis)


@pytest.mark.parametrize("statement", [name for name in STATEMENTS if find_formula(name)])
def test_each_result_of_a_formula_is_held_by_its_witness(statement):
    formula, witness = find_formula(statement), find_plan(statement).witness
    once = replace(witness, function=cache(witness.function), samples=witness.samples[:1])
    for wrong in formula.gives:
        seen = witness_observations(with_one_result_off(formula, wrong), once)
        kinds = dict(zip(formula.gives, (observation.kind for observation in seen), strict=True))
        assert kinds == dict.fromkeys(formula.gives, "agrees") | {wrong: "disagrees"}


def assert_audit_fails(name):
    statement = f"vorobyev/{name}"
    assert "is off by" in objection(STATEMENTS[statement].status, examine(statement))


@pytest.mark.parametrize("name", ["4.1", "4.2", "varied-principle"])
@pytest.mark.parametrize("wrong", ["Lambda", "Pi"])
def test_the_variational_equations_hold_both_potentials(name, wrong, monkeypatch):
    off = with_one_result_off(variational.potentials, wrong)
    monkeypatch.setattr(
        variational, "potentials", lambda sigma, E, B1, m: off(sigma=sigma, E=E, B1=B1, m=m)
    )
    assert_audit_fails(name)


@pytest.mark.parametrize(
    ("name", "owner", "term"),
    [
        ("surface-work", variational._Instant, "surface_power"),
        ("fibre-equation", variational._Instant, "axial_rate"),
        ("section-equation", variational._Instant, "stress_rate"),
        ("moment-work", variational, "_times_curvature"),
    ],
)
def test_an_identity_holds_its_terms(name, owner, term, monkeypatch):
    monkeypatch.setattr(owner, term, nudging(getattr(owner, term)))
    assert_audit_fails(name)
