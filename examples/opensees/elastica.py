"""The case elastica/buckled: the pins of an elastic column are pushed until they nearly meet."""

import openseespy.opensees as ops
from common import analyse, bowed_column, pattern, record

ELEMENTS = 64

ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.section("Elastic", 1, 2e5, 5.0, 125 / 12)
# The small bow leads the column off the straight path.
bowed_column(length=100.0, bow=0.01, elements=ELEMENTS, points=2)
# The time is the shortening.
pattern("Linear")
ops.sp(ELEMENTS, 1, -1.0)
record("Node", "force.txt", "-node", 0, "-dof", 1, "reaction")
# A long step past the buckling point, at 0.2, would keep the column straight.
analyse([1 / 512] * 256 + [1 / 32] * 304 + [1 / 8] * 640, tolerance=1e-4)
