"""Where each figure in the manual's prose comes from.

A function is named for its page. It gives phrases of that page, each with the values of its `{}`:
constants of the code, counts of the catalogue, or results. A share before ` %` is a fraction.
"""

import json
import math
import re
from collections import defaultdict
from contextlib import suppress
from functools import cache
from importlib import import_module

import oracle
from oracle import errors
from oracle.catalogue import source
from oracle.catalogue.targets import resolve
from oracle.service.limits import ServiceLimits
from oracle.service.refusals import explain
from oracle.validation.decks import code_names
from tests.docs.pages import ROOT


def of(path, package="oracle"):
    """Give a constant, such as `compare.limit._STEADY`."""
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"{package}.{module}"), name)


def found(pattern, file):
    return re.search(pattern, (ROOT / file).read_text("utf-8"))[1]


@cache
def stored():
    """Give (case, name, digits) for every stored value, by its problem and variant."""
    values = defaultdict(list)
    query = """SELECT problem_id, variant, case_id, name, digits
        FROM cases JOIN reference_values ON case_id = id"""
    for problem, variant, *value in oracle.sql(query).itertuples(index=False):
        values[problem, variant].append(value)
    return values


def digits(problem, variant="exact", where=lambda case, name: True):
    return max(count for case, name, count in stored()[problem, variant] if where(case, name))


