"""Drives a NEML model in uniaxial stress, and writes its history as CSV."""

import csv
from pathlib import Path

from neml import elasticity, uniaxial
from scipy.optimize import newton


def elastic(E):
    return elasticity.IsotropicLinearElasticModel(E, "youngs", 0.3, "poissons")


def hold(model, times, file, *, strain=None, stress=None):
    """Hold a strain or a stress from the first time on.

    NEML's temperature is set to the time, and is constant within each step. Otherwise Chaboche's
    backstress would gain a term in the temperature's rate, even with `noniso=False`.
    """
    bar = uniaxial.UniaxialModel(model)
    e, s, history, before = 0.0, 0.0, bar.init_store(), times[0] - 1e-9
    with Path(file).open("w", newline="") as output:
        rows = csv.writer(output)
        rows.writerow(["t", "strain", "stress"])
        for t in times:

            def update(e_new, old=(e, t, t, t, before, s, history, 0.0, 0.0)):
                return bar.update(e_new, *old)

            e = strain or newton(lambda x: update(x)[0] - stress, e, lambda x: update(x)[2])
            s, history, *_ = update(e)
            before = t
            rows.writerow([t, e, s])
