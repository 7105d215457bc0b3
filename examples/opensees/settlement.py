"""The case frame-member/row-4-linear: the pinned end of a propped cantilever sinks."""

import openseespy.opensees as ops
from common import analyse, pattern, record, standard_linear_solid

ops.model("basic", "-ndm", 2, "-ndf", 3)
for node in range(3):
    ops.node(node, 3.0 * node, 0.0)
ops.fix(0, 1, 1, 1)
standard_linear_solid(1, E=3e7, phi=2.2, gamma=0.03)
# Two fibres at the radius of gyration have the area and the J of the 0.3 by 0.5 rectangle.
ops.section("Fiber", 1)
for side in (-1, 1):
    ops.fiber(side * 0.5 / 12**0.5, 0.0, 0.075, 1)
ops.geomTransf("Linear", 1)
ops.beamIntegration("Legendre", 1, 1, 2)
for node in range(2):
    ops.element("dispBeamColumn", node + 1, node, node + 1, 1, 1)
pattern("Constant")
ops.sp(2, 2, -6e-3)
record("Node", "settlement.txt", "-node", 0, "-dof", 2, 3, "reaction")
analyse([1.0] * 60, tolerance=1e-8)
