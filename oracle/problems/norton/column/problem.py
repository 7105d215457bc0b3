"""Creep buckling of a pinned rectangular column under the Norton law, in small deflections.

`exact` follows the stress of every fibre: Vorobyev's equations 1.2-1.4 and 1.9, with no assumed
stress profile and no assumed shape. `grids.py` states them.

First method. The stresses at Gauss points, along the bar and through the depth, are integrated in
a time that becomes the logarithm of the deflection, which puts the blow-up at infinity. The grid
and the time steps are refined together; three times the gap between the last two runs, over the
history so far, bounds the error. Up to 10 digits that is done in floats. For more, up to 18, and
with an odd whole m, it is repeated in pairs of floats (22 digits) on operators built in gmpy2.
For any other m the law has a kink at zero stress, the convergence is algebraic, and 6 to 10 digits
are reached. With m = 1 the solution is a sine series, good to any precision.

Second method. Creep strains at Chebyshev and Lobatto points, differential rather than integral
equations along the bar, another time variable and another integrator; in pairs of floats for more
than 6 digits.

With m > 1 every imperfect column has a critical time, whatever its foundation. A foundation with
kappa >= 1 holds one half-wave, but the nonlinear law feeds three, five and more, and any n of them
with n² > kappa grow. Where their seed is below round-off (a large kappa with a tiny bow and no
other load), the late history gets few digits or none.
"""

from oracle.problems.base import Problem, Quantity, Solution, Variant
from oracle.problems.norton.bar import BAR_PARAMETERS, Column
from oracle.problems.norton.column.variants import COLUMN_VARIANTS
from oracle.problems.norton.law import held_clock_speed
from oracle.problems.parameters import Parameter, Values


def _solve(values: Values, digits: int) -> Solution:
    # Imported here, since `list` and `show` must start without numpy.
    from oracle.problems.norton.column.exact import ExactColumn

    return ExactColumn(values, digits)


def _confirm(values: Values, digits: int) -> Solution:
    from oracle.problems.norton.column.strains import ByStrains

    return ByStrains(values, digits)


def _sketch(values: Values, digits: int) -> Solution:
    from oracle.problems.norton.column.sketched import SketchedColumn

    return SketchedColumn(values, digits)


def _validate(values: Values) -> None:
    Column.from_values(values)


PROBLEM = Problem(
    "norton-column",
    parameters=(
        *BAR_PARAMETERS,
        Parameter("P", "the axial force, compression positive; or give zeta", above="0"),
        Parameter("zeta", "P over the Euler load of the bar without its foundation", above="0"),
        Parameter("bow", "the amplitude of the stress-free sine bow, before loading"),
        Parameter("bow2", "the same for a bow of two half-waves", default="0"),
        Parameter(
            "kappa",
            "r length^2 / (pi^2 P), for a foundation that pushes back with r × displacement",
            default="0",
            at_least="0",
        ),
        Parameter("eccentricity", "the offset of P, equal at both ends", default="0"),
        Parameter("q", "a uniform transverse load per unit length", default="0"),
    ),
    alternatives=(("P", "zeta"),),
    validate=_validate,
    quantities=(
        Quantity("deflection", "midspan distance from the chord, with the bow"),
        Quantity("displacement", "midspan transverse displacement, without the bow", ("vy", "uy")),
        Quantity("quarter_deflection", "the deflection at a quarter of the length, with the bows"),
    ),
    scalars=(
        Quantity("t_cr", "the time at which the deflection becomes infinite", ("critical_time",)),
        Quantity("tau_cr", "the same as tau = E B (P/area)^(m-1) t^(k+1) / (k+1)"),
    ),
    clock_speed=held_clock_speed,
    variants=(
        Variant(
            "exact",
            "every fibre's stress, with no assumed profile or shape",
            solve=_solve,
            method="stresses at Gauss points along the bar and through the depth, integrated to "
            "the blow-up, with bounds from refinement; a sine series for m = 1",
            confirm=_confirm,
            confirm_method="creep strains at Chebyshev and Lobatto points, integrated by "
            "extrapolation",
            self_bounded=True,
            default_digits=10,
            sketch=_sketch,
        ),
        *COLUMN_VARIANTS,
    ),
)
