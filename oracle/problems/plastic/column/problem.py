"""A pinned elastoplastic column whose ends are pushed together (Feodosyev's 2.1 to 2.9).

With s along the unloaded chord, R = |(1 + u', w')| and θ the slope of the axis, a fibre at the
height z is shortened by R(0) - R + z (θ' - θ'(0)). Its stress is bilinear with kinematic hardening.
As in the paper, the shear force is dM/ds and the sections have no rotary inertia.
"""

from oracle.errors import require
from oracle.problems.base import Problem, Quantity, Solution, Variant
from oracle.problems.parameters import Parameter, Values
from oracle.problems.plastic.column.step.variant import (
    STEP_PARAMETERS,
    STEP_VARIANT,
    refuse_step_options,
)


def _validate(values: Values) -> None:
    require(values["D"] <= values["E"], "D must be at most E")
    require(values["sigma_y"] < values["E"], "sigma_y must be less than E")
    require(values["depth"] < values["length"], "depth must be less than length")


# The solvers import scipy, which listing the problems must not wait for.
def _solve(values: Values, digits: int) -> Solution:
    from oracle.problems.plastic.column.exact import ExactSolution

    refuse_step_options(values)
    return ExactSolution(values, digits)


def _sketch(values: Values, digits: int) -> Solution:
    from oracle.problems.plastic.column.sketched import SketchedSolution

    refuse_step_options(values)
    return SketchedSolution(values, digits)


def _confirm(values: Values, digits: int) -> Solution:
    from oracle.problems.plastic.column.by_modes import ByModes

    return ByModes(values, digits)


EXACT_VARIANT = Variant(
    "exact",
    "the equations of motion, or of equilibrium for K = 0, following every fibre",
    solve=_solve,
    method="the box scheme along the bar at three refinements, extrapolated; a quasi-static peak "
    "before which no fibre unloads, by Taylor-series shooting in multiple precision",
    confirm=_confirm,
    confirm_method="Galerkin's method with sine modes at two refinements, extrapolated; that "
    "peak, by Chebyshev collocation in multiple precision",
    self_bounded=True,
    default_digits=20,
    history_on_request=True,
    sketch=_sketch,
)

PROBLEM = Problem(
    "plastic-column",
    parameters=(
        Parameter("E", "Young's modulus", above="0"),
        Parameter("sigma_y", "yield stress", above="0"),
        Parameter("D", "slope of the stress-strain curve after yield", at_least="0"),
        Parameter("length", "distance between the pins before loading", above="0"),
        Parameter("depth", "whole depth of the section, in the plane of bending", above="0"),
        Parameter("width", "width of the section", above="0"),
        Parameter("bow", "amplitude of one sine half-wave before loading"),
        Parameter("bow2", "amplitude of two sine half-waves before loading", "0"),
        Parameter(
            "K",
            "speed of shortening, in depths per unit of τ = t √(E / (density length depth)); "
            "0 is quasi-static",
            "0",
            at_least="0",
        ),
        Parameter("damping", "the paper's α: lateral damping per unit of τ", "0", at_least="0"),
        *STEP_PARAMETERS,
    ),
    axis=Quantity("shortening", "how far the pins have come together", ("end_shortening",)),
    quantities=(
        Quantity("force", "force along the chord, compression positive", ("load", "axial_force")),
        Quantity("deflection", "distance of midspan from the chord, with the bow"),
    ),
    scalars=(Quantity("P_max", "the largest force before the collapse", peak_of="force"),),
    variants=(EXACT_VARIANT, STEP_VARIANT),
    validate=_validate,
)
