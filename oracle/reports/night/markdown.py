"""The report as GitHub's Markdown, short enough for a job summary or a pull request."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence

from oracle.reports.night import wording
from oracle.reports.night.model import Night, Report
from oracle.reports.text import printable

_LOG_LINES = 15
# An underscore inside a word is plain. The last three would make a link of an address.
_MARKUP = re.compile(
    r"[\\`*\[\]|~$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=[^\s\d])|(?<=www)\.", re.IGNORECASE
)


def _text(text: str) -> str:
    """Escape text for the middle of a line."""
    return html.escape(_MARKUP.sub(r"\\\g<0>", " ".join(printable(text).split())), quote=False)


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [map(_text, columns), ["---"] * len(columns), *(map(_text, row) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def report_markdown(report: Report) -> str:
    blocks = [f"# creep-oracle: {wording.headline(report).lower()}"]
    for night in report.nights:
        blocks += _night(night)
    if report.side_by_side:
        columns = ["Case", *map(wording.title, report.solvers)]
        rows = []
        for case in report.side_by_side:
            cells = [
                "; ".join(f"{r.job}: {wording.outcome_text(r)}" for r in results)
                for results in case.results
            ]
            rows.append([case.target, *cells])
        blocks += ["## Solvers side by side", _table(columns, rows)]
    return "\n\n".join(blocks) + "\n"


def _night(night: Night) -> Iterator[str]:
    yield f"## {_text(wording.title(night.run))}"
    against = f" Compared with {wording.against(night)}." * bool(night.baseline)
    yield _text(f"This is {wording.run_text(night.run)}.{against}")
    yield from (f"**Note:** {_text(note)}" for note in night.notes)
    yield (
        f"- **Is it right?** {wording.is_right(night)}\n"
        f"- **Has it changed?** {wording.has_changed(night)}"
    )
    if night.changed:
        yield "### What changed"
        yield _table(
            ("Change", "Job", "Since", "Detail"),
            (
                (wording.spaced(e.change.kind), e.job, wording.since(e), wording.change_summary(e))
                for e in night.changed
            ),
        )
    yield "### Results"
    yield _table(
        ("Outcome", "Job", "Case", "Error", "Tolerance"),
        (
            (
                *(wording.spaced(entry.state), entry.job, entry.target),
                *(wording.error_of(entry.result), wording.tolerance_of(entry.result)),
            )
            for entry in night.worst_first
        ),
    )
    for entry in night.worst_first:
        if entry.result and (remarks := wording.remarks(entry)):
            yield f"#### {_text(entry.job)}"
            yield "\n".join(f"- **{label}:** {_text(text)}" for label, text in remarks)
            if log := wording.log_end(entry.result, _LOG_LINES):
                yield f"<pre>\n{html.escape(printable(log), quote=False)}\n</pre>"
