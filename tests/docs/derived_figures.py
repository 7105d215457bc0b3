"""The figures in the texts of reference_data/ that are not stored, but follow from what is.

Each record has phrases, with the values of their `{}`. A share before ` %` is a fraction.
"""

import math
import re
from fractions import Fraction
from functools import cache

import oracle
from oracle.audit.feodosyev.runs import march
from oracle.catalogue.targets import resolve
from oracle.problems.plastic.column.step.scheme import Bar
from tests.docs import figures
from tests.docs.notes import stored


def given(case, *names):
    return [float(resolve(case).parameters[name]) for name in names]


def value(case, name, at=None):
    rows = stored("values", case.partition("/")[0])[case]
    return next(float(row["value"]) for row in rows if (row["name"], row.get("at")) == (name, at))


def seen(statement):
    return stored("evidence", statement.partition("/")[0])[statement][1:]


def errors_of(statement):
    return [one["size"] for one in seen(statement) if one["kind"] == "error"]


def observed(statement, pattern):
    return [float(m[1]) for one in seen(statement) if (m := re.search(pattern, one["where"]))]


def euler_load(case):
    E, length, depth, width = given(case, "E", "length", "depth", "width")
    return math.pi**2 * E * width * depth**3 / 12 / length**2


def flanged_load_share(case):
    E, area, depth, length, P = given(case, "E", "area", "depth", "length", "P")
    return P / (math.pi**2 * E * area * depth**2 / 2 / length**2)


def bending_stress(case):
    q, length, depth, width = given(case, "q", "length", "depth", "width")
    return q * length**2 / 8 / (width * depth**2 / 6)


def arutyunyan_and_bekirova():
    swapped = oracle.evaluate("arutyunyan/4.27/example", variant="as-printed", at=["28"], digits=8)
    P, F = given("arutyunyan/4.27/example", "P", "F")
    return {
        "arutyunyan/4.27": {
            "P/F = {}": P / F,
            "then starts at {}": swapped.to_frame()["sigma1"].iloc[0],
        },
        "bekirova/table-2": {"√3/12, about {}": math.sqrt(3) / 12},
    }


def vorobyev():
    def stated(terms, m, a1):
        point = rf"m = {m}, a1/h = {a1}: (\S+) %"
        return observed(f"vorobyev/five-percent-{terms}-terms", point)[0] / 100

    exact = value("norton-column/bleich-dillon", "tau_cr")
    galerkin = value("vorobyev/two-term-time/example", "tau_cr")
    excess = observed("vorobyev/example-5-range", r"(\S+) times")
    depth, width = given("norton-column/figure-5", "depth", "width")
    worst = max(errors_of("vorobyev/figure-5"))
    # The means of sin^(n+1) and of the parabola's power n+1, each over that for n = 1.
    ratios = [Fraction(3, 4) / Fraction(16, 21), Fraction(5, 8) / Fraction(640, 1001)]
    return {
        "vorobyev/2.15": {"{} % in figure 5": worst},
        "vorobyev/bleich-dillon-time": {
            "{} % short of Galerkin's": 1 - 0.519 / galerkin,
            "{} % short of the exact": 1 - 0.519 / exact,
        },
        "vorobyev/exact-time": {"column gives {}": exact},
        "vorobyev/example-4": {"{} % above Euler's": 10 / math.pi**2 - 1},
        "vorobyev/example-5-range": {"{} to {} times": (min(excess), max(excess))},
        "vorobyev/experiment": {
            "bar is {} kg": euler_load("norton-column/figure-5") / (depth * width)
        },
        # The evidence has close neighbours of these, so each is tied to its own point.
        "vorobyev/five-percent-two-terms": {
            "about {} % at most": 0.05,
            "{} % for m = 8, {} % for m = 9 and {} % for m = 10.9": tuple(
                stated("two", m, "0.0099") for m in ("8", "9", "10.9")
            ),
            "m = 4.99 it is {} %": stated("two", "4.99", "0.099"),
        },
        "vorobyev/five-percent-three-terms": {"{} % near": stated("three", "10.9", "0.099")},
        "vorobyev/mu-lower-bound": {
            "0.99 it is {} times": observed("vorobyev/mu-lower-bound", r"0\.99: (\S+)")[0]
        },
        "vorobyev/ratios": {
            "{}/{} and {}/{}": tuple(n for ratio in ratios for n in ratio.as_integer_ratio())
        },
    }


