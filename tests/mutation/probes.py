"""A probe asks one case of one method, a value at a time, and can tell which code answered."""

import cProfile
import importlib
import math
import os
import pickle
import pkgutil
import resource
import signal
import sys
import time
import warnings
from dataclasses import dataclass, replace
from functools import cache

from mpmath import mp, mpf

from oracle.audit.registry import find_plan
from oracle.catalogue import source
from oracle.catalogue.certify import Certified
from oracle.catalogue.targets import resolve
from oracle.errors import SolverError
from oracle.formulas.registry import find_formula
from oracle.problems.from_formula import formula_problem
from oracle.problems.plastic.column.curve import LEAST_ERROR
from oracle.problems.reference import Reference
from tests.mutation import exceptions
from tests.mutation.mutants import by_line, settle

FEW_DIGITS = 6
CURVE_DIGITS_AT_BEST = -math.log10(LEAST_ERROR)
_MEMORY = 4 << 30


@dataclass(frozen=True)
class Probe:
    """`name` is a case; with `!`, at its stored digits; `STATEMENT#2` is a sample of its audit."""

    name: str
    problem: object
    parameters: dict
    variant: str
    #: Axis values, and then None for the scalars.
    questions: tuple
    digits: int
    #: The stored value and its digits, by question and name. A sample has none.
    stored: dict

    def answers(self, second=False):
        """Yield each question's estimates, as `verify` computes them."""
        settings = self.problem, self.parameters, self.variant, self.digits
        reference = Reference(*settings, single_run=True, second_method=second)
        for x in self.questions:
            if x is None and not second and self._needs_shooting():
                reference.ask(lambda solution: setattr(solution, "_finer", _too_rough))
            yield reference.scalars() if x is None else reference.at(x)

    def misses_last_digit(self, index, answer):
        """Apply `verify`'s own rule to a problem's values that have all their digits here."""
        stored = {} if "/" in self.problem.id else self.stored[self.questions[index]]
        with mp.workdps(self.digits + 15):
            for name, (text, digits) in stored.items():
                if digits <= self.digits and mp.isfinite(right := mpf(text)) and right:
                    ours = Certified(name, None, answer[name], digits)
                    record = {"value": text, "digits": digits, "error": "inf"}
                    if answer[name].digits(digits) < digits or not ours.matches(record):
                        return True
        return False

    def _needs_shooting(self):
        is_column = (self.problem.id, self.variant) == ("plastic-column", "exact")
        return is_column and self.stored[None]["P_max"][1] > CURVE_DIGITS_AT_BEST


def _too_rough(*_):
    """`verify` rejects the peak of a finer curve too, but only after a long run."""
    raise SolverError("shooting has failed, and a curve cannot give the peak's stored digits")


def _case_probes(case):
    target, stored = resolve(case.id), {}
    problem, formula = target.problem, "/" in case.subject and find_formula(case.subject)
    for record in _stored(case.id.partition("/")[0])[case.id]:
        stored.setdefault(record.get("at"), {})[record["name"]] = record["value"], record["digits"]
    if formula:
        witness = find_plan(case.subject).witness
        problem = formula_problem(formula, {}, witness.function)
        for number, sample in enumerate(witness.samples, 1):
            given, digits = dict(sample), min(FEW_DIGITS, witness.digits)
            x = given.pop(formula.axis, None)
            yield Probe(f"{case.subject}#{number}", problem, given, "exact", (x,), digits, {})
    questions = tuple(x for x in (*case.at, None) if x in stored)
    most = case.digits if isinstance(case.digits, int) else max(case.digits.values())
    for digits, mark in {most: "!", min(most, FEW_DIGITS): ""}.items():
        yield Probe(
            case.id + mark, problem, target.parameters, target.variant, questions, digits, stored
        )


@cache
def _stored(group):
    return source.stored("values", group)


