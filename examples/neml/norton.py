"""Norton creep, in the cases norton-relaxation/cubic and norton-creep/nafems-secondary."""

import sys

import numpy as np
from bar import elastic, hold
from neml import creep, models, surfaces


def norton(E, B, m):
    # NEML adds creep to a plastic model. This one never yields.
    plastic = models.SmallStrainPerfectPlasticity(elastic(E), surfaces.IsoJ2(), 1e9)
    flow = creep.J2CreepModel(creep.PowerLawCreep(B, m))
    return models.SmallStrainCreepPlasticity(elastic(E), plastic, flow)


if sys.argv[1] == "relaxation":
    hold(norton(E=2e5, B=5e-10, m=3.0), np.linspace(0, 4, 401), "bar.csv", strain=5e-4)
else:
    hold(norton(E=200e3, B=3.125e-14, m=5.0), np.linspace(0, 1000, 51), "bar.csv", stress=200.0)