def feodosyev():
    h_over_l, a, K = given("feodosyev/periods-before-yield/example", "h_over_l", "a", "K")
    yielding = a / h_over_l / K
    periods = value("feodosyev/periods-before-yield/example", "periods")
    swing = observed("feodosyev/no-damping-gives-less", r"0\.5: .* = (\S+)")[0]
    period = 2 / (8 * math.sqrt(h_over_l))  # of the eighth axial mode
    *peaks, stiffness = errors_of("feodosyev/discretisation")
    undamped, damped = march([Bar(), Bar(alpha="0.01")], 0.025).values()
    return {
        "feodosyev/bowed-fibre-strain": {
            "tension: {} of": (math.hypot(1, math.pi * 0.1 * h_over_l) - 1) / a,
            "A10 over {}": math.sqrt((1 + a) ** 2 - 1) / (math.pi * h_over_l),
        },
        "feodosyev/discretisation": {
            "is {} % low and P_max about {} % low": (-stiffness, -min(peaks))
        },
        "feodosyev/force-rises-then-falls": {"is {} times": 0.5 / (a / h_over_l)},
        "feodosyev/no-damping-gives-less": {"force {} % above": swing - 1},
        "feodosyev/periods-before-yield": {
            "τ = {} and the period is {},": (yielding, yielding / periods)
        },
        "feodosyev/step-limit": {"Δτ = {}": period / math.pi},
        "plastic-column/step": {"at step {}": undamped.P0.argmax()},
        "plastic-column/step-damped": {"at step {}": damped.P0.argmax()},
    }


def columns():
    def digits(problem, fits):
        return min(n for case, name, n in figures.stored()[problem, "exact"] if fits(case, name))

    refinement = "problems.norton.column.refinement"
    t, tau = (value("norton-column/bleich-dillon", name) for name in ("t_cr", "tau_cr"))
    yielding, squash = (
        value("buckling-loads/first-yield", name) for name in ("P_first_yield", "P_squash")
    )
    bow, length = given("plastic-column/quasi-static", "bow", "length")
    return {
        f"{problem}/light-alloy": {
            "{} % of its Euler": flanged_load_share(f"{problem}/light-alloy")
        }
        for problem in ("abel-column", "hereditary-column")
    } | {
        "buckling-loads/first-yield": {"first yield to {} %": yielding / squash},
        "elastica/stocky": {
            "load by {} %": value("elastica/stocky", "P_cr") / euler_load("elastica/stocky") - 1
        },
        "norton-column": {
            "gives {} digits": figures.of(f"{refinement}.FLOAT_DIGITS"),
            "up to {} if": figures.of(f"{refinement}.MOST_DIGITS"),
            "the cases have {}": digits("norton-column", lambda c, _: given(c, "m")[0] % 2 != 1),
        },
        "norton-column/bleich-dillon": {"to {} digits": int(-math.log10(abs(t / tau - 1)))},
        "plastic-column": {
            "{} % for the paper's": (math.pi * bow / length) ** 2 / 3,
            "{} % for a bow of length/20": (math.pi / 20) ** 2 / 3,
            "length/50 to hold a code to {} %": math.ceil(1000 * (math.pi / 50) ** 2 / 3) / 1000,
            "as few as {} digits": digits(
                "plastic-column", lambda c, name: name != "P_max" or c.endswith("dynamic")
            ),
        },
    }


def other_problems():
    old, ageing = (
        value(f"concrete-relaxation/{case}", "stress", "inf") for case in ("riccati", "ageing")
    )
    p, a, b, m = given("norton-cylinder/nafems-7", "pressure", "inner_radius", "outer_radius", "m")
    early, late = (value("norton-cylinder/nafems-7", "displacement", t) for t in ("1", "1000"))
    published = oracle.show("norton-point")["published"]
    return {
        "concrete-relaxation/riccati": {"{} % above": old / ageing - 1},
        "concrete-relaxation/stress-reversal": {
            "A1 = {}": math.prod(given("concrete-relaxation/stress-reversal", "gamma", "E0", "A1"))
        },
        "norton-beam/cubic": {"stress is {}": bending_stress("norton-beam/cubic")},
        "norton-beam/nafems-secondary": {
            "stress is {}": bending_stress("norton-beam/nafems-secondary")
        },
        "norton-cylinder/nafems-7": {
            # Bailey's steady state, beside the number that the copy prints.
            "r = 150 as -76.54, for {}": -p * ((b / 150) ** (2 / m) - 1) / ((b / a) ** (2 / m) - 1),
            "moves {} mm": (late - early) / 999,
        },
        "norton-cylinder/secondary": {
            "reaches {} %": value("norton-cylinder/secondary", "creep_strain_eq", "10")
        },
        "norton-point": {"{} % low": -min(one["relative_difference"] for one in published)},
        "norton-shaft/secondary": {
            "surface is {} %": math.prod(given("norton-shaft/secondary", "radius", "twist"))
        },
    }


@cache
def derived():
    return arutyunyan_and_bekirova() | vorobyev() | feodosyev() | columns() | other_problems()
