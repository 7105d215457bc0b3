"""Studies runs at several step sizes against a problem, statement or case of the catalogue."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from oracle.catalogue.judging import OutputSource, model_for, read_output, with_caveat
from oracle.catalogue.targets import resolve
from oracle.compare.convergence import ORDER_TOLERANCE, Convergence, study
from oracle.compare.options import DiffOptions
from oracle.errors import require
from oracle.readers.options import ReadOptions


def converge(
    target_id: str,
    sources: Sequence[OutputSource],
    settings: Mapping[str, str] | None = None,
    variant: str | None = None,
    options: DiffOptions | None = None,
    reading: ReadOptions | None = None,
    steps: Sequence[str] | None = None,
    expect_order: float | None = None,
    order_tolerance: float = ORDER_TOLERANCE,
) -> Convergence:
    """Study runs at several step sizes. Without `steps`, each is its output's usual interval."""
    require(len(sources) >= 3, f"a convergence study needs three runs or more, not {len(sources)}")
    target, options = resolve(target_id, settings, variant), options or DiffOptions()
    outputs = [read_output(source, target, options, reading) for source in sources]
    found = study(outputs, model_for(target), options, steps, expect_order, order_tolerance)
    runs = [replace(run, caveat=target.caveat) for run in found.runs]
    return with_caveat(replace(found, runs=runs), target)
