"""Traces both methods of each variant, and holds what they run to `shared.toml` and the ledger."""

import pytest

from oracle.audit.registry import ARITHMETIC_ALONE, find_plan
from oracle.catalogue import source
from tests.mutation import ledger
from tests.mutation.exceptions import may_be_shared
from tests.mutation.mutants import ROOT, functions
from tests.mutation.trials import shared_by_both, traced

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::DeprecationWarning")]

# Each variant is traced on one case: its first, unless a quicker one is named here.
QUICK = (
    "plastic-column/large-bow",
    "norton-column/every-load",
    "norton-beam/maxwell",
    "plastic-column/step-coarse",
)
CASES = {}
for case in sorted(source.all_cases(), key=lambda case: case.id not in QUICK):
    if "/" not in case.subject:
        CASES.setdefault((case.subject, case.variant), case.id)


@pytest.mark.parametrize("case", CASES.values())
def test_the_two_methods_share_no_law_and_no_scaling(case):
    assert [name for name in shared_by_both(case) if not may_be_shared(name)] == []


def test_the_ledger_holds_each_function_that_a_first_method_runs():
    """It takes the traces above, and one of each formula that the ledger does not name."""
    recorded = ledger.entries()
    named = {name for _, names, _ in recorded.values() for name in names}
    formulas = {case.subject: case.id for case in source.all_cases() if "/" in case.subject}
    cases = [*CASES.values(), *(case for case in formulas.values() if case not in named)]
    ran = {name for case in cases for name in traced(case).functions}
    missing = sorted(name for name in ran - recorded.keys() if functions()[name].mutants)
    assert missing == [], "run `python -m tests.mutation` on these"


def test_the_manual_lists_the_statements_that_are_checked_in_arithmetic_alone():
    manual = (ROOT.parent / "docs/certification.md").read_text(encoding="utf-8")
    for paper in source.papers():
        statements = source.statements(paper.id)
        ids = [s.partition("/")[2] for s in statements if ARITHMETIC_ALONE in find_plan(s).method]
        assert (f"| `{paper.id}` | {', '.join(ids)} |" in manual) == bool(ids), paper.id
