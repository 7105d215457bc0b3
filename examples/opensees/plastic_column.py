"""The case plastic-column/quasi-static: the pins are pushed together, through the peak load."""

import openseespy.opensees as ops
from common import analyse, bowed_column, pattern, record

ELEMENTS = 48

ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.uniaxialMaterial("Steel01", 1, 200.0, 2e5, 3000 / 2e5)
ops.section("Fiber", 1)
ops.patch("rect", 1, 50, 1, -2.5, -0.5, 2.5, 0.5)
bowed_column(length=100.0, bow=0.5, elements=ELEMENTS, points=3)
# The time is the shortening.
pattern("Linear")
ops.sp(ELEMENTS, 1, -1.0)
record("Node", "force.txt", "-node", 0, "-dof", 1, "reaction")
analyse([0.001] * 300, tolerance=1e-5, algorithm="KrylovNewton")