@cache
def probes():
    """By name. This also imports and parses every solver, so that no child has to."""
    for package in map(importlib.import_module, ("oracle.problems", "oracle.numerics")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    importlib.import_module("scipy.integrate")
    _ = [(function.hash, function.mutants) for function in set(by_line().values())]
    cases = [case for case in source.all_cases() if case.id in _stored(case.id.partition("/")[0])]
    found = {probe.name: probe for case in cases for probe in _case_probes(case)}
    settle()
    return found


class TooSlow:
    """What `in_child` gives when the time runs out."""


def allow(seconds):
    """End this process after so much more CPU time."""
    signal.setitimer(signal.ITIMER_PROF, max(seconds, 0.01))


def in_child(work, seconds=0):
    """Give the result or the exception of `work`, from a fork that leaves no cache behind."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
            if seconds:
                allow(seconds)
            warnings.simplefilter("ignore")
            try:
                result = work()
            except Exception as error:
                result = RuntimeError(f"{type(error).__name__}: {error}")
            with os.fdopen(writer, "wb") as pipe:
                pickle.dump(result, pipe)
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader, "rb") as pipe:
        sent = pipe.read()
    if (status := os.waitpid(child, 0)[1]) == signal.SIGPROF:
        return TooSlow()
    return RuntimeError(f"the process died with status {status}") if status else unpickled(sent)


def unpickled(data):
    # An mpf is rounded to the working precision as it is read.
    with mp.workdps(200):
        return pickle.loads(data)


@dataclass
class Trace:
    #: The hash of each function that ran.
    functions: dict
    #: The first question that reaches each mutant, by its function's name and its index.
    reached: dict
    answers: list
    seconds: list


def trace(probe, second=False):
    is_witness = second and "/" in probe.problem.id
    result = in_child(lambda: _profile(probe) if is_witness else _trace(probe, second))
    assert isinstance(result, Trace), f"{probe.name} fails with no mutant: {result}"
    return result


def _profile(probe):
    """A witness has no guide, so the far quicker profiler will do, on the last question alone."""
    with cProfile.Profile() as profile:
        answers = list(replace(probe, questions=probe.questions[-1:]).answers(second=True))
    calls = profile.getstats()
    codes = [call.code for call in calls if not isinstance(call.code, str)]
    ran = filter(None, (by_line().get((code.co_filename, code.co_firstlineno)) for code in codes))
    seconds = len(probe.questions) * sum(call.inlinetime for call in calls)
    return Trace({function.name: function.hash for function in ran}, {}, answers, [seconds])


def _trace(probe, second):
    found, unseen, owners, depth = Trace({}, {}, [], []), {}, by_line(), 0
    # Both methods read the same parameters. A guide tells a second method only where to start.
    ignored = {"problems/base:Problem.values", *(exceptions.listed("guides") if second else ())}

    def leave(frame, event, argument):
        nonlocal depth
        depth -= event == "return"
        return leave

    def call(frame, event, argument):
        nonlocal depth
        code = frame.f_code
        function = owners.get((code.co_filename, code.co_firstlineno))
        if function is None or depth:
            return None
        if function.name in ignored:
            depth, frame.f_trace_lines = 1, False
            return leave
        if function not in unseen:
            found.functions[function.name] = function.hash
            unseen[function] = {n for m in function.mutants for n in m.lines if not second}
        return line if unseen[function] else None

    def line(frame, event, argument):
        function = owners[frame.f_code.co_filename, frame.f_code.co_firstlineno]
        if frame.f_lineno in unseen[function]:
            for mutant in function.mutants:
                if frame.f_lineno in mutant.lines:
                    found.reached.setdefault((function.name, mutant.index), len(found.answers))
            waiting = (m for m in function.mutants if (function.name, m.index) not in found.reached)
            unseen[function] = {n for m in waiting for n in m.lines}
        return line if unseen[function] else None

    began = time.process_time()
    sys.settrace(call)
    for answer in probe.answers(second):
        found.answers.append(answer)
        found.seconds.append(time.process_time() - began - sum(found.seconds))
    sys.settrace(None)
    return found


def allowances(probe, first, second):
    """For each question, the right values and how far from them `verify` is sure to object.

    That is the last of the digits, with twice what the unchanged first method misses or doubts.
    """
    table = []
    with mp.workdps(probe.digits + 15):
        for index, x in enumerate(probe.questions):
            if probe.stored:
                right = {name: (mpf(text), n) for name, (text, n) in probe.stored[x].items()}
            else:
                right = {n: (v.value, probe.digits) for n, v in second().answers[index].items()}
            largest = max((abs(v) for v, _ in right.values() if mp.isfinite(v)), default=0)
            table.append({})
            for name, (value, digits) in right.items():
                ours, last = first.answers[index][name], mpf(10) ** -min(digits, probe.digits)
                slack = 0
                if mp.isfinite(value):
                    size = abs(value) or largest
                    slack = 2 * (last * size + abs(ours.value - value) + ours.error)
                table[-1][name] = value, slack
    return table


def apart(one, other, slack):
    return one != other and not abs(one - other) <= slack
