"""What `validate` found, as data and as one screen of text."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from oracle.faults.mistakes import MISTAKES
from oracle.faults.power import ruled_out
from oracle.history.run_record import ResultRecord, RunRecord
from oracle.reports.layout import paragraph
from oracle.reports.night.wording import log_end
from oracle.reports.text import printable
from oracle.reports.verdict import error_text

OUTCOMES = ("pass", "fail", "inconclusive", "error", "unsupported")
#: So many jobs that did not pass are explained. The JSON and the report have the rest.
_EXPLAINED = 3
_NAMED = 8
_LOG_LINES = 3
_INDENT = 15
_NUMBERS = re.compile(r"[-+]?\d[\d.]*(e[-+]?\d+)?")


@dataclass(frozen=True)
class Summary:
    run: RunRecord
    run_id: int | None
    #: The reason for each job that was not run.
    unsupported: Mapping[str, str]
    #: The known mistakes, by whether the passing cases rule them out.
    ruled_out: Sequence[str] = field(default_factory=tuple)
    not_ruled_out: Sequence[str] = field(default_factory=tuple)
    #: A trap of the code that the inputs step round, so that no pass covers it.
    caution: str | None = None

    @property
    def results(self) -> list[ResultRecord]:
        order = {name: index for index, name in enumerate(self.run.jobs)}
        return sorted(self.run.results, key=lambda result: order.get(result.job, 0))

    @property
    def exit_status(self) -> int:
        """A wrong or crashing solver is 1, though the run was cut short or other jobs are open."""
        verdicts = {result.verdict for result in self.run.results}
        if verdicts & {"fail", "error"}:
            return 1
        return 0 if verdicts == {"pass"} and self.run.status == "complete" else 2

    def to_json(self) -> dict[str, Any]:
        jobs = [_job(result) for result in self.results]
        blank: dict[str, Any] = {"outcome": "unsupported", "max_rel_error": None, "hints": []}
        for name, reason in self.unsupported.items():
            jobs.append({"name": name, "case": name, **blank, "reason": reason, "basis": None})
        return {
            "verdict": "fail" if self.exit_status else "pass",
            "solver": self.run.solver,
            "solver_version": self.run.solver_version,
            "run": self.run_id,
            "status": self.run.status,
            "jobs": jobs,
            "ruled_out": list(self.ruled_out),
            "not_ruled_out": list(self.not_ruled_out),
            "caution": self.caution,
        }

    def to_text(self) -> str:
        blocks = [self._headline(), self._outcomes(), *self._troubles(), self._closing()]
        return "\n\n".join(block for block in [*blocks, self.remarks()] if block)

    def remarks(self) -> str:
        """Give what a pass should not hide."""
        caution = [paragraph("caution", self.caution, _INDENT)] if self.caution else []
        return "\n".join([*self._warnings(), *caution])

    def _headline(self) -> str:
        counts: Counter[str] = Counter(result.verdict for result in self.run.results)
        counts["unsupported"] = len(self.unsupported)
        counts["not run"] = len(self.run.jobs) - len(self.run.results)
        facts = ", ".join(f"{counts[n]} {n}" for n in (*OUTCOMES, "not run") if counts[n])
        word = ("PASS", "FAIL", "INCONCLUSIVE")[self.exit_status]
        word = "INTERRUPTED" if self.run.status != "complete" else word
        solver = " ".join(printable(f"{self.run.solver} {self.run.solver_version}").split())
        return f"{word}  {solver}: {facts}"

    def _outcomes(self) -> str:
        lines = []
        for outcome in OUTCOMES:
            if results := [result for result in self.results if result.verdict == outcome]:
                lines.append(paragraph(outcome, _by_problem(results), _INDENT))
                if outcome == "pass" and (how := _how_they_passed(results)):
                    lines.append(paragraph("", how, _INDENT))
        return "\n".join(lines)

    def _troubles(self) -> Iterator[str]:
        """Explain a job of each kind of trouble before a second of any."""
        kinds = defaultdict(list)
        for result in (r for r in self.results if r.verdict != "pass"):
            kinds[result.verdict, result.hints[0].kind if result.hints else ""].append(result)
        ranked = [(n, -len(like), r) for like in kinds.values() for n, r in enumerate(like)]
        troubled = [result for *_, result in sorted(ranked, key=lambda entry: entry[:2])]
        for result in troubled[:_EXPLAINED]:
            lines = [" ".join(printable(result.job).split())]
            lines += [paragraph(f"  {result.verdict}", _reason(result), _INDENT)]
            lines += [paragraph("  hint", hint.message, _INDENT) for hint in result.hints[:1]]
            log = printable(log_end(result, 3 * _LOG_LINES)).splitlines()
            yield "\n".join(
                [*lines, *[f"  | {line}" for line in log if line.strip()][-_LOG_LINES:]]
            )
        if rest := troubled[_EXPLAINED:]:
            yield f"`creep-oracle report --run {self.run_id}` explains the other {len(rest)}."

    def _warnings(self) -> Iterator[str]:
        """Show one warning of each kind that passing jobs have. Its numbers may differ."""
        kinds = defaultdict(list)
        for result in (r for r in self.results if r.verdict == "pass"):
            for text in result.warnings:
                kinds[_NUMBERS.sub("", text)].append((result.job, text))
        for (job, text), *others in kinds.values():
            more = f" (and {len(others)} more like it)" * bool(others)
            yield paragraph("warning", f"{job}: {text}{more}", _INDENT)

    def _closing(self) -> str:
        reasons = Counter(self.unsupported.values())
        lines = []
        if reasons:
            text = "; ".join(f"{reason} ({count})" for reason, count in reasons.most_common())
            lines.append(paragraph("not asked", text, _INDENT))
        lines.append(paragraph("ruled out", self._mistakes(), _INDENT))
        return "\n".join(lines)

    def _mistakes(self) -> str:
        out, left = self.ruled_out, self.not_ruled_out
        if not out:
            return "no known mistake; only point cases that pass at their own constants count"
        text = f"{len(out)} of the {len(out) + len(left)} known mistakes"
        if len(out) < len(left):
            return f"{text}: {_some(out)}"
        return f"{text}: all but {_some(left)}" if left else text


def _by_problem(results: Sequence[ResultRecord]) -> str:
    """Count the jobs of each problem, the largest first, and name them where they are few."""
    if len(results) <= _NAMED:
        return ", ".join(result.job for result in results)
    counts = Counter(_group(result.target) for result in results)
    return ", ".join(f"{name} ({count})" for name, count in counts.most_common())


def _how_they_passed(results: Sequence[ResultRecord]) -> str:
    bases = Counter(result.details.get("basis") for result in results)
    words = {"finest": "by the finest run", "limit": "by the limit of their runs"}
    counts = " and ".join(f"{bases[key]} {text}" for key, text in words.items() if bases[key])
    judged = [result for result in results if result.details.get("basis") and result.rtol]
    if not judged:
        return counts
    worst = max(judged, key=lambda result: (result.max_rel_error or 0) / (result.rtol or 1))
    errors = f"{error_text(worst.max_rel_error)} of an allowed {error_text(worst.rtol)}"
    return f"{counts}; the closest call is {worst.job}, with {errors}"


def _group(target: str) -> str:
    return target.partition("/")[0]


def _some(names: Iterable[str], most: int = _NAMED) -> str:
    found = list(names)
    return ", ".join(found[:most]) + f" and {len(found) - most} more" * (len(found) > most)


def _reason(result: ResultRecord) -> str:
    return result.reasons[0] if result.reasons else ""


def _job(result: ResultRecord) -> dict[str, Any]:
    return {
        "name": result.job,
        "case": result.target,
        "outcome": result.verdict,
        "max_rel_error": result.max_rel_error,
        "hints": [hint.model_dump() for hint in result.hints],
        "reason": "; ".join(result.reasons) or None,
        "warnings": list(result.warnings),
        "basis": result.details.get("basis"),
        "runs": len(result.details.get("steps", ())) or None,
        "rtol": result.rtol,
        "quantities": [curve.quantity for curve in result.curves],
        "seconds": result.seconds,
        "log": result.log if result.verdict == "error" else None,
    }


def summarise(
    run: RunRecord, run_id: int | None, unsupported: Mapping[str, str], caution: str | None = None
) -> Summary:
    """Count the mistakes of the materials that were run. A changed case rules none out."""
    passed = {
        result.target: [curve.quantity for curve in result.curves]
        for result in run.results
        if result.verdict == "pass" and not result.settings.get("set")
    }
    problems = {_group(result.target) for result in run.results}
    known = [mistake.id for mistake in MISTAKES if mistake.problem in problems]
    out = [mistake.id for mistake in ruled_out(passed)]
    left = [name for name in known if name not in out]
    return Summary(run, run_id, unsupported, out, left, caution if run.results else None)
