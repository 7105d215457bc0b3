"""The case frame-member/opensees-beam: a fixed end is turned and held.

Usage: python beam.py dispBeamColumn|forceBeamColumn
"""

import sys

import openseespy.opensees as ops
from common import analyse, pattern, record, standard_linear_solid

ops.model("basic", "-ndm", 2, "-ndf", 3)
for node in range(5):
    ops.node(node, 25.0 * node, 0.0)
ops.fix(0, 1, 1, 0)
ops.fix(4, 1, 1, 1)
standard_linear_solid(1, E=2e5, phi=1.8, gamma=0.026)
# Two fibres at the radius of gyration have the area and the J of the 1 by 5 rectangle.
ops.section("Fiber", 1)
for side in (-1, 1):
    ops.fiber(side * 5 / 12**0.5, 0.0, 2.5, 1)
ops.geomTransf("Linear", 1)
ops.beamIntegration("Legendre", 1, 1, 3)
for node in range(4):
    ops.element(sys.argv[1], node + 1, node, node + 1, 1, 1)
pattern("Constant")
ops.sp(0, 3, -1e-3)
record("Node", "beam.xml", "-node", 0, 4, "-dof", 3, "reaction")
analyse([4.0] * 50, tolerance=1e-9)
