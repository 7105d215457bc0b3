"""What workers compute for the pages and the API."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from oracle.audit.registry import find_plan
from oracle.catalogue.evaluation import Evaluation, Grid, as_float, evaluate
from oracle.compare.result import DiffResult
from oracle.errors import SolverError, UnknownNameError
from oracle.reports.canvas import new_figure, save
from oracle.reports.comparison_plot import plot_comparison
from oracle.reports.decades import scale_axis
from oracle.reports.paper_figure import draw_figure

_FEW_POINTS = 15
_MOST_PLOTS = 20
#: Of the first step: four decades within it, and a little beyond.
_EARLY_SHARES = [10 ** (n / 8) for n in range(-32, 4) if n]


def _svg(draw: Callable[[Path], None]) -> bytes:
    with TemporaryDirectory() as folder:
        path = Path(folder, "plot.svg")
        draw(path)
        return path.read_bytes()


def verdict(judge: Callable[[], DiffResult]) -> dict[str, Any]:
    return judge().to_json()


def plotted_verdict(judge: Callable[[], DiffResult]) -> tuple[dict[str, Any], bytes]:
    result = judge()
    return result.to_json(), _svg(partial(plot_comparison, result))


def paper_figure(statement_id: str) -> bytes:
    curves = find_plan(statement_id).figure
    if curves is None:
        raise UnknownNameError(f"{statement_id} has no figure")
    return _svg(partial(draw_figure, curves()))


def plotted_evaluation(
    target_id: str,
    settings: Mapping[str, str],
    variant: str | None,
    at: Sequence[str] | Grid,
    digits: int,
) -> tuple[Evaluation, dict[str, bytes]]:
    """Give the values, and a plot of each quantity but the many of a tensor that stay zero."""
    result = evaluate(target_id, settings, variant, at, digits)
    if len(result.rows) < 2:
        return result, {}
    axis, *names = result.rows[0]
    if len(names) > _MOST_PLOTS:
        names = [name for name in names if any(row[name] != "0" for row in result.rows)]
    rows = result.rows
    if isinstance(at, Grid) and any(_is_early(rows, name) for name in names):
        first, second = (as_float(row[axis]) for row in rows[:2])
        early = [f"{first + (second - first) * share:.15g}" for share in _EARLY_SHARES]
        with suppress(SolverError):
            rows = rows + evaluate(target_id, settings, variant, early, digits).rows
    return result, {name: _svg(partial(_draw, rows, axis, name)) for name in names}


def _is_early(rows: Sequence[Mapping[str, str]], name: str) -> bool:
    """Tell whether so much happens in the first of many equal steps that they hide the history."""
    values = [as_float(row[name]) for row in rows]
    spread = max(values) - min(values)
    return len(rows) > _FEW_POINTS and abs(values[1] - values[0]) > spread / 4 > 0


def _draw(rows: Sequence[Mapping[str, str]], axis: str, name: str, path: Path) -> None:
    points = sorted((as_float(row[axis]), as_float(row[name])) for row in rows)
    finite = [point for point in points if all(abs(value) < 1e300 for value in point)]
    figure = new_figure(5.2, 3.5)
    axes = figure.add_subplot(xlabel=axis, ylabel=name)
    axes.plot(*zip(*finite, strict=True), "o-" if len(finite) < _FEW_POINTS else "-", markersize=4)
    if points[-1][0] == math.inf and abs(points[-1][1]) < 1e300:
        axes.axhline(points[-1][1], linestyle="--", color="grey", label="limit")
        axes.legend()
    axes.grid(alpha=0.3)
    scale_axis(axes, (x for x, _ in finite))
    save(figure, path)
