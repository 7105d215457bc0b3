"""Judges a file against a problem, statement or case of the catalogue."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from oracle.catalogue.records import DEFAULT_RTOL
from oracle.catalogue.targets import Target, resolve
from oracle.compare.comparison import Comparison, Model
from oracle.compare.judge import judge
from oracle.compare.options import FLOAT_RTOL, Demands, DiffOptions
from oracle.compare.result import DiffResult
from oracle.compare.rule import Tolerance
from oracle.readers.options import ReadOptions
from oracle.readers.reading import read_bytes, read_file
from oracle.readers.table import Output

if TYPE_CHECKING:
    from oracle.compare.convergence import Convergence

#: A path, `-` for standard input, a file's name and content, or tables that are already read.
OutputSource = str | os.PathLike[str] | tuple[str, bytes] | Output
Result = TypeVar("Result", DiffResult, "Convergence")


def demands_of(target: Target) -> Demands:
    case, problem, window = target.case, target.problem, (target.case or target.first_case).window
    bare = Demands(DEFAULT_RTOL, window_start=window[0] if window else None, at=target.at)
    if case is None:
        return bare
    names = [quantity.name for quantity in (*problem.quantities, *problem.scalars)]
    digits = {name: case.digits_of(name) for name in names} if target.is_stored else {}
    end = window[-1] if window else None
    return Demands(case.rtol, end, case.stops, digits, bare.window_start, is_case=True, at=bare.at)


def reading_for(target: Target, options: DiffOptions, reading: ReadOptions | None) -> ReadOptions:
    """Keep the file's text where the tolerance may be too tight for floats."""
    is_tight = Tolerance.of(options, demands_of(target)).rtol < FLOAT_RTOL
    return replace(reading or ReadOptions(), keep_text=is_tight)


def read_output(
    source: OutputSource, target: Target, options: DiffOptions, reading: ReadOptions | None
) -> Output:
    reading = reading_for(target, options, reading)
    if isinstance(source, Output):
        return source
    if isinstance(source, tuple):
        return read_bytes(source[1], source[0], reading)
    return read_file(os.fspath(source), reading)


def model_for(target: Target) -> Model:
    variant = target.problem.variant(target.variant)
    return Model(target.id, target.problem, target.parameters, variant, demands_of(target))


def with_caveat(result: Result, target: Target) -> Result:
    """Put an approximation's caveat among the warnings too, which every report and record keeps."""
    if target.caveat is None:
        return result
    return replace(result, caveat=target.caveat, warnings=[target.caveat, *result.warnings])


def judge_output(
    target: Target, output: Output, options: DiffOptions, *, explain: bool = True
) -> DiffResult:
    result = judge(Comparison(output, model_for(target), options), explain=explain)
    return with_caveat(result, target)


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
