"""Draws a paper's figure from its recomputed curves."""

from pathlib import Path

from oracle.audit.figure import Figure
from oracle.reports.canvas import new_figure, save

_STYLES = {"line": "-", "dashed": "--", "points": "o"}


def draw_figure(figure: Figure, path: str | Path) -> None:
    columns = min(len(figure.panels), 3 if len(figure.panels) % 3 == 0 else 2)
    rows = -(-len(figure.panels) // columns)
    canvas = new_figure(max(7, 5 * columns), 4.2 * rows + 0.4)
    canvas.suptitle(figure.title, wrap=True)
    for index, panel in enumerate(figure.panels, 1):
        axes = canvas.add_subplot(rows, columns, index)
        for curve in panel.curves:
            axes.plot(curve.x, curve.y, _STYLES[curve.style], label=curve.label, markersize=4)
        axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
        axes.set(xscale="log" if panel.log_x else "linear")
        axes.set(yscale="log" if panel.log_y else "linear")
        axes.grid(alpha=0.3)
        if any(curve.label for curve in panel.curves):
            axes.legend(fontsize="small")
    save(canvas, path)
