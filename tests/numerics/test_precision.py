import pytest
from mpmath import mpf

from oracle.numerics.precision import Estimate


@pytest.mark.parametrize("unit", [2.0**-40, 1, 2.0**40])
@pytest.mark.parametrize(
    ("error", "digits"), [("7e-3", 3), ("7.1e-3", 2), ("8e-4", 3), ("2.7e-5", 5), ("7", 0)]
)
def test_a_value_has_n_digits_if_its_bound_is_at_most_ten_to_the_minus_n_of_it(error, digits, unit):
    assert Estimate(mpf(-7) * unit, mpf(error) * unit).digits(6) == digits
