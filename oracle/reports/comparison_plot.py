"""Draws the output over the reference, with the error beneath."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from oracle.compare.points import Points
from oracle.compare.result import DiffResult, QuantityResult
from oracle.reports.canvas import add_caveat, literal, new_figure, save
from oracle.reports.decades import scale_axis

_MOST_POINTS, _MOST_PANELS = 2000, 4
_REFERENCE, _OUTPUT, _FAILED = "#222222", "#1f77b4", "#d62728"


@dataclass(frozen=True)
class _Panel:
    name: str
    points: Points
    axis: str
    title: str = ""
    is_profile: bool = False


def plot_comparison(result: DiffResult, path: str | Path) -> None:
    """Of many quantities, the worst are drawn."""
    worst_first = sorted(result.quantities, key=lambda q: (not q.failed, -(q.max_rel_error or 0)))
    panels = [panel for q in worst_first for panel in _panels(q, result.axis or "")][:_MOST_PANELS]
    figure = new_figure(max(7.5, 4.6 * len(panels)), 6.2)
    title = f"{result.verdict.upper()}: {Path(result.file).name} against {result.id}"
    figure.suptitle(literal(title), wrap=True)
    add_caveat(figure, result.caveat)
    grid = figure.subplots(2, len(panels), sharex="col", squeeze=False, height_ratios=(3, 2))
    for panel, (above, below) in zip(panels, grid.T, strict=True):
        points = panel.points.thinned(_MOST_POINTS)
        _draw(points, above, below)
        above.set(ylabel=panel.name, title=literal(panel.title))
        below.set(xlabel=literal(panel.axis), ylabel="output - reference")
        if not panel.is_profile:
            scale_axis(below, points.at.tolist())
    save(figure, path)


def _panels(quantity: QuantityResult, axis: str) -> Iterator[_Panel]:
    """A field is cut through its worst point: along the position, and along time."""
    points, name, column = quantity.compared, quantity.name, quantity.position_column
    few = points.thinned(_MOST_POINTS)
    (worst,) = few.worst(1) or [0]
    if few.position is None or all(np.all(p.position == few.position[:1]) for p in points.pieces()):
        yield _Panel(name, few, axis if quantity.range else "")
        return
    then, there = few.at[worst], few.position[worst]
    profile = points.where(lambda piece: piece.at == then)
    assert profile.position is not None
    profile = replace(profile, at=profile.position)
    yield _Panel(name, profile, f"position ({column})", f"at {axis} = {then:.6g}", True)
    if quantity.range and quantity.range[0] < quantity.range[1]:
        history = points.where(lambda piece: np.asarray(piece.position == there))
        yield _Panel(name, history, axis, f"at {column} = {there:.6g}")


def _draw(points: Points, above: Axes, below: Axes) -> None:
    is_scalar = np.isnan(points.at).all()
    order = np.argsort(points.at, kind="stable")
    x = np.zeros(len(order)) if is_scalar else points.at[order]
    output, reference, error, allowed = (
        values[order]
        for values in (points.output, points.reference, points.error, points.tolerance)
    )
    failed = ~(np.abs(error) <= allowed)
    size = 4 if len(x) < 500 else 1.5
    if is_scalar and len(x):
        above.axhline(reference[0], color=_REFERENCE, label="reference")
        below.axhspan(-allowed[0], allowed[0], color=_OUTPUT, alpha=0.15, label="tolerance")
        below.set_xticks([])
    else:
        above.plot(x, reference, color=_REFERENCE, linewidth=1.2, label="reference", zorder=3)
        below.fill_between(x, -allowed, allowed, color=_OUTPUT, alpha=0.15, label="tolerance")
    for chosen, colour, mark, label in (
        (~failed, _OUTPUT, "o", "output"),
        (failed, _FAILED, "x", "output, failed"),
    ):
        if chosen.any():
            above.plot(x[chosen], output[chosen], mark, color=colour, markersize=size, label=label)
            below.plot(x[chosen], error[chosen], mark, color=colour, markersize=size)
    for axes in (above, below):
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
