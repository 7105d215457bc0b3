"""Writes the four files of a report."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from oracle.errors import file_error, require
from oracle.reports.night.data import report_json
from oracle.reports.night.junit import report_junit
from oracle.reports.night.markdown import report_markdown
from oracle.reports.night.model import Report
from oracle.reports.night.page import report_html


class Format(NamedTuple):
    file: str
    render: Callable[[Report], str]


FORMATS = {
    "html": Format("index.html", report_html),
    "junit": Format("junit.xml", report_junit),
    "markdown": Format("summary.md", report_markdown),
    "json": Format("report.json", report_json),
}


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise file_error(f"write the report to {folder}", error) from error


def clear_report(folder: Path) -> None:
    """Remove the last report, so that a killed run does not leave it to pass for its own."""
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        require(os.access(folder, os.W_OK), f"cannot write the report to {folder}: it is read-only")
        for name, _ in FORMATS.values():
            (folder / name).unlink(missing_ok=True)


def write_report(report: Report, folder: Path) -> None:
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, render in FORMATS.values():
            draft = folder / f".{name}.{os.getpid()}"
            try:
                draft.write_text(render(report), encoding="utf-8")
                draft.replace(folder / name)
            finally:
                draft.unlink(missing_ok=True)
