"""Turns an id and a user's settings into something that can be solved."""

from collections.abc import Mapping
from dataclasses import dataclass

from oracle.catalogue import source
from oracle.catalogue.caveats import caveat_of
from oracle.catalogue.records import Case, ProblemText, Statement
from oracle.errors import InputError, unknown
from oracle.formulas.registry import find_formula
from oracle.problems.base import Problem
from oracle.problems.from_formula import formula_problem
from oracle.problems.parameters import LoadParameter, override
from oracle.problems.reference import Reference
from oracle.problems.registry import load_problem


@dataclass(frozen=True)
class Target:
    """A problem, statement or case, with every parameter settled."""

    id: str
    problem: Problem
    parameters: Mapping[str, str]
    variant: str
    #: The case that the id names, if it names one.
    case: Case | None
    first_case: Case
    #: It is a case with no parameter or variant changed, so its stored values hold.
    is_stored: bool = False
    #: The axis value, where the settings fix it.
    at: str | None = None
    #: Says that the values are an approximation's, and how far off they are.
    caveat: str | None = None

    def reference(self, digits: int | None = None) -> Reference:
        return Reference(self.problem, self.parameters, self.variant, digits)


def _find(target_id: str) -> tuple[ProblemText | Statement, Case | None]:
    group = target_id.partition("/")[0]
    subjects: list[ProblemText | Statement] = []
    if group in source.problem_ids():
        subjects = [source.problem_text(group)]
    elif group in (paper.id for paper in source.papers()):
        subjects = list(source.statements(group).values())
    for subject in subjects:
        if subject.id == target_id:
            return subject, None
        for case in subject.cases:
            if case.id == target_id:
                return subject, case
    known: list[Statement | Case] = [*source.all_statements(), *source.all_cases()]
    raise unknown("id", target_id, source.problem_ids() + [entry.id for entry in known])


def _problem_of(subject: ProblemText | Statement) -> Problem:
    if isinstance(subject, ProblemText):
        return load_problem(subject.id)
    formula = find_formula(subject.id)
    if formula is None or not subject.cases:
        advice = f"; it is used by {', '.join(subject.problems)}" if subject.problems else ""
        raise InputError(f"{subject.id} yields no value to compute{advice}")
    return formula_problem(formula, subject.symbols)


def _defaults(problem: Problem, first_case: Case) -> dict[str, str]:
    """Take a parameter's declared default, or else its value in the first case."""
    declared = {p.name: p.default for p in problem.parameters if p.default is not None}
    rest = {name: text for name, text in first_case.set.items() if name not in declared}
    return override(declared, rest, problem.alternatives)


def resolve(
    target_id: str, settings: Mapping[str, str] | None = None, variant: str | None = None
) -> Target:
    subject, case = _find(target_id)
    problem = _problem_of(subject)
    names = [parameter.name for parameter in problem.parameters]
    parameters = _defaults(problem, subject.cases[0])
    loads = {p.name for p in problem.parameters if isinstance(p, LoadParameter)}
    if case or loads & set(settings or ()):
        parameters = {name: text for name, text in parameters.items() if name not in loads}
    settings, stages = dict(settings or {}), []
    at = settings.pop(problem.axis.name, None) if problem.axis else None
    for changes in (case.set if case else {}, settings):
        for name in changes:
            if name not in names:
                raise unknown("parameter", name, names, f"of {problem.id}")
        parameters = override(parameters, changes, problem.alternatives)
        stages.append(parameters)
    variant = problem.variant(variant or (case.variant if case else None)).name
    return Target(
        target_id,
        problem,
        {name: parameters[name] for name in names if name in parameters},
        variant,
        case,
        subject.cases[0],
        is_stored=case is not None and stages[0] == stages[1] and variant == case.variant,
        at=at,
        caveat=caveat_of(subject, variant),
    )
