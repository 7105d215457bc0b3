"""The stress and strain histories at which the general equations are evaluated."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.material import Concrete
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real


@dataclass(frozen=True)
class Stress:
    """A step to sigma0 at the age tau1, then a ramp."""

    tau1: Real
    sigma0: Real
    sigma_rate: Real = 0

    def __call__(self, tau: Real) -> Real:
        return self.sigma0 + self.sigma_rate * (tau - self.tau1)

    def smooth_spans(self, t: Real, concrete: Concrete) -> list[tuple[Real, Real]]:
        """Cut the ages from tau1 to t where F of this stress has a kink."""
        levels = (-concrete.R / 2, concrete.R / 2) if self.sigma_rate and concrete.beta else ()
        kinks = {self.tau1 + (level - self.sigma0) / self.sigma_rate for level in levels}
        return list(pairwise([self.tau1, *sorted(k for k in kinks if self.tau1 < k < t), t]))


@dataclass(frozen=True)
class Strain:
    """A step to eps0 at the age tau1, then a parabola."""

    tau1: Real
    eps0: Real
    eps_rate: Real = 0
    eps_accel: Real = 0

    def __call__(self, t: Real) -> Real:
        elapsed = t - self.tau1
        return self.eps0 + elapsed * (self.eps_rate + elapsed * self.eps_accel / 2)

    def rate(self, t: Real) -> Real:
        return self.eps_rate + self.eps_accel * (t - self.tau1)

    @property
    def direction(self) -> Real:
        """A number with the sign of the first stress."""
        return self.eps0 or self.eps_rate or self.eps_accel


def hereditary_integral(
    integrand: Callable[[Real], Real], t: Real, stress: Stress, concrete: Concrete
) -> Real:
    """Integrate over the ages from tau1 to t by Gauss quadrature.

    The panels shrink towards t, where the creep kernel varies, and towards age 0, which is the
    nearest that the poles of φ and 1/E can come.
    """
    concrete.require_ages(stress.tau1, t)
    require(concrete.gamma * t < 1e12, "t must be finite, and gamma t < 1e12")
    origin = 0 if stress.tau1 else _nearest_pole(concrete)
    edges = [stress.tau1]
    for _, end in stress.smooth_spans(t, concrete):
        while edges[-1] < end:
            now = edges[-1]
            width = min(now - origin, max(8 / concrete.gamma, (t - now) / 2))
            edges.append(min(now + width, end))
    return integrate_panels(integrand, edges, 3 * mp.dps // 4)


def _nearest_pole(concrete: Concrete) -> Real:
    if concrete.E_drop and concrete.E_rate:
        return max(mp.log(concrete.E_drop), -1) / concrete.E_rate
    return mp.ninf
