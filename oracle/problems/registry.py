"""Find a problem's module from its id."""

from importlib import import_module

from oracle.problems.base import Problem


def load_problem(problem_id: str) -> Problem:
    """Import `oracle.problems.<id>`, whose id comes from a file in `reference_data/problems`."""
    problem: Problem = import_module(f"oracle.problems.{problem_id.replace('-', '_')}").PROBLEM
    return problem
