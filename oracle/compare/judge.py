"""Gives the verdict on a comparison, with its explanation."""

from oracle.compare import accounting, findings
from oracle.compare.comparison import Comparison
from oracle.compare.evidence import Evidence, weigh
from oracle.compare.milestones import find_milestones
from oracle.compare.result import DiffResult, Verdict


def decide(
    failures: list[str], evidence: Evidence, allow_weak: bool
) -> tuple[Verdict, list[str], list[str]]:
    """Give the verdict, its reasons, and warnings."""
    if failures:
        return "fail", list(dict.fromkeys(failures)), []
    if evidence.objections and not allow_weak:
        reasons = [f"inconclusive, since {text}" for text in evidence.objections]
        return "inconclusive", reasons, evidence.warnings
    return (
        "pass",
        [],
        [f"a weak pass, since {text}" for text in evidence.objections] + evidence.warnings,
    )


def judge(comparison: Comparison, *, explain: bool = True) -> DiffResult:
    """With `explain`, also look for hints and milestones, and try the columns left over."""
    output, model, curve = comparison.output, comparison.model, comparison.curve
    evidence = weigh(comparison) if comparison.agrees else Evidence()
    failures = list(findings.reasons(comparison))
    assert comparison.agrees != bool(failures)
    verdict, reasons, about_evidence = decide(failures, evidence, comparison.options.allow_weak)
    tried, about_columns = accounting.try_likely_columns(comparison) if explain else ([], [])
    warnings = [*output.warnings, *about_columns, *findings.warnings(comparison), *about_evidence]
    hints = []
    if explain and failures:
        from oracle.compare.hints import find_hints

        hints = find_hints(comparison)
    return DiffResult(
        verdict,
        model.id,
        model.variant.name,
        dict(model.parameters),
        output.name,
        output.reader,
        comparison.axis or None,
        comparison.tolerance.rtol,
        [one.result for one in comparison.judged],
        reasons,
        hints,
        list(dict.fromkeys(warnings)),
        find_milestones(comparison.histories, comparison.judged, curve) if explain else [],
        output.sha256,
        is_complete=not comparison.shortfalls and all(j.is_measured for j in comparison.judged),
        blind_to=evidence.blind_to,
        not_compared=accounting.not_compared(comparison),
        tried=tried,
        left_out=accounting.rows_left_out(comparison),
    )
