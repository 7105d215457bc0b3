"""The Mittag-Leffler function E_nu(z) = Σ z^k / Γ(1 + nu k), for 0 < nu ≤ 1 and z ≥ 0.

With x = z^(1/nu) the function is exp(x)/nu less a remainder between 0 and 1/nu. So there are three
ranges. For large x the remainder is below the precision. Otherwise the series is summed: its terms
are positive, so nothing cancels. For a small nu the series is too long, and the remainder is
integrated along the branch cut of the Laplace transform.
"""

import math
from functools import lru_cache

from mpmath import mp, mpf


def mittag_leffler_m1(nu: mpf, z: mpf) -> mpf:
    """E_nu(z) - 1, to full relative precision at small z too.

    An error in z is magnified about z^(1/nu)/nu times.
    """
    if not (0 < nu <= 1 and z >= 0):
        raise ValueError("the Mittag-Leffler function is computed for 0 < nu <= 1 and z >= 0")
    if z == 0:
        return mp.zero
    spare = 30 + 2 * max(0, -mp.mag(nu))
    with mp.extraprec(spare):
        log_x = mp.log(z) / nu
        if log_x > math.log(mp.prec * math.log(2)):
            with mp.extraprec(int(1.5 * log_x) + 10):
                value = mp.exp(z ** (1 / nu)) / nu
        elif terms := _series_length(nu, z):
            value = mp.zero
            for coefficient in reversed(_coefficients(nu, mp.prec, terms)):
                value = (value + coefficient) * z
        else:
            value = (mp.exp(mp.exp(log_x)) - _cut_integral(nu, z)) / nu - 1
    return +value


def _series_length(nu: mpf, z: mpf) -> int | None:
    """A count of terms past which the series adds nothing, or None if the integral is cheaper."""
    log_z, order = float(mp.log(z)), float(nu)
    largest, count = log_z, 16
    while count <= max(4000, mp.prec**2 // 20):
        log_term = count * log_z - math.lgamma(1 + order * count)
        if log_term < largest - mp.prec * math.log(2):
            return count
        largest, count = max(largest, log_term), count + count // 4
    return None


def _coefficients(nu: mpf, bits: int, count: int) -> list[mpf]:
    known = _known_coefficients(nu, bits)
    known.extend([mp.rgamma(1 + nu * k) for k in range(len(known) + 1, count + 1)])
    return known[:count]


@lru_cache(maxsize=16)
def _known_coefficients(nu: mpf, bits: int) -> list[mpf]:
    return []


def _cut_integral(nu: mpf, z: mpf) -> mpf:
    """(1/π) ∫ exp(v - e^v) arg(z - e^(nu v) e^(-i π nu)) dv over the real line."""
    return mp.fdot((weight, mp.atan2(y, z - x)) for weight, x, y in _cut_nodes(nu, mp.prec))


@lru_cache(maxsize=4)
def _cut_nodes(nu: mpf, bits: int) -> list[tuple[mpf, mpf, mpf]]:
    # The integrand is analytic for |Im v| < π/2, so the trapezoid rule errs by exp(-π²/step).
    reach = bits * mp.ln2
    step = mp.pi**2 / reach
    nodes = []
    for index in range(-int(reach / step), int(mp.log(2 * reach) / step) + 1):
        v = index * step
        power = mp.exp(nu * v)
        weight = mp.exp(v - mp.exp(v)) * step / mp.pi
        nodes.append((weight, power * mp.cospi(nu), power * mp.sinpi(nu)))
    return nodes
