"""Imported once by the process that workers are forked from, so that each starts ready."""

import gc
import os
from importlib import import_module

# One thread each, before numpy loads: a fork copies no threads, and the workers share the cores.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from oracle.catalogue import source
from oracle.problems.registry import load_problem

for _module in ("oracle.service.jobs", "oracle.compare.hints", "matplotlib.backends.backend_svg"):
    import_module(_module)
for _problem in source.problem_ids():
    load_problem(_problem)
source.all_cases()
gc.freeze()
