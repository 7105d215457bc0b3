"""How much a column lost when it was printed."""

from decimal import Decimal

import numpy as np

from oracle.compare.series import Floats, Rows, Series

#: A time with fewer digits is one that somebody chose. Past the most, rounding does not matter.
_ROUNDED_TIME_DIGITS = range(5, 14)


def _shapes(values: Floats) -> tuple[Floats, Floats]:
    """Give the significant digits and the decimal places of each value's shortest text."""
    shapes = [Decimal(repr(value)).normalize().as_tuple() for value in values.tolist()]
    digits = np.array([len(shape.digits) for shape in shapes], float)
    return digits, np.array([-int(shape.exponent) for shape in shapes], float)


def _half_units(values: Floats, digits: float) -> Floats:
    with np.errstate(all="ignore"):
        halves = 0.5 * 10 ** (np.floor(np.log10(np.abs(values))) + 1 - digits)
    return np.asarray(np.nan_to_num(halves, posinf=0))


def time_doubt(series: Series, indices: Rows) -> Floats:
    """Give how far the true axis values of some points may lie from the printed ones."""
    assert series.axis
    if not len(indices):
        return np.zeros(0)
    column = series.axis.column
    printed = column.at(series.rows[indices])
    seen = np.array([column.digits]) if column.digits else _shapes(series.axis.sampled)[0]
    digits = int(seen.max(initial=0))
    if digits not in _ROUNDED_TIME_DIGITS:
        return np.zeros(len(printed))
    doubt = _half_units(printed, digits) * abs(series.axis.factor)
    # Where most times fill the digits, a shorter one has only lost its trailing zeros.
    if 2 * np.count_nonzero(seen == digits) <= len(seen):
        doubt[_shapes(np.nan_to_num(printed))[0] < _ROUNDED_TIME_DIGITS.start] = 0
    return doubt


def value_doubt(series: Series) -> tuple[int, Floats]:
    """Give the digits that the values are printed to, and half a unit of each one's last digit."""
    source = series.source
    seen, places = _shapes(source.sampled)
    digits = source.column.digits or int(seen.max(initial=0))
    doubt = _half_units(source.column.at(series.rows), digits)
    if not source.column.digits and len(places):
        doubt = np.maximum(doubt, 0.5 * 10 ** -places.max())
    return digits, doubt * abs(source.factor)
