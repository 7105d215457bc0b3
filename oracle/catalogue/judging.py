"""Judges a file against a problem, statement or case of the catalogue."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

from oracle.catalogue.records import DEFAULT_RTOL
from oracle.catalogue.targets import Target, resolve
from oracle.compare.convergence import ORDER_TOLERANCE, Convergence, common_end, study
from oracle.compare.judge import judge, needs_text
from oracle.compare.options import Demands, DiffOptions
from oracle.compare.result import DiffResult
from oracle.errors import require
from oracle.readers.options import ReadOptions
from oracle.readers.reading import read_bytes, read_file
from oracle.readers.table import Output

#: A path, `-` for standard input, a file's name and content, or tables that are already read.
OutputSource = str | os.PathLike[str] | tuple[str, bytes] | Output


def demands_of(target: Target) -> Demands:
    case, problem = target.case, target.problem
    if case is None:
        return Demands(DEFAULT_RTOL)
    names = [quantity.name for quantity in (*problem.quantities, *problem.scalars)]
    digits = {name: case.digits_of(name) for name in names} if target.is_stored else {}
    return Demands(case.rtol, case.window[-1] if case.window else None, case.stops, digits)


def read_output(
    source: OutputSource, target: Target, options: DiffOptions, reading: ReadOptions | None
) -> Output:
    reading = replace(reading or ReadOptions(), keep_text=needs_text(options, demands_of(target)))
    if isinstance(source, Output):
        return source
    if isinstance(source, tuple):
        return read_bytes(source[1], source[0], reading)
    return read_file(os.fspath(source), reading)


def judge_output(
    target: Target, output: Output, options: DiffOptions, *, explain: bool = True
) -> DiffResult:
    settings = (target.problem, target.parameters, target.variant, options, demands_of(target))
    return judge(output, *settings, target_id=target.id, explain=explain)


def diff(
    target_id: str,
    source: OutputSource,
    settings: Mapping[str, str] | None = None,
    variant: str | None = None,
    options: DiffOptions | None = None,
    reading: ReadOptions | None = None,
) -> DiffResult:
    target, options = resolve(target_id, settings, variant), options or DiffOptions()
    return judge_output(target, read_output(source, target, options, reading), options)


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
    runs = [judge_output(target, output, options, explain=False) for output in outputs]
    if (end := common_end(runs)) is not None:
        shared = replace(options, until=repr(end))
        runs = [judge_output(target, output, shared, explain=False) for output in outputs]
    return study(runs, steps, expect_order, order_tolerance)
