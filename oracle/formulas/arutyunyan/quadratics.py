"""Roots and integrals of the quadratics behind the two Riccati examples."""

from collections.abc import Callable

from mpmath import mp

from oracle.errors import require
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real, short_text


def roots(square: Real, linear: Real, constant: Real) -> tuple[Real, Real]:
    """Give the larger root, then the smaller. Neither cancels as `square` tends to zero."""
    require(square != 0, "beta and C0 must not be 0: the quadratic then has one root only")
    discriminant = linear**2 - 4 * square * constant
    require(discriminant > 0, "the quadratic has no two real roots at this beta and stress")
    half_sum = -(linear + mp.sqrt(discriminant) * (mp.sign(linear) or 1)) / 2
    pair = half_sum / square, constant / half_sum
    return max(pair), min(pair)


def require_reached(sigma: Real, start: Real, limit: Real) -> None:
    """Refuse a stress that is not met on the way from `start` towards `limit`."""
    # The start may be a quotient, which a user's decimal can match only up to rounding.
    at_start = abs(sigma - start) <= 8 * mp.eps * abs(start)
    require(
        at_start or min(start, limit) < sigma < max(start, limit),
        f"the stress never reaches {short_text(sigma)}: it goes from {short_text(start)} "
        f"towards {short_text(limit)}",
    )


def integrate_towards(function: Callable[[Real], Real], start: Real, end: Real, pole: Real) -> Real:
    """Integrate on panels that halve towards a pole beyond `end`."""
    edges = [start]
    while abs(edges[-1] - pole) > 2 * abs(end - pole):
        edges.append((edges[-1] + pole) / 2)
    return integrate_panels(function, [*edges, end], 3 * mp.dps // 4)
