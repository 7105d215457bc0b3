"""Runs one job and judges its output. Whatever goes wrong is that job's error."""

import hashlib
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from oracle.catalogue import converging, judging
from oracle.catalogue.refining import Refinement
from oracle.catalogue.targets import resolve
from oracle.compare.result import DiffResult
from oracle.errors import OracleError, UnknownNameError, require
from oracle.history.recording import asked_for, curve_record, result_record
from oracle.history.run_record import ResultRecord
from oracle.nightly.running.calling import Gathered, called
from oracle.nightly.running.process import Stopped
from oracle.nightly.suite.keys import as_float
from oracle.nightly.suite.model import Job, Refining, Study
from oracle.readers.reading import read_file
from oracle.readers.table import Output

#: mpmath keeps one working precision for the whole process, so hold this round any use of it.
JUDGING = threading.Lock()


def perform(job: Job, run_key: str, keep: Path | None = None) -> ResultRecord:
    """Give the job's result, or raise `Stopped` if the run is interrupted first."""
    gathered = Gathered()
    try:
        if job.task:
            return job.task.perform(job, run_key, keep)
        arriving = _outputs(job, gathered, run_key, keep)
        if job.refining:
            return judge_limit(job, job.refining, arriving, gathered)
        outputs = list(arriving)
        with JUDGING:
            if job.study:
                return _judge_study(job, job.study, outputs, gathered)
            return _judge(job, outputs[0], gathered)
    except Stopped:
        raise
    except Exception as error:
        return error_record(job, error, gathered)


def error_record(job: Job, error: Exception, gathered: Gathered | None = None) -> ResultRecord:
    reason = str(error) if isinstance(error, OracleError) else f"{type(error).__name__}: {error}"
    fields = shared_fields(job, gathered or Gathered())
    # A task's check need not be in the catalogue.
    with suppress(UnknownNameError):
        target = resolve(job.target, job.set, job.variant)
        fields |= {"parameters": dict(target.parameters), "variant": target.variant}
    return ResultRecord(
        job=job.name, target=job.target, verdict="error", reasons=[reason], **fields
    )


def _outputs(job: Job, gathered: Gathered, run_key: str, keep: Path | None) -> Iterator[Output]:
    """Run each command when its outputs are asked for. They are read where their siblings lie."""
    with JUDGING:
        target = resolve(job.target, job.set, job.variant)
        reading = judging.reading_for(target, job.options, job.reading)
    for call in job.calls:
        what = "the command" + (f" for step {call.step}" if call.step else "")
        with called(job, call, gathered, run_key, keep, what) as folder:
            shown = {n: f"{n} (step {call.step})" if call.step else n for n in call.outputs}
            outputs = [read_file(folder / n, reading, name=shown[n]) for n in call.outputs]
        yield from outputs
    for name, path in job.existing.items():
        require(path.is_file(), f"the output {name} is missing: there is no file {path}")
        yield read_file(path, reading, name=name)


def _joint_hash(hashes: list[str]) -> str:
    return hashes[0] if len(hashes) == 1 else hashlib.sha256(" ".join(hashes).encode()).hexdigest()


def shared_fields(job: Job, gathered: Gathered) -> dict[str, Any]:
    settings = asked_for(job.set, job.variant, job.options, job.reading)
    if job.study:
        settings |= vars(job.study)
    if job.refining:
        settings |= {"judge": "limit", "at": list(job.refining.at)}
    if job.calls:
        settings["command"] = job.calls[-1].command
    # How many runs a limit takes is the solver's doing, and no change of the inputs.
    count = 1 if job.refining else len(job.calls)
    if 0 < count <= len(gathered.input_hashes):
        settings["inputs_sha256"] = _joint_hash(gathered.input_hashes[:count])
    return {
        "expected_failure": job.expected_failure,
        "settings": settings,
        "seconds": gathered.seconds,
        "log": gathered.log,
    }


def _judge(job: Job, output: Output, gathered: Gathered) -> ResultRecord:
    result = judging.diff(job.target, output, job.set, job.variant, job.options, job.reading)
    result = replace(result, warnings=[*gathered.accepted_exits, *result.warnings])
    if gathered.accepted_exits and (shortfall := _shortfall(job, result)):
        result = replace(result, verdict="fail", reasons=[*result.reasons, shortfall])
    return result_record(result, job.name, **shared_fields(job, gathered))


def _shortfall(job: Job, result: DiffResult) -> str | None:
    """A solver that is allowed to break down must not do so before `until`."""
    until = as_float(job.options.until or "inf")
    for quantity in result.quantities:
        if quantity.range and until < float("inf") and "after --until" not in quantity.left_out:
            end = quantity.range[1]
            if end < until - 1e-6 * abs(until):
                return f"the solver broke down at {result.axis} = {end:.9g}, before {until:g}"
    return None


def _judge_study(
    job: Job, asked: Study, outputs: Sequence[Output], gathered: Gathered
) -> ResultRecord:
    """The record holds the finest run's curves, with the study's verdict."""
    settings = (job.set, job.variant, job.options, job.reading)
    demands = (asked.steps, asked.expect_order, asked.order_tolerance)
    study = converging.converge(job.target, outputs, *settings, *demands)
    if gathered.accepted_exits:
        # The runs are cut to the shortest, so it is that one which must have gone far enough.
        whole = (judging.diff(job.target, output, *settings) for output in outputs)
        if shortfalls := [f"{r.file}: {text}" for r in whole if (text := _shortfall(job, r))]:
            study = replace(study, verdict="fail", reasons=[*study.reasons, *shortfalls])
    finest = study.runs[study.steps.index(min(study.steps))]
    pairs = zip(finest.quantities, study.quantities, strict=True)
    return result_record(
        finest,
        job.name,
        verdict=study.verdict,
        reasons=study.reasons,
        warnings=[*gathered.accepted_exits, *study.warnings],
        curves=[curve_record(quantity, converged.order) for quantity, converged in pairs],
        output_sha256=_joint_hash([run.output_sha256 or "" for run in study.runs]),
        details=study.to_json(),
        **shared_fields(job, gathered),
    )


def judge_limit(
    job: Job, asked: Refining, outputs: Iterable[Output], gathered: Gathered
) -> ResultRecord:
    """Take outputs, the coarsest first, until the verdict is plain."""
    target = resolve(job.target, job.set, job.variant)
    refinement = Refinement(target, asked.at, job.options, asked.ratio)
    for output in outputs:
        with JUDGING:
            if refinement.add(output):
                break
    with JUDGING:
        refined = refinement.conclude()
    result = refined.result
    return result_record(
        result,
        job.name,
        warnings=[*gathered.accepted_exits, *result.warnings],
        curves=[curve_record(q, refined.order_of(q.name)) for q in result.quantities],
        reference_sha256=refined.reference_sha256,
        details=refined.to_json(),
        **shared_fields(job, gathered),
    )
