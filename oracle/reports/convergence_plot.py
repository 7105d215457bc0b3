"""Draws each run's error over its step, on logarithmic axes."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import NullLocator

from oracle.compare.convergence import Convergence
from oracle.reports.canvas import add_caveat, literal, new_figure, save


def plot_convergence(study: Convergence, path: str | Path) -> None:
    figure = new_figure(7, 5)
    axes = figure.add_subplot(xlabel="step", ylabel="largest relative error")
    axes.set_title(literal(f"Convergence against {study.id}"))
    add_caveat(figure, study.caveat)
    anchor = None
    for quantity in study.quantities:
        points = sorted(p for p in zip(study.steps, quantity.errors, strict=True) if all(p))
        if points:
            order = "" if quantity.order is None else f": order {quantity.order:.2f}"
            axes.loglog(*np.array(points).T, "o-", label=quantity.name + order)
            anchor = anchor or np.array(points)[-1].tolist()
    if anchor:
        steps = np.array(sorted(filter(None, study.steps)))
        slopes = [study.expected_order] if study.expected_order else [1, 2]
        for slope, style in zip(slopes, ("--", ":"), strict=False):
            guide = anchor[1] * (steps / anchor[0]) ** slope
            axes.loglog(steps, guide, style, color="grey", label=f"slope {slope:g}")
        axes.set_xticks(steps, [f"{step:g}" for step in steps])
        axes.xaxis.set_minor_locator(NullLocator())
        axes.legend()
    axes.grid(alpha=0.3, which="both")
    save(figure, path)
