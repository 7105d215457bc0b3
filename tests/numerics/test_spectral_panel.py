import gmpy2
import numpy as np

from oracle.numerics.mpfr import mpfr_bits
from oracle.numerics.spectral_panel import lobatto_rule


def test_a_polynomial_of_the_full_degree_is_integrated_and_interpolated_exactly():
    rule = lobatto_rule(9, 200)
    with mpfr_bits(200):
        values, x = (rule.nodes + 2) ** 9, gmpy2.mpfr("0.37")
        assert max(abs(rule.integral.dot(values) - ((rule.nodes + 2) ** 10 - 2**10) / 10)) < 1e-50
        assert abs(rule.interpolate(values, x) - (x + 2) ** 9) < 1e-50
        assert rule.interpolate(values, rule.nodes[4]) == values[4]


def test_a_kink_is_seen_as_unresolved():
    rule = lobatto_rule(30, 200)
    with mpfr_bits(200):
        assert rule.unresolved(np.array([gmpy2.exp(x) for x in rule.nodes])) < 1e-40
        assert rule.unresolved(abs(rule.nodes - 0.3)) > 1e-5
