"""Norton creep of a bar. Usage: python norton.py relaxation|creep"""

import sys

import numpy as np
from bar import elastic, hold
from neml import creep, models, surfaces


def norton(E, B, m):
    # NEML adds creep to a plastic model. This one never yields.
    plastic = models.SmallStrainPerfectPlasticity(elastic(E), surfaces.IsoJ2(), 1e9)
    flow = creep.J2CreepModel(creep.PowerLawCreep(B, m))
    return models.SmallStrainCreepPlasticity(elastic(E), plastic, flow)


held = {"relaxation": {"strain": 5e-4}, "creep": {"stress": 100.0}}[sys.argv[1]]
hold(norton(E=2e5, B=5e-10, m=3.0), np.linspace(0, 4, 401), "bar.csv", **held)
