"""The case concrete-creep/standard-linear-solid: a unit bar under a held stress of 60.

Usage: python concrete_creep.py TIME_STEP
"""

import sys

import openseespy.opensees as ops
from common import analyse, pattern, record, standard_linear_solid

step = float(sys.argv[1])
ops.model("basic", "-ndm", 1, "-ndf", 1)
ops.node(0, 0.0)
ops.node(1, 1.0)
ops.fix(0, 1)
standard_linear_solid(1, E=2e5, phi=2e5 * 9e-6, gamma=0.026)
ops.element("Truss", 1, 0, 1, 1.0, 1)
pattern("Constant")
ops.load(1, 60.0)
record("Node", "strain.txt", "-node", 1, "-dof", 1, "disp")
analyse([step] * round(200 / step), tolerance=1e-10)
