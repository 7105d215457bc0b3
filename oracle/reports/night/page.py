"""The report as one HTML page, with no script and nothing to fetch."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from pydantic import BaseModel, Field, ValidationError

from oracle.history.run_record import CurveRecord, ResultRecord
from oracle.reports.night import charts, model, wording
from oracle.reports.night.charts import Chart
from oracle.reports.night.model import Entry, Night, Report, SharedCase
from oracle.reports.text import printable
from oracle.reports.verdict import coverage_text, number_text

_MOST_SCALARS = 5


class _Compared(BaseModel):
    name: str
    column: str
    axis_column: str | None
    range: tuple[float, float] | None
    left_out: dict[str, int]
    reference_digits: int


class _Errors(BaseModel):
    name: str
    errors: list[float | None]


class _Study(BaseModel):
    steps: list[Annotated[float, Field(gt=1e-300, lt=1e300)]] = Field(min_length=1)
    quantities: list[_Errors]
    runs: list[dict[str, Any]]


@dataclass(frozen=True)
class Card:
    charts: list[Chart]
    #: A quantity, its output, reference, error and allowed error.
    scalars: list[tuple[str, ...]]
    compared: list[str]


def _study(result: ResultRecord) -> _Study | None:
    """A run that another program submitted may hold anything in `details`."""
    try:
        study = _Study.model_validate(result.details)
    except ValidationError:
        return None
    lengths = {len(study.steps), len(study.runs), *(len(q.errors) for q in study.quantities)}
    return study if len(lengths) == 1 else None


def _compared(result: ResultRecord, study: _Study | None) -> dict[str, _Compared]:
    details = study.runs[study.steps.index(min(study.steps))] if study else result.details
    try:
        return {q.name: q for q in map(_Compared.model_validate, details.get("quantities", []))}
    except (ValidationError, TypeError):
        return {}


def _has_axis(curve: CurveRecord) -> bool:
    return any(at is not None for at in curve.points.at)


def _is_flat(curve: CurveRecord) -> bool:
    """Most components of a tensor rightly stay zero, and their charts would bury the others."""
    return _has_axis(curve) and not curve.failed and not any(curve.points.reference)


def _scalars(curve: CurveRecord, compared: _Compared | None) -> list[tuple[str, ...]]:
    digits = max(1, min(7, compared.reference_digits)) if compared else 3
    points = curve.points
    rows = zip(points.output, points.reference, points.error, points.tolerance, strict=True)
    return [
        (
            *(curve.quantity, number_text(output, 7), number_text(reference, digits)),
            *(number_text(error), number_text(allowed)),
        )
        for output, reference, error, allowed in list(dict.fromkeys(rows))[:_MOST_SCALARS]
    ]


def _card(entry: Entry) -> Card:
    card, result = Card([], [], []), entry.result
    study = _study(result) if result else None
    if result:
        compared, axis = _compared(result, study), result.axis or ""
        card.compared.extend(coverage_text(q.model_dump(), axis) for q in compared.values())
        studied = {quantity.name: quantity.errors for quantity in study.quantities} if study else {}
        for curve in [c for c in result.curves if not _is_flat(c)] or result.curves:
            name = curve.quantity
            if _has_axis(curve):
                card.charts.append(charts.curve_chart(curve, axis))
            else:
                card.scalars.extend(_scalars(curve, compared.get(name)))
            if study and name in studied:
                card.charts.append(charts.study_chart(name, study.steps, studied[name]))
            elif _has_axis(curve):
                card.charts.append(charts.error_chart(curve, axis))
    if entry.trend:
        card.charts.insert(2, charts.trend_chart(entry.trend, is_judged=not study))
    return card


def _rivals(report: Report, case: SharedCase) -> list[Chart]:
    """Chart each quantity that several solvers give, with each solver's most accurate job."""
    best: dict[str, dict[int, CurveRecord]] = defaultdict(dict)
    axis = ""
    for number, results in enumerate(case.results):
        measured = [(r, c) for r in results for c in r.curves if c.max_rel_error is not None]
        for result, curve in sorted(measured, key=lambda pair: pair[1].max_rel_error or 0):
            if _has_axis(curve):
                best[curve.quantity].setdefault(number, curve)
                axis = result.axis or axis
    return [
        charts.rivals_chart(
            f"{case.target}: error in {quantity}",
            axis,
            [(n, report.solvers[n].solver, curve) for n, curve in curves.items()],
        )
        for quantity, curves in best.items()
        if len(curves) > 1
    ]


def _anchor(night: Night, entry: Entry) -> str:
    """A link to a job stays good from one night's page to the next."""
    names = ascii((night.run.series, entry.job))
    return "job-" + hashlib.sha256(names.encode()).hexdigest()[:12]


def _shown(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def report_html(report: Report) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        wording=wording, model=model, frame=charts, card_of=_card, anchor=_anchor
    )
    rivals = [chart for case in report.side_by_side for chart in _rivals(report, case)]
    return environment.get_template("report.html").render(report=report, rivals=rivals)
