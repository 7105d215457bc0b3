"""What the OpenSees models share."""

import sys
from math import pi, sin

import openseespy.opensees as ops


def standard_linear_solid(tag, E, phi, gamma):
    """A spring beside a Maxwell arm: the creep compliance is (1 + phi (1 - exp(-gamma t))) / E."""
    arm = E * phi / (1 + phi)
    ops.uniaxialMaterial("Elastic", tag + 100, E - arm)
    ops.uniaxialMaterial("Maxwell", tag + 200, arm, arm / (gamma * (1 + phi)), 1.0, 1.0)
    ops.uniaxialMaterial("Parallel", tag, tag + 100, tag + 200)


def bowed_column(length, bow, elements, points):
    """A pinned column of section 1 with large rotations. Its nodes count from 0."""
    for node in range(elements + 1):
        ops.node(node, length * node / elements, bow * sin(pi * node / elements))
    ops.fix(0, 1, 1, 0)
    ops.fix(elements, 0, 1, 0)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Legendre", 1, 1, points)
    for node in range(elements):
        ops.element("dispBeamColumn", node + 1, node, node + 1, 1, 1)


def pattern(series):
    """Start the load pattern. With the series "Linear" it grows as the time does."""
    ops.timeSeries(series, 1)
    ops.pattern("Plain", 1, 1)


def record(kind, file, *what):
    form = "-xml" if file.endswith(".xml") else "-file"
    ops.recorder(kind, form, file, "-precision", 12, "-time", *what)


def analyse(steps, tolerance, algorithm="Newton"):
    """Load in a step of zero length, then march. `tolerance` bounds the unbalanced force."""
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", tolerance, 200)
    ops.algorithm(algorithm)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    try:
        for step in (0.0, *steps):
            ops.integrator("LoadControl", step)
            if ops.analyze(1) != 0:
                sys.exit(f"no convergence after the time {ops.getTime()}")
    finally:
        ops.wipe()  # Flushes the recorders.
