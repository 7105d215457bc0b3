"""In every paper, a result that is off by one part in 10^10 must fail its statement's check."""

from dataclasses import replace
from functools import cache, wraps

import pytest
from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.examine import examine, objection, witness_observations
from oracle.audit.registry import find_plan
from oracle.audit.vorobyev import variational
from oracle.catalogue.source import statements
from oracle.formulas.registry import find_formula
from oracle.numerics.precision import Estimate

NUDGE = "1e-10"
PAPERS = ("arutyunyan", "bekirova", "feodosyev", "huang", "vorobyev")
STATEMENTS = {name: s for paper in PAPERS for name, s in statements(paper).items()}


def nudging(function):
    return lambda *arguments: function(*arguments) * (1 + mpf(NUDGE))


def with_one_result_off(formula, wrong):
    right = formula.function

    @wraps(right)
    def function(*arguments, **keywords):
        named = formula.named(right(*arguments, **keywords))
        results = {name: Estimate.of(value).value for name, value in named.items()}
        # An exact zero has no parts, so it is moved by a part of the largest result.
        size = results[wrong] or max(abs(v) for v in results.values() if mp.isfinite(v))
        results[wrong] += size * mpf(NUDGE)
        return tuple(results.values()) if len(results) > 1 else results[wrong]

    return function


def computed_once_without(formula, witness):
    """Keep the witness's values, and fail if it gets them from the formula that it judges."""

    @cache
    def function(**arguments):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(formula, "function", lambda *_, **__: pytest.fail("a circular witness"))
            return witness.function(**arguments)

    return replace(witness, function=function, samples=witness.samples[:1])


@pytest.mark.slow_but_one_in(10)
@pytest.mark.parametrize("statement", [name for name in STATEMENTS if find_formula(name)])
def test_each_result_of_a_formula_is_held_by_its_witness(statement):
    formula = find_formula(statement)
    witness = computed_once_without(formula, find_plan(statement).witness)
    for wrong in formula.gives:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(formula, "function", with_one_result_off(formula, wrong))
            seen = Evidence(list(witness_observations(formula, witness)))
        kinds = [observation.kind for observation in seen if observation.kind != "misprint"]
        assert kinds == ["disagrees" if name == wrong else "agrees" for name in formula.gives]
        assert objection(STATEMENTS[statement].status, seen).startswith(wrong)


def assert_audit_fails(name):
    statement = f"vorobyev/{name}"
    assert "is off by" in objection(STATEMENTS[statement].status, examine(statement))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["4.1", "4.2", "varied-principle"])
@pytest.mark.parametrize("wrong", ["Lambda", "Pi"])
def test_vorobyevs_variational_equations_hold_both_potentials(name, wrong, monkeypatch):
    potentials = variational.potentials
    monkeypatch.setattr(potentials, "function", with_one_result_off(potentials, wrong))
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
def test_an_identity_of_vorobyev_holds_its_terms(name, owner, term, monkeypatch):
    monkeypatch.setattr(owner, term, nudging(getattr(owner, term)))
    assert_audit_fails(name)
