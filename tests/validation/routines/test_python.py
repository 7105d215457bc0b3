"""`oracle.validate_material` and its fixture."""

import numpy as np
import pytest

import oracle
from creep_oracle_pytest import assert_valid_material  # noqa: F401

NORMAL = np.array([1, 1, 1, 0, 0, 0])
SOME = {"law": "prony", "parameters": "E,nu,g1,tau1", "nstatv": 6}


def solid(increment, E, nu, g1, tau1):
    """A standard solid in shear. The state is the stress of its Maxwell arm."""
    volume = np.outer(NORMAL, NORMAL)
    shear = E / (2 + 2 * nu) * (np.diag(1 + NORMAL) - 2 * volume / 3)
    lasting = E / (3 - 6 * nu) * volume + (1 - g1) * shear
    x = increment.dt / tau1
    arm = -np.expm1(-x) / x * g1 * shear
    state = np.exp(-x) * increment.state + arm @ increment.dstrain
    return lasting @ (increment.strain + increment.dstrain) + state, state, lasting + arm


def test_a_right_material_passes(assert_valid_material):  # noqa: F811
    cases = ["checks/tangent", "prony-point/six-strains", "prony-point/pressure"]
    result = assert_valid_material(solid, cases=cases, **SOME)
    assert [job["outcome"] for job in result.jobs] == ["pass", "pass", "unsupported"]
    assert oracle.explain(result).startswith("PASS  solid: 2 pass")


@pytest.mark.slow
def test_a_wrong_material_fails_and_is_named(assert_valid_material):  # noqa: F811
    def slow(increment, tau1, **others):
        return solid(increment, tau1=2 * tau1, **others)

    with pytest.raises(AssertionError, match="tau-doubled"):
        assert_valid_material(slow, cases="prony-point/six-strains", **SOME)


def test_state_kept_in_the_object_is_found():
    kept = [np.zeros(6)]

    def forgetful(increment, **constants):
        stress, kept[0], _ = solid(increment._replace(state=kept[0]), **constants)
        return stress, increment.state

    result = oracle.validate_material(forgetful, cases="checks/repeat", **SOME)
    assert not result
    assert "a repeated call gives another answer" in result.jobs[0]["reason"]


@pytest.mark.parametrize(
    ("material", "words"),
    [
        (lambda increment: {}["E"], "raised KeyError: 'E' in increment 1 of step 1"),
        (lambda increment: increment.stress, "must return (stress, state)"),
        (lambda increment: (increment.stress * np.nan, []), "not finite"),
    ],
)
def test_a_broken_material_is_reported_with_its_call(material, words):
    (job,) = oracle.validate_material(material, law="none", cases="checks/tangent").jobs
    assert job["outcome"] == "error"
    assert words in job["reason"]


def test_bad_arguments_are_refused():
    with pytest.raises(oracle.OracleError, match="must be callable"):
        oracle.validate_material("umat.f", law="none")
    with pytest.raises(oracle.OracleError, match="unknown law 'nortn'"):
        oracle.validate_material(solid, law="nortn")


@pytest.mark.slow
def test_a_nan_that_shorter_steps_cure_is_shown(assert_valid_material):  # noqa: F811
    def brittle(increment, tau1, **others):
        stress, state, tangent = solid(increment, tau1=tau1, **others)
        return stress * (np.nan if increment.dt > tau1 / 50 else 1), state, tangent

    cases = ["checks/finite", "prony-point/shear-relaxation"]
    with pytest.warns(UserWarning, match="shorter steps were needed"):
        result = assert_valid_material(brittle, cases=cases, **SOME)
    shown = " ".join(str(result).split())
    for job in cases:
        assert f"warning {job}: shorter steps were needed" in shown
    assert "not finite" in shown
