"""The case abel-column/maxwell: a bowed column of two flanges that creep linearly.

It is ten times as long as the case's, since the theory leaves out the shortening of the axis.
"""

from math import pi

import openseespy.opensees as ops
from common import analyse, bowed_column, pattern, record

E, AREA, DEPTH, LENGTH, A = 7e4, 100.0, 20.0, 6000.0, 0.015
ELEMENTS = 128

ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.uniaxialMaterial("Maxwell", 1, E, E / A, 1.0, 1.0)
ops.section("Fiber", 1)
for side in (-1, 1):
    ops.fiber(side * DEPTH / 2, 0.0, AREA, 1)
bowed_column(LENGTH, bow=0.05, elements=ELEMENTS, points=2)
pattern("Constant")
ops.load(ELEMENTS, -0.4 * pi**2 * E * AREA * DEPTH**2 / 2 / LENGTH**2, 0.0, 0.0)
record("Node", "midspan.txt", "-node", ELEMENTS // 2, "-dof", 2, "disp")
analyse([2.0] * 100, tolerance=1e-6)
