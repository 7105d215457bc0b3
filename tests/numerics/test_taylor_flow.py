import gmpy2

from oracle.numerics.mpfr import mpfr_bits
from oracle.numerics.taylor_flow import TaylorFlow


def test_a_rational_system_follows_its_closed_form_and_comes_to_rest():
    # u is the logistic curve, and v² = 1 + 8 exp(-2t).
    with mpfr_bits(160):
        start = [gmpy2.mpfr(1) / 5, gmpy2.mpfr(3)]
        flow = TaylorFlow(lambda u, v: [u * (1 - u), (1 - v * v) / v], start, gmpy2.mpfr("1e-40"))
        for t in map(gmpy2.mpfr, ("2.7", "0.01", "30", "inf")):
            u, v = flow(t)
            assert abs(u - 1 / (1 + 4 * gmpy2.exp(-t))) < 1e-33
            assert abs(v - gmpy2.sqrt(1 + 8 * gmpy2.exp(-2 * t))) < 1e-33
