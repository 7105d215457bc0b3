"""The whole mutation test: `python -m tests.mutation`. Only what has changed is run again."""

import argparse
import os
import sys
from collections import Counter
from fnmatch import fnmatchcase

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from tests.mutation import ledger
from tests.mutation.exceptions import has_no_effect, unit_tests
from tests.mutation.mutants import functions
from tests.mutation.probes import probes
from tests.mutation.trials import cheapest, cost, hunt, reaches, traced

#: A case that takes this many seconds is not tried where there is a unit test.
COSTLY = 10


def _matching(names, patterns):
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("functions", nargs="*", default=["*"], help="such as 'problems/norton/*'")
    parser.add_argument("--again", action="store_true", help="run the noticed mutants too")
    parser.add_argument("--listed", action="store_true", help="doubt no_effect.toml, and run those")
    parser.add_argument("--seconds", type=float, default=1, help="to spend on a stubborn mutant")
    parser.add_argument("--probes", nargs="+", default=["*"], help="such as 'elastica/*!'")
    options = parser.parse_args()
    names, noticed = _matching(probes(), options.probes), ledger.read()
    used = sorted({function for name in names for function in traced(name).functions})
    mutants = [m for name in _matching(used, options.functions) for m in functions()[name].mutants]
    queues = {}
    for mutant in mutants:
        tests = unit_tests(mutant.function.name)
        last = [name for name in noticed.get(mutant, ())[:1] if name in probes() or name in tests]
        if options.again if last else has_no_effect(mutant) == options.listed:
            queues[mutant] = [name for name in last if name not in tests and reaches(name, mutant)]
            cases = cheapest(names, mutant, options.seconds)
            queues[mutant] += [n for n in cases if not tests or cost(n, mutant) < COSTLY] + tests
    news, faults = {}, 0
    for batch in hunt(queues):
        news |= batch
        ledger.write(used, batch)
        for mutant, result in batch.items():
            if not (result or has_no_effect(mutant)):
                print("survives:" if queues[mutant] else "no case reaches", mutant, flush=True)
                faults += 1
            elif result and result[1] in "dt" and has_no_effect(mutant):
                print("has an effect:", mutant, flush=True)
                faults += 1
    kinds = Counter(map(str, (how for _, how in filter(None, news.values()))))
    print(f"{len(news)} mutants run in {sum(os.times()[:4]):.0f} s of CPU: {dict(kinds)}")
    sys.exit(bool(faults))


main()
