"""Draws the output over the reference, with the error beneath."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from oracle.compare.result import DiffResult, Points
from oracle.reports.canvas import literal, new_figure, save

_MOST_POINTS = 2000
_REFERENCE, _OUTPUT, _FAILED = "#222222", "#1f77b4", "#d62728"


def plot_comparison(result: DiffResult, path: str | Path) -> None:
    count = len(result.quantities)
    figure = new_figure(max(7.5, 4.6 * count), 6.2)
    title = f"{result.verdict.upper()}: {Path(result.file).name} against {result.id}"
    figure.suptitle(literal(title), wrap=True)
    grid = figure.subplots(2, count, sharex="col", squeeze=False, height_ratios=(3, 2))
    for quantity, (above, below) in zip(result.quantities, grid.T, strict=True):
        _draw(quantity.compared.thinned(_MOST_POINTS), above, below)
        above.set(ylabel=quantity.name)
        below.set(xlabel=result.axis if quantity.axis_column else "", ylabel="output - reference")
    save(figure, path)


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