def readme():
    statements, cases = source.all_statements(), " ".join(c.id for c in source.all_cases())
    counts = sorted(count for values in stored().values() for *_, count in values)
    return {
        "Python {} or later": found(r'requires-python = ">=(.*)"', "pyproject.toml"),
        "is {} for a pass, {} for a failure, and {} if": [
            *of("compare.result.EXIT_STATUS").values()
        ],
        "{} problems": len(source.problem_ids()),
        "all {} NAFEMS": len(set(re.findall(r"-(?:point|cylinder)/nafems-(\d+[a-c]?)", cases))),
        "Each of {} mistakes": len(of("faults.mistakes.MISTAKES")),
        "{} classic papers": len({statement.paper for statement in statements}),
        "{} audited statements": len(statements),
        "{} have a fault of substance": sum(s.fault == "substance" for s in statements),
        "Most stored values have {} digits or more": counts[len(counts) // 3],
        "down to {}.": counts[0],
        "scoreboard of {} codes": len(code_names()),
    }


def codes():
    scores = json.loads((ROOT / "docs/scoreboard.json").read_text())
    titles = {name: of("validation.decks.load_code")(name).title for name in scores}
    versions = {titles[name]: ".".join(scores[name]["version"].split(".")[:2]) for name in scores}
    rounds = of("validation.decks.calculix.limits._ROUNDS")
    return {f"what {title} {{}} does": version for title, version in versions.items()} | {
        "{} by default": of("validation.plan.DEFAULT_TIMEOUT"),
        "by over {} doubts": of("compare.limit._MARGIN"),
        "between runs to {} %": of("compare.limit._STEADY"),
        "and a {} of it": of("compare.limit._REMAINING"),
        "It raises `B t^k` to {} without": of("validation.decks.calculix.limits.FLOOR"),
        "about {} elastic strains, for `m = 5`": math.floor((5 / 4) ** rounds - 1),
        "It reads {} characters": of("validation.decks.calculix.cards._NUMBER_WIDTH"),
        "Up to {} terms": of("validation.decks.mfront.mtest._TERMS"),
    }


def routines():
    def own(path):
        return of(f"validation.routines.{path}")

    series = (
        resolve(case.id).parameters["tau"] for case in source.problem_text("prony-point").cases
    )
    terms = [len(taus.split()) for taus in series]
    usual = own("checks.listing._UNKNOWN_LAW")
    return {
        "The default is {}.": own("options.DEFAULT_NSTATV"),
        "of {} to {} terms": (min(terms), max(terms)),
        "| take {} |": resolve("norton-point").parameters["R"],
        "run at {} K": own("cases._HOT"),
        "off by {} % of the least stiffness": own("checks.tangent._TOLERANCE"),
        "`dcrda`, by {} %": own("checks.tangent._TOLERANCE"),
        "down to {} of": min(own("checks.steps._SMALL")),
        "a strain near {},": own("checks.trial._STRAIN"),
        "as a {} of the stress": own("checks.trial._AMPLE"),
        "`T` ({}), and `E` ({}) and `nu` ({})": (usual["T"], usual["E"], usual["nu"]),
        "up to {} times shorter": 2 ** (own("case_runs._FINEST") - 1),
        "takes over {} s": own("fortran.host._PATIENCE"),
    }


def fewest_runs():
    for count in range(1, 9):
        steps = [0.5**n for n in range(count)]
        runs = [{"t": [1.5, 4], "stress": [50 + step, 100 / 3 + step]} for step in steps]
        with suppress(errors.InputError):
            oracle.converge("norton-relaxation/cubic", runs, steps=steps)
            return count
    return None


def validating():
    return {
        "to {} digits of": round(1 - math.log10(2 * of("compare.selection._SAME_PLACE"))),
        "the case's, or {}.": of("catalogue.records.DEFAULT_RTOL"),
        "`rtol`/{} of": 1 / of("compare.rule._FLOOR"),
        "a fixed {} or more": of("compare.printing._ROUNDED_TIME_DIGITS").start,
        "takes {} runs or more": fewest_runs(),
        "errors of the {} finest runs": found(
            r"argsort\(steps\)\[:(\d+)\]", "oracle/compare/convergence.py"
        ),
        "plus {} of": of("compare.tendency._DOUBT"),
        "than {} below P": of("compare.convergence.ORDER_TOLERANCE"),
    }


def nightly():
    return {
        "Seconds, {} by default": of("nightly.suite.model.DEFAULT_TIMEOUT"),
        "grown by over {} %": of("nightly.changes.drift.DEFAULT_GROWTH"),
        "the last {} runs": of("history.trends.TREND_RUNS"),
        "up to {} points": of("history.recording._CURVE_POINTS"),
    }


def pytest():
    plugin = (ROOT / "creep_oracle_pytest/__init__.py").read_text("utf-8")
    return {"{} fixtures": plugin.count("@pytest.fixture")}


def service():
    limits, refusals = ServiceLimits(), of("service.answers._REFUSALS")
    return {
        "{} for an unknown name": explain(errors.UnknownNameError())[0],
        "{} for other bad input": explain(errors.InputError())[0],
        "{} for a body over": next(code for code in refusals if "over the limit" in refusals[code]),
        "{} when busy": explain(of("service.refusals.BusyError")())[0],
        "{} when the database": explain(errors.CatalogueError())[0],
        "It tries {} times": len(of("nightly.running.submit.PAUSES")) + 1,
        "| {} MiB, and {} times that": (
            limits.upload_mib,
            limits.reading.unpacked_size / limits.upload_bytes,
        ),
        "| {} KiB": of("service.limits.SMALL_BODY") / 1024,
        "evaluation | {} digits, and {} points": (
            of("service.limits.MOST_DIGITS"),
            of("service.limits.MOST_POINTS"),
        ),
        "computing time | {} s": limits.seconds,
        "at once | {} |": limits.workers,
        "run or wait | {} |": limits.pending,
        "| {} GiB": limits.memory_mib / 1024,
        "After {} seconds": limits.quick_seconds,
    }


def database():
    return {
        "SQLite {} is enough": found(r"sqlite=(\d+\.\d+)", ".ci/floors"),
        "up to {}.": of("catalogue.exporting.MOST_POINTS"),
        "at most {} digits": of("catalogue.exporting.DENSE_DIGITS"),
        "after {} seconds": of("database.connection._CONNECT_SECONDS"),
    }


def certification():
    def column(is_odd):
        def fits(case, _):
            return (float(resolve(case).parameters["m"]) % 2 == 1) == is_odd

        return digits("norton-column", where=fits)

    def plastic(variant, is_peak, ending=""):
        return digits(
            "plastic-column", variant, lambda c, n: (n == "P_max") == is_peak and c.endswith(ending)
        )

    return {
        "not below | {} |": max(count for values in stored().values() for *_, count in values),
        "with {} guard digits": of("numerics.precision.GUARD_DIGITS"),
        "NAFEMS cases | {} |": digits("norton-point", where=lambda c, _: "nafems" not in c),
        "`norton-beam`, `exact` | {} |": digits("norton-beam"),
        "`norton-sphere` | {} |": max(digits("norton-cylinder"), digits("norton-sphere")),
        "odd whole m | {} |": column(True),
        "any other m | {} |": column(False),
        "quasi-static peak | {} |": plastic("exact", True, "quasi-static"),
        "the curves | {}, and {} |": (plastic("exact", True, "dynamic"), plastic("exact", False)),
        "`step` | {}; {} for": (plastic("step", False), plastic("step", True)),
        "of degree {} in": of("numerics.fit._DEGREE"),
        "Below an `rtol` of {},": of("compare.options.FLOAT_RTOL"),
        "off by {} of itself": of("audit.test_checks_bite.NUDGE", "tests"),
    }


def extending():
    working, agreeing = of("audit.evidence.WORKING_DIGITS"), of("audit.evidence.AGREEMENT_DIGITS")
    return {"({} digits working, {} to agree)": (working, agreeing)}


def power():
    return {
        "the first {} stages": of("compare.hints.mistakes._MOST_STAGES"),
        "and at most {}.": of("compare.hints.mistakes._MOST_STEPS"),
    }


def formats():
    limits, mib = of("readers.options.Limits")(), of("readers.options.MIB")
    return {
        "past {} unknowns": of("readers.formats.oofem._WIDEST"),
        "unpacked size | {} GiB": min(limits.size, limits.unpacked_size) / mib / 1024,
        "{} to 1 once past {} MiB": (
            limits.packing_ratio,
            of("readers.unpacking._ANY_RATIO_BELOW") / mib,
        ),
        "workbook | {} MiB": limits.document_size / mib,
        "line of text | {} MiB": limits.line_length / mib,
        "{} levels": limits.nesting,
        "tables | {} and {} |": (limits.columns, limits.tables),
        "row of numbers | {} |": limits.heading_lines,
    }


def fields():
    return {
        "Text has {} digits": of("readers.fields.frd_records.PRINTED_DIGITS"),
        "and binary {}": of("readers.fields.model.FLOAT32_DIGITS"),
        "may have {} elements": of("readers.options.Limits").xml_elements,
    }
