"""Runs mutants on a probe, and says how `verify` would notice each."""

import pickle
import time
from collections import Counter
from contextlib import redirect_stdout
from functools import cache, partial
from io import StringIO
from itertools import islice

import pytest

from tests.mutation.exceptions import may_be_shared
from tests.mutation.mutants import ROOT, functions, live_functions
from tests.mutation.probes import (
    TooSlow,
    allow,
    allowances,
    apart,
    in_child,
    probes,
    trace,
    unpickled,
)

DIFFERS, FAILS, HANGS, TESTED = "differs", "fails", "hangs", "tested"
#: A mutant is taken to hang after this many times as long as the right code, and these seconds.
PATIENCE, GRACE = 10, 2
_UNIT_TEST_SECONDS = 30
_CACHE = ROOT.parent / ".pytest_cache" / "traces"


@cache
def traced(name, second=False):
    """A probe's trace. It is kept on disk until the probe or one of its functions changes."""
    probe = probes()[name]
    key = probe.parameters, probe.variant, probe.questions, probe.digits
    path = _CACHE / f"{name.replace('/', ' ')} {second}"
    if path.exists():
        old_key, old = unpickled(path.read_bytes())
        now = {n: functions()[n].hash for n in old.functions if n in functions()}
        if old_key == key and now == old.functions:
            return old
    new = trace(probe, second)
    _CACHE.mkdir(parents=True, exist_ok=True)
    path.write_bytes(pickle.dumps((key, new)))
    return new


def reaches(name, mutant):
    return (mutant.function.name, mutant.index) in traced(name).reached


def cost(name, mutant):
    """The seconds that a mutant which changes nothing would take."""
    found = traced(name)
    return sum(found.seconds[found.reached[mutant.function.name, mutant.index] :])


def _limit(seconds):
    # These seconds were taken while tracing, so a plain run needs fewer.
    return GRACE + PATIENCE * seconds


def try_mutants(name, mutants):
    """Give DIFFERS, FAILS, HANGS, TESTED or None for each of the mutants."""
    if name not in probes():
        results = in_child(lambda: _unit_tests(name, mutants))
        assert isinstance(results, list), f"{name}: {results}"
        yield from results
        return
    probe, first = probes()[name], traced(name)
    allowed = allowances(probe, first, lambda: traced(name, True))
    results = in_child(lambda: _first_method(probe, first, allowed, mutants))
    assert isinstance(results, list), f"{name}: {results}"
    for mutant, result in zip(mutants, results, strict=True):
        if isinstance(result, tuple):
            # The stored value stands for the second method only if that is free of the change.
            if mutant.function.name in traced(name, True).functions:
                limit = _limit(sum(traced(name, True).seconds))
                result = in_child(lambda: _second_method(probe, allowed, mutant, *result), limit)  # noqa: B023
            else:
                result = DIFFERS
        if isinstance(result, TooSlow | Exception):
            result = HANGS if isinstance(result, TooSlow) else FAILS
        yield result


def _unit_tests(name, mutants):
    def run(*options, mutant=None):
        if mutant:
            mutant.apply(live)
        with redirect_stdout(StringIO()):
            return pytest.main([str(ROOT.parent / name), *always, *options])

    # A test that is named runs even if it is marked as slow.
    always = ["-x", "-p", "no:cacheprovider", *(["-m", ""] if "::" in name else [])]
    live = live_functions()
    run("--collect-only")  # so that the imports are paid for once
    assert in_child(run) == pytest.ExitCode.OK, "it fails with no mutant"
    ends = [in_child(partial(run, "--tb=no", mutant=m), _UNIT_TEST_SECONDS) for m in mutants]
    return [TESTED if end == pytest.ExitCode.TESTS_FAILED else None for end in ends]


def _first_method(probe, first, allowed, mutants):
    """Each mutant forks off just before the first question that reaches it."""
    answers, results = probe.answers(), {}

    def run(mutant, start, live):
        mutant.apply(live)
        began = time.process_time()
        for index in range(start, len(probe.questions)):
            allow(_limit(sum(first.seconds[start : index + 1])) + began - time.process_time())
            answer = next(answers)
            if any(apart(answer[name].value, *right) for name, right in allowed[index].items()):
                return index, answer
            if not may_be_shared(mutant.function.name) and probe.misses_last_digit(index, answer):
                return DIFFERS
        return None

    for start in range(len(probe.questions)):
        assert not probe.misses_last_digit(start, first.answers[start]), f"{probe.name} is stale"
        due = [m for m in mutants if first.reached[m.function.name, m.index] == start]
        live = due and live_functions()
        for mutant in due:
            results[mutant] = in_child(lambda: run(mutant, start, live))  # noqa: B023
        if len(results) == len(mutants):
            break
        next(answers)
    return [results[mutant] for mutant in mutants]


def _second_method(probe, allowed, mutant, index, ours):
    mutant.apply(live_functions())
    theirs = next(islice(probe.answers(second=True), index, None))
    gaps = (
        apart(ours[name].value, theirs[name].value, slack + theirs[name].error)
        for name, (_, slack) in allowed[index].items()
    )
    return DIFFERS if any(gaps) else None


def cheapest(names, mutant, budget):
    """The probes that reach a mutant, in the order in which to try them, up to so many seconds."""
    costs = {name: cost(name, mutant) + 0.03 for name in names if reaches(name, mutant)}
    # Another subject or variant is likelier to show a mutant than a like case of the same one.
    seen, rank, queue = Counter(), {}, []
    for name in sorted(costs, key=costs.get):
        kind = probes()[name].problem.id, probes()[name].variant
        # A sample comes after the cases, as its witness has to be computed.
        rank[name] = costs[name] * (1 + seen[kind] / 4) + 0.2 * ("#" in name)
        seen[kind] += 1
    for name in sorted(rank, key=rank.get):
        if budget > 0:
            queue.append(name)
            budget -= costs[name]
    return queue


def hunt(queues):
    """Try each mutant on its probes in turn. Yield batches of (probe, way), None if it survives."""
    yield {mutant: None for mutant, queue in queues.items() if not queue}
    queues = {mutant: list(queue) for mutant, queue in queues.items() if queue}
    while queues:
        # Mutants that wait for one probe share its start.
        name = Counter(queue[0] for queue in queues.values()).most_common(1)[0][0]
        batch = [mutant for mutant, queue in queues.items() if queue[0] == name]
        settled = {}
        for mutant, how in zip(batch, try_mutants(name, batch), strict=True):
            del queues[mutant][0]
            if how or not queues[mutant]:
                settled[mutant] = how and (name, how[0])
                del queues[mutant]
        if settled:
            yield settled


def shared_by_both(name):
    return sorted(traced(name).functions.keys() & traced(name, True).functions)
