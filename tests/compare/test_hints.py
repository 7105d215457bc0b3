"""Plants one known mistake at a time in an exact output."""

import re

import numpy as np
import pytest

import oracle
from oracle.catalogue import source
from tests.compare.outputs import (
    CONCRETE,
    NORTON,
    cubic,
    kinds,
    relaxation,
    standard_solid,
    stepped,
)

T = np.linspace(0, 6, 25)
AGES = np.linspace(14, 74, 31)


def norton(t, stress, **options):
    return oracle.diff("norton-relaxation", {"t": t, "stress": stress}, set=NORTON, **options)


def concrete(t, stress, **options):
    return oracle.diff("concrete-relaxation", {"t": t, "stress": stress}, set=CONCRETE, **options)


def advised(result):
    """Give the options that the last hint to name each of them advises."""
    options = {"scale": {}, "offset": {}}
    for hint in result.hints:
        for flag, name, value in re.findall(
            r"--(scale|offset) (\w+)=([-+.\de]+\d|-?\d)", hint.message
        ):
            options[flag][name] = value
    return options


@pytest.mark.parametrize(
    ("factor", "expected", "named"),
    [
        (-1, ["sign"], "sign"),
        (1e6, ["scale"], "unit"),
        (1e-3, ["scale"], "unit"),
        (2, ["scale"], "shear"),
        (2**0.5, ["scale"], "√2"),
        (1.37, ["scale"], "1.37"),
        (-1e3, ["scale", "sign"], "unit"),
    ],
)
def test_a_constant_factor(factor, expected, named):
    result = norton(T, factor * relaxation(T))
    assert (result.passed, kinds(result)) == (False, expected)
    assert named in result.hints[0].message
    assert norton(T, factor * relaxation(T), **advised(result))


@pytest.mark.slow_but_one_in(2)
@pytest.mark.parametrize(
    ("clock", "kind"),
    [
        (T + 1, "time-offset"),
        (T + 0.37, "time-offset"),
        (T * 3600, "time-scale"),
        (T / 24, "time-scale"),
        (T * 1.7, "time-scale"),
    ],
)
def test_a_wrong_clock(clock, kind):
    result = norton(clock, relaxation(T))
    assert kinds(result) == [kind]
    assert norton(clock, relaxation(T), **advised(result))


@pytest.mark.parametrize(("lag", "named"), [(0.25, "one step"), (0.125, "half a step")])
def test_a_lag(lag, named):
    result = norton(T[1:], relaxation(T[1:] - lag))
    assert kinds(result) == ["time-offset"]
    assert named in result.hints[0].message


def test_time_counted_from_loading():
    result = concrete(AGES - 14, standard_solid(AGES))
    assert kinds(result) == ["time-offset"]
    assert "--offset t=14" in result.hints[0].message


def test_two_well_known_mistakes_at_once():
    result = concrete(AGES - 14, -standard_solid(AGES))
    assert sorted(kinds(result)) == ["sign", "time-offset"]


def test_no_creep():
    assert kinds(norton(T, np.full(len(T), 140.0))) == ["no-creep"]


def test_no_creep_under_a_load_history():
    # Hooke's law alone: strain = stress / E0.
    parameters = {"E0": "3e4", "t1": "14", "history": "14:6 40:6 40:9"}
    strain = np.where(AGES < 40, 6, 9) / 3e4
    result = oracle.diff("concrete-creep", {"t": AGES, "strain": strain}, set=parameters)
    assert kinds(result) == ["no-creep"]


@pytest.mark.slow
def test_an_approximation_of_the_paper():
    # 0.6423 is Vorobyev's equation 2.15 for this column; he prints 0.643.
    result = oracle.diff("norton-column/bleich-dillon", {"t_cr": [0.6423]}, rtol=1e-3)
    assert kinds(result)[0] == "variant"
    assert "--variant two-term" in " ".join(hint.message for hint in result.hints)


@pytest.mark.parametrize(
    ("case", "variant"), [("bleich-dillon", "two-term"), ("figure-2-stiff", "galerkin")]
)
def test_a_right_column_that_is_judged_by_an_approximation(case, variant):
    """The output is the exact column's stored history, which the hint has to find by a sketch."""
    stored = source.stored("values", "norton-column")[f"norton-column/{case}"]
    rows = [
        (float(one["at"]), float(one["value"])) for one in stored if one["name"] == "deflection"
    ]
    t, deflection = np.transpose(rows[:-1])
    output = {"t": t, "deflection": deflection}
    result = oracle.diff(f"norton-column/{case}", output, variant=variant, rtol=1e-3)
    assert "use --variant exact" in result.hints[0].message
    assert "within the tolerance" in result.hints[0].message


