"""The solution of d' = f0 + f1 d + f2 d², d(0) = 0, for constant coefficients."""

from fractions import Fraction
from typing import TypeAlias

from mpmath import mp, mpf

Coefficient: TypeAlias = Fraction | mpf


class ConstantRiccati:
    """Written so that nothing cancels as f2 or t tends to zero.

    Fractions as coefficients make the choice between settling and blowing up exact.
    """

    def __init__(self, f0: Coefficient, f1: Coefficient, f2: Coefficient) -> None:
        self._discriminant = mpf(f1 * f1 - 4 * f0 * f2)
        self._f0, self._f1 = mpf(f0), mpf(f1)
        self._root = mp.sqrt(abs(self._discriminant))
        # root - f1, which is a difference of close numbers when f1 is positive.
        total = self._root + abs(self._f1)
        self._minus = mpf(-4 * f0 * f2) / total if f1 > 0 else total

    @property
    def blow_up(self) -> mpf:
        """The time at which d becomes infinite, or infinity."""
        if not self._f0:
            return mp.inf
        if self._discriminant < 0:
            return 2 * mp.atan2(self._root, self._f1) / self._root
        if self._minus >= 0:
            return mp.inf
        if not self._root:
            return 2 / self._f1
        return mp.log1p(-2 * self._root / self._minus) / self._root

    def __call__(self, t: mpf) -> mpf:
        """d(t), for a t before the blow-up; infinity gives the limit if there is one."""
        if not self._f0 or not t:
            return mp.zero
        if self._discriminant < 0:
            return 2 * self._f0 / (self._root * mp.cot(self._root * t / 2) - self._f1)
        if not self._root:
            return 2 * self._f0 / (2 / t - self._f1)
        # Far past the transient the exponential is not worth its argument's digits.
        if self._root * t > mp.prec + abs(mp.mag(self._minus / self._root)):
            return 2 * self._f0 / self._minus
        return 2 * self._f0 / (self._minus + 2 * self._root / mp.expm1(self._root * t))
