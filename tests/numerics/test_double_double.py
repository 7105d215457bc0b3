"""Pairs of floats against gmpy2 at 200 bits. No stored value has enough digits to hold them."""

import operator

import gmpy2
import numpy as np
import pytest

from oracle.numerics.double_double import DoubleDouble


@pytest.fixture(autouse=True)
def _many_bits():
    with gmpy2.context(precision=200):
        yield


def drawn(seed, *shape):
    """Numbers of either sign, between 1/30 and 30 in size, that no float holds."""
    random = np.random.default_rng(seed)
    sizes = np.frompyfunc(gmpy2.exp, 1, 1)(random.uniform(-3.4, 3.4, shape))
    return sizes * random.choice([-1, 1], shape)


def assert_close(pair, expected, size):
    assert (abs(pair.to_mpfr() - expected) < 2e-22 * size).all()
    assert (abs(pair.low) <= 2.0**-53 * abs(pair.high)).all()


@pytest.mark.parametrize("operation", [operator.add, operator.sub])
def test_sums_keep_31_digits(operation):
    a, b = drawn(1, 200), drawn(2, 200)
    found = operation(DoubleDouble.of(a), DoubleDouble.of(b))
    assert_close(found, operation(a, b), 1e-9 * (abs(a) + abs(b)))


@pytest.mark.parametrize("operation", [operator.mul, operator.truediv])
def test_products_and_quotients_keep_22_digits(operation):
    a, b = drawn(3, 200), drawn(4, 200)
    expected = operation(a, b)
    assert_close(operation(DoubleDouble.of(a), DoubleDouble.of(b)), expected, abs(expected))


@pytest.mark.parametrize("name", ["sqrt", "exp", "log"])
def test_functions_keep_22_digits(name):
    x = drawn(5, 400)
    pair, x = (DoubleDouble.of(x), x) if name == "exp" else (abs(DoubleDouble.of(x)), abs(x))
    expected = np.frompyfunc(getattr(gmpy2, name), 1, 1)(x)
    size = {"sqrt": expected, "exp": expected * (1 + abs(x)), "log": 1 + abs(expected)}[name]
    assert_close(getattr(pair, name)(), expected, size)


def test_a_matrix_product_keeps_22_digits_of_its_largest_terms():
    a, b = drawn(6, 5, 40), drawn(7, 40, 3)
    assert_close(DoubleDouble.of(a) @ DoubleDouble.of(b), a @ b, 30 * 30)
