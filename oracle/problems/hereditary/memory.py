"""The hereditary law by quadrature of its kernel."""

from collections.abc import Callable

from mpmath import mp

from oracle.numerics.precision import Real

History = Callable[[Real], Real]


def abel_kernel(A: Real, alpha: Real) -> History:
    factor = A * mp.rgamma(1 - alpha)
    return lambda lag: factor * lag**-alpha


def singular_integral(function: History, end: Real, alpha: Real) -> Real:
    """Integrate from 0 to `end` a function that grows like x^-alpha towards 0."""
    power = 2 / (1 - alpha)

    def tamed(u: Real) -> Real:
        x = end * u**power
        return function(x) * power * x / u

    # mpmath's tolerance is absolute.
    size = abs(tamed(mp.mpf(0.9))) + abs(tamed(mp.one)) or 1
    return size * mp.quad(lambda u: tamed(u) / size, [0, 1])


def memory(history: History, t: Real, A: Real, alpha: Real) -> Real:
    """∫ K(t - τ) history(τ) dτ from 0 to t."""
    if not t or not A:
        return mp.zero
    kernel = abel_kernel(A, alpha)
    return singular_integral(lambda lag: kernel(lag) * history(t - lag), t, alpha)
