"""The page's charts, as geometry that a template draws in SVG.

matplotlib would take half a minute and several megabytes for the 150 charts of 50 jobs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from oracle.history.run_record import CurveRecord
from oracle.history.trends import TrendPoint
from oracle.reports.decades import first_decade
from oracle.reports.night.axes import Axis, linear_axis, log_axis
from oracle.reports.night.wording import spaced
from oracle.reports.verdict import error_text

Values = Sequence[float | None]

LEFT, RIGHT, TOP, BOTTOM = 54, 348, 8, 162
_X_MARGIN = 0.01
_FEW_POINTS = 25
_VERSION_LETTERS = 14
#: An output this many times the reference's range away would flatten the reference.
_FARTHEST = 5


@dataclass
class Chart:
    title: str
    x_label: str
    x: Axis
    y: Axis
    #: Each entry starts with its style.
    legend: list[tuple[str, str]] = field(default_factory=list)
    lines: list[tuple[str, str]] = field(default_factory=list)
    dots: list[tuple[str, float, float, str]] = field(default_factory=list)

    def across(self, x: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * self.x.share(x), 1)

    def up(self, y: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * self.y.share(y), 1)

    def line(self, style: str, label: str, xs: Values, ys: Values) -> None:
        """A point with no value leaves a gap."""
        points = [(x, y) for x, y in zip(xs, ys, strict=True) if x is not None]
        path, pen, last = [], "M", ""
        for x, y in sorted(points, key=lambda point: point[0]):
            if y is None:
                pen, last = "M", ""
            elif (place := f"{self.across(x):g} {self.up(y):g}") != last:
                # A line of no length still shows its round cap.
                path.append(pen + place + "h0" * (pen == "M"))
                pen, last = "L", place
        self.lines.append((style, "".join(path)))
        if label:
            self.legend.append((style, label))

    def dot(self, style: str, x: float | None, y: float | None, tip: str = "") -> None:
        if x is not None:
            self.dots.append((style, self.across(x), TOP if y is None else self.up(y), tip))


def _sizes(values: Values) -> list[float | None]:
    return [None if value is None else abs(value) for value in values]


def _time_axis(values: Values) -> Axis:
    if first := first_decade(values):
        return log_axis([first, *(value for value in values if value and value > first)])
    return linear_axis(values, _X_MARGIN)


def curve_chart(curve: CurveRecord, axis: str) -> Chart:
    points = curve.points
    known = [value for value in points.reference if value is not None]
    outputs = [value for value in points.output if value is not None]
    reach = _FARTHEST * max(map(abs, known), default=0)
    near = [value for value in outputs if abs(value) <= reach]
    shown = known + (near if 2 * len(near) > len(outputs) else outputs)
    chart = Chart(curve.quantity, axis, _time_axis(points.at), linear_axis(shown))
    chart.line("reference", "reference", points.at, points.reference)
    chart.line("output", "output", points.at, points.output)
    if len(set(points.at)) <= _FEW_POINTS:
        for x, y in dict.fromkeys(zip(points.at, points.output, strict=True)):
            chart.dot("fail" if y is None else "output", x, y)
    return chart


def error_chart(curve: CurveRecord, axis: str) -> Chart:
    points, errors = curve.points, _sizes(curve.points.error)
    # A few points that are exact to round-off, as at loading, would squeeze the rest.
    shown = sorted(filter(None, errors))
    shown = shown[len(shown) // 5 :]
    y = log_axis([*shown, *points.tolerance])
    chart = Chart(f"error in {curve.quantity}", axis, _time_axis(points.at), y)
    chart.line("output", "|error|", points.at, errors)
    chart.line("limit", "allowed", points.at, points.tolerance)
    failed = [
        (x, error)
        for x, error, allowed in zip(points.at, errors, points.tolerance, strict=True)
        if error is None or allowed is None or error > allowed
    ]
    for x, error in failed[:: len(failed) // 60 + 1]:
        chart.dot("fail small", x, error)
    return chart


def trend_chart(trend: Sequence[TrendPoint], *, is_judged: bool) -> Chart:
    places = range(len(trend))
    errors = [point.max_rel_error for point in trend]
    limits = [point.rtol for point in trend] if is_judged else []
    x = Axis(-0.5, len(trend) - 0.5, False, _version_ticks(trend))
    chart = Chart("trend", "version", x, log_axis([*errors, *limits], percent=True))
    if any(error is not None for error in errors):
        chart.line("history", "largest error", places, errors)
    if any(limits):
        chart.line("limit", "rtol", [p + d for p in places for d in (-0.5, 0.49)], _twice(limits))
    if any(point.outcome == "error" for point in trend):
        chart.legend.append(("error ring", "not judged"))
    for place, point in enumerate(trend):
        tip = f"{point.solver_version} (run {point.run_id}, {point.started_at:%Y-%m-%d}): "
        tip += f"{spaced(point.outcome)} {error_text(point.max_rel_error)}"
        chart.dot(point.outcome, place, point.max_rel_error, tip.strip())
    return chart


def _twice(values: Values) -> list[float | None]:
    return [value for value in values for _ in range(2)]


def _version_ticks(trend: Sequence[TrendPoint]) -> list[tuple[float, str]]:
    """Label the runs in which the version changed, the latest first, where there is room."""
    names = [point.solver_version or f"run {point.run_id}" for point in trend]
    firsts = [0, *(n for n, (a, b) in enumerate(pairwise(names), 1) if a != b)]
    longest = min(max(map(len, names)), _VERSION_LETTERS)
    room = len(trend) * (6.5 * longest + 10) / (RIGHT - LEFT)
    ticks: list[tuple[float, str]] = []
    for place in reversed(firsts):
        if not ticks or ticks[-1][0] - place >= room:
            name = names[place]
            ticks.append((place, name if len(name) <= longest else name[: longest - 1] + "…"))
    return ticks


def study_chart(quantity: str, steps: Sequence[float], errors: Values) -> Chart:
    x = Axis(min(steps) / 1.3, max(steps) * 1.3, True, [(step, f"{step:g}") for step in steps])
    chart = Chart(f"convergence of {quantity}", "step", x, log_axis(errors, percent=True))
    chart.line("output", "largest error", steps, errors)
    for step, error in zip(steps, errors, strict=True):
        chart.dot("output", step, error, f"step {step:g}: {error_text(error)}")
    return chart


def rivals_chart(title: str, axis: str, curves: Sequence[tuple[int, str, CurveRecord]]) -> Chart:
    """Draw the errors of several solvers, each given with its number and name."""
    errors = [_sizes(curve.points.error) for *_, curve in curves]
    peaks = [max(filter(None, sizes), default=0) for sizes in errors]
    y = log_axis([*peaks, *(peak / 100 for peak in peaks)])
    x = _time_axis([at for *_, curve in curves for at in curve.points.at])
    chart = Chart(title, axis, x, y)
    for (number, name, curve), sizes in zip(curves, errors, strict=True):
        chart.line(f"solver-{number % 6}", name, curve.points.at, sizes)
    return chart
