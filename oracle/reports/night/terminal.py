"""The report as text for the terminal, or for the mail that cron sends."""

from collections.abc import Iterator

from oracle.reports.layout import paragraph, table
from oracle.reports.night import wording
from oracle.reports.night.model import Night, Report
from oracle.reports.text import printable

_LOG_LINES = 8
_INDENT = 13


def report_text(report: Report) -> str:
    blocks = [block for night in report.nights for block in _night(night)]
    nights = report.nights
    summary = f"{wording.is_right(*nights)}; {wording.has_changed(*nights)}"
    return "\n\n".join([*blocks, f"{report.verdict.upper()}  {summary}"]) + "\n"


def _line(text: str) -> str:
    return " ".join(printable(text).split())


def _night(night: Night) -> Iterator[str]:
    lines = [f"{wording.title(night.run)}: {wording.run_text(night.run)}"]
    lines += [f"Compared with {wording.against(night)}"] * bool(night.baseline)
    yield "\n".join(map(_line, [*lines, *night.notes]))
    changed = {entry.job for entry in night.changed}
    columns = ("job", "outcome", "error", "tolerance", "change", "since")
    rows = [
        (
            *(entry.job, wording.spaced(entry.state)),
            *(wording.error_of(entry.result), wording.tolerance_of(entry.result)),
            wording.spaced(entry.change.kind) if entry.job in changed else "",
            wording.since(entry) if entry.job in changed else "",
        )
        for entry in night.entries
    ]
    shown = len(columns) if changed else -2
    yield table(columns[:shown], [row[:shown] for row in rows])
    for entry in night.worst_first:
        remarks = wording.remarks(entry) if entry.result else []
        if entry.state == "expected-failure":
            caveat = entry.result and entry.result.details.get("caveat")
            remarks = [remarks[0], *(remark for remark in remarks if remark[1] == caveat)]
        if entry.job in changed and entry.change.detail:
            remarks.insert(0, ("Change", entry.change.detail))
        if remarks:
            lines = [paragraph(f"  {label}", text, _INDENT) for label, text in remarks]
            log = printable(wording.log_end(entry.result, _LOG_LINES))
            lines += [f"  | {line}" for line in log.splitlines()]
            yield "\n".join([_line(entry.job), *lines])
