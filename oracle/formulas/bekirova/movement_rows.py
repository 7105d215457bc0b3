"""Rows 1 to 4 of the table: magnitudes of the final forces after a unit rotation or settlement."""

from oracle.formulas.bekirova.solution import final_ratio
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real

Forces = tuple[Real, ...]

BOTH_FIXED = ("M_A", "M_B", "V_A", "V_B")
PROPPED = ("M_A", "V_A", "V_B")


@formula("bekirova/table-1", gives=BOTH_FIXED)
def row_1(E: Real, J: Real, l: Real, phi: Real, omega: Real) -> Forces:
    """Both ends fixed, A turns; omega is from equation 8."""
    unit = E * J / l * final_ratio(5, omega, phi)
    return 4 * unit, 2 * unit, 6 * unit / l, 6 * unit / l


@formula("bekirova/table-1-linear", gives=BOTH_FIXED)
def row_1_linear(E: Real, J: Real, l: Real, phi: Real) -> Forces:
    """Row 1 under linear creep."""
    unit = E * J / (l * (1 + phi))
    return 4 * unit, 2 * unit, 6 * unit / l, 6 * unit / l


@formula("bekirova/table-2", gives=BOTH_FIXED)
def row_2(E: Real, J: Real, l: Real, phi: Real, omega: Real) -> Forces:
    """Both ends fixed, B sinks; omega is from equation 12, and at most 1/4."""
    moment = 6 * E * J / l**2 * final_ratio(-4, omega, phi)
    return moment, moment, 2 * moment / l, 2 * moment / l


@formula("bekirova/table-2-linear", gives=BOTH_FIXED)
def row_2_linear(E: Real, J: Real, l: Real, phi: Real) -> Forces:
    """Row 2 under linear creep."""
    moment = 6 * E * J / (l**2 * (1 + phi))
    return moment, moment, 2 * moment / l, 2 * moment / l


def _propped(moment: Real, l: Real) -> Forces:
    return moment, moment / l, moment / l


@formula("bekirova/table-3", gives=PROPPED)
def row_3(E: Real, J: Real, l: Real, phi: Real, omega: Real) -> Forces:
    """B pinned, A turns; omega is from equation 8."""
    return _propped(3 * E * J / l * final_ratio(4.5, omega, phi), l)


@formula("bekirova/table-3-linear", gives=PROPPED)
def row_3_linear(E: Real, J: Real, l: Real, phi: Real) -> Forces:
    """Row 3 under linear creep."""
    return _propped(3 * E * J / (l * (1 + phi)), l)


@formula("bekirova/table-4", gives=PROPPED)
def row_4(E: Real, J: Real, l: Real, phi: Real, omega: Real) -> Forces:
    """B pinned and sinks; omega is from equation 12, and at most 2/9."""
    return _propped(3 * E * J / l**2 * final_ratio(-4.5, omega, phi), l)


@row_4.as_printed
def _row_4(E: Real, J: Real, l: Real, phi: Real, omega: Real) -> Forces:
    return _propped(3 * E * J / l**2 * final_ratio(-4.5, omega, 0) / (1 + omega), l)


@formula("bekirova/table-4-linear", gives=PROPPED)
def row_4_linear(E: Real, J: Real, l: Real, phi: Real) -> Forces:
    """Row 4 under linear creep."""
    return _propped(3 * E * J / (l**2 * (1 + phi)), l)


@row_4_linear.as_printed
def _row_4_linear(E: Real, J: Real, l: Real, phi: Real) -> Forces:
    # The text divides by 1 + omega, and omega is zero in linear creep.
    return (3 * E * J / l**2,) * 3