def test_a_clock_that_leaves_one_quantity_without_rows():
    """The search for a clock once ended in an IndexError here."""
    t = np.linspace(0, 1, 50) ** 2 * float(oracle.show("bekirova/1/example")["window"][-1])
    late = oracle.evaluate("bekirova/1/example", at=(0.7 * t).tolist(), digits=8).to_frame()
    assert oracle.diff("bekirova/1/example", late.assign(**{late.columns[0]: t})).verdict == "fail"


def test_a_misprinted_formula():
    printed = oracle.evaluate("bekirova/6", variant="as-printed", digits=15).to_frame()
    result = oracle.diff("bekirova/6", printed)
    assert "--variant as-printed" in result.hints[0].message
    assert oracle.diff("bekirova/6", printed, variant="as-printed")


@pytest.mark.slow_but_one_in(3)
@pytest.mark.parametrize(
    "stress",
    [
        relaxation(T) * (1 + 0.05 * np.random.default_rng(4).standard_normal(len(T))),
        relaxation(T) + 9 * np.sin(3 * T),
        np.where(T == 3, 99, relaxation(T)),
        140 - 15 * T,
    ],
    ids=["noise", "wave", "spike", "line"],
)
def test_an_error_with_no_usual_cause_gets_no_hint(stress):
    result = norton(T, stress)
    assert (result.passed, result.hints) == (False, [])


def test_a_passing_run_gets_no_hint():
    result = norton(T, 2 * relaxation(T), rtol=1.5, allow_weak=True)
    assert (result.passed, result.hints) == (True, [])


@pytest.mark.parametrize("theta", [0, 1])
def test_a_coarse_step_points_to_converge(theta):
    (hint,) = norton(T, stepped(0.25, theta)["stress"]).hints
    assert (hint.kind, "converge" in hint.message) == ("time-step", True)


@pytest.mark.parametrize(
    ("factor", "said"), [(2 / 3, "lacks its 3/2"), (1.5, "3/2 of the right"), (1.03, "1.03 times")]
)
def test_a_wrong_creep_rate(factor, said):
    result = norton(T, relaxation(T, B=factor * 1e-10))
    assert kinds(result) == ["time-scale"]
    assert said in result.hints[0].message


def test_a_missing_three_halves_is_named_in_a_coarse_run_too():
    assert "lacks its 3/2" in norton(**stepped(0.02, 1, B=1e-10 * 2 / 3)).hints[0].message


def test_a_wrong_rate_under_a_load_history_which_no_clock_mends():
    # Two steps on a standard solid, superposed, with gamma = 0.06 for 0.04.
    def compliance(age):
        return (age >= 0) * (1 / 3e4 - 7e-5 * np.expm1(-0.06 * age.clip(0)))

    strain = 6 * compliance(AGES - 14) - 4 * compliance(AGES - 41)
    parameters = {k: v for k, v in CONCRETE.items() if k != "eps0"} | {"history": "14:6 41:6 41:2"}
    result = oracle.diff("concrete-creep", {"t": AGES, "strain": strain}, set=parameters)
    assert kinds(result) == ["rate"]
    assert "3/2 of the right one" in result.hints[0].message


def test_a_bar_loaded_along_another_axis():
    output = {"t": T, "S11": 0 * T + 1e-13, "S22": 0 * T, "S33": relaxation(T)}
    result = oracle.diff("norton-relaxation", output, set=NORTON)
    assert kinds(result) == ["axis"]
    assert "--map stress=S33" in result.hints[0].message


@pytest.mark.parametrize("form", [".5g", ".2f"])
def test_an_error_that_the_printed_digits_explain(form):
    printed = np.array([float(format(stress, form)) for stress in relaxation(T)])
    assert kinds(norton(T, printed, rtol=1e-8)) == ["rounding"]
    assert "rounding" not in kinds(norton(T, printed + 0.03, rtol=1e-8))


def test_a_shift_that_fits_only_by_dropping_the_first_rows_is_not_offered():
    # Primary creep whose law's clock starts at -1: ∫ t^-0.5 dt runs from 1, not from 0.
    t = np.array([0, 0.1, 1, 5, 10, 50, 100, 500, 1000])
    stress = (200.0**-4 + 4 * 2e5 * 3.125e-14 * (np.sqrt(t + 1) - 1)) ** -0.25
    result = oracle.diff("norton-relaxation/nafems-primary", {"t": t, "stress": stress})
    assert (result.passed, "time-offset" in kinds(result)) == (False, False)


@pytest.mark.parametrize("times", [15, 16, 17, 18, 19])
def test_a_wrong_first_row_is_no_wrong_clock(times):
    """Only a value at the instant of loading is off, so no shift of time can be the cause."""
    t = np.linspace(0, 5, times).round(5).repeat(5)
    stress = cubic(t) * np.where(np.arange(len(t)) == 4, 1.01, 1)
    result = oracle.diff("norton-relaxation/cubic", {"t": t, "stress": stress}, until=4.5)
    assert (result.verdict, kinds(result)) == ("fail", [])
