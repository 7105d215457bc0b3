"""A history that spans decades gets a logarithmic time axis, and no other does."""

import numpy as np
import pytest

from oracle.catalogue.evaluation import Grid
from oracle.reports.canvas import new_figure
from oracle.reports.decades import first_decade, scale_axis
from oracle.service import jobs

EQUAL, GRADED = np.linspace(0, 4, 2001).tolist(), [0, 0.3, 1, 3, 10, 30, 100]


@pytest.mark.parametrize(
    ("times", "first"),
    [
        (EQUAL, None),
        ([1e-9, *EQUAL], None),
        ([-1, *GRADED], None),
        ([0, 1, 2, 5, 10], None),
        (GRADED, 0.1),
        ([1e-10, 2e-10, *GRADED, None, np.inf], 0.1),
        ([0, 1e-6, 1e-3, 1, 1e3, 1e6], 1e-6),
    ],
)
def test_the_axis_starts_at_the_first_decade_that_matters(times, first):
    assert first_decade(times) == pytest.approx(first)


def test_many_decades_get_few_labels_and_keep_zero():
    times, axes = [0, *np.logspace(-6, 6, 13)], new_figure(5, 3).add_subplot()
    axes.plot(times, times)
    scale_axis(axes, times)
    assert axes.get_xscale() == "symlog"
    assert list(axes.get_xticks()) == pytest.approx([0, 1e-5, 1e-3, 0.1, 10, 1e3, 1e5])


@pytest.mark.parametrize(("until", "is_log"), [("1", False), ("1e4", True)])
def test_a_page_resolves_what_happens_within_its_first_step(monkeypatch, until, is_log):
    drawn = []
    monkeypatch.setattr(jobs, "_svg", lambda draw: drawn.append(draw.args[0]))
    # The stress is 100/sqrt(1 + 2t), so it halves by t = 1.5.
    result, _ = jobs.plotted_evaluation("norton-relaxation/cubic", {}, None, Grid(50, until), 6)
    assert len(result.rows) == 51
    assert bool(first_decade(float(row["t"]) for row in drawn[0])) == is_log
