"""A seeded sample of the mutation test. `python -m tests.mutation` runs the whole of it."""

import random
from collections import Counter

import pytest

from tests.mutation import ledger
from tests.mutation.exceptions import covers, harmless_entries, has_no_effect, unit_tests
from tests.mutation.mutants import ROOT, functions
from tests.mutation.probes import probes
from tests.mutation.trials import hunt, reaches, try_mutants

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::DeprecationWarning")]

SEED = 17
#: For each problem and each paper.
PROBES, MUTANTS = 1, 6
TOO_COSTLY = ("plastic-column/large-bow", "plastic-column/step-literal")
ADVICE = "run `python -m tests.mutation --again` on these; add a case, or list the change"


def recorded():
    return [functions()[name] for name in ledger.entries() if name in functions()]


def test_the_whole_run_is_up_to_date_and_left_no_survivor():
    noticed = ledger.read()
    mutants = [mutant for function in recorded() for mutant in function.mutants]
    assert [str(m) for m in mutants if m not in noticed and not has_no_effect(m)] == [], ADVICE
    assert {name for name, _ in noticed.values()} <= {*probes(), *unit_tests()}, ADVICE


def test_each_change_that_is_listed_as_having_no_effect_exists():
    mutants = {}
    for function in functions().values():
        mutants.setdefault(function.name.partition(":")[0], []).extend(function.mutants)
    stale = [e for e in harmless_entries() if not any(covers(e, m) for m in mutants.get(e[0], ()))]
    assert stale == []


def test_no_change_that_gave_a_wrong_value_is_listed_as_having_no_effect():
    """An entry that is too broad would hide such a change once its function is edited."""
    wrong = [mutant for mutant, (_, how) in ledger.read().items() if how in "dt"]
    assert [str(mutant) for mutant in wrong if has_no_effect(mutant)] == []


def test_a_sample_of_the_mutants_is_noticed():
    by_probe, chance = {}, random.Random(SEED)
    for mutant, (name, how) in ledger.read().items():
        if how in "df" and not name.endswith("!") and not name.startswith(TOO_COSTLY):
            by_probe.setdefault(name.partition("/")[0], {}).setdefault(name, []).append(mutant)
    queues = {}
    for group in by_probe.values():
        for name in chance.choices(list(group), [len(found) for found in group.values()], k=PROBES):
            for mutant in chance.sample(group[name], min(MUTANTS, len(group[name]))):
                queues[mutant] = [name] * reaches(name, mutant)
    noticed = {mutant for batch in hunt(queues) for mutant, result in batch.items() if result}
    assert len(queues) > 80
    assert [str(mutant) for mutant in queues if mutant not in noticed] == [], ADVICE


def test_a_change_with_no_effect_survives():
    """Otherwise a broken harness, in which every child fails, would pass the test above."""
    function = functions()["problems/norton/lattice:_Quadrature._state"]
    guess = next(m for m in function.mutants if m.text.startswith("(next_w - w) * "))
    assert list(try_mutants("norton-lattice/cubic", [guess])) == [None]


def test_the_manual_gives_the_counts_of_the_whole_run():
    ways = Counter(mark[0] for *_, marks in ledger.entries().values() for mark in marks.split())
    manual = (ROOT.parent / "docs/certification.md").read_text(encoding="utf-8")
    assert f"{ways.total():,} mutants of {len(ledger.entries())} functions" in manual
    for way in "dfht-":
        assert f"| {ways[way]:,} |" in manual
