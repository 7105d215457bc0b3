"""The material functions at which the paper's general equations are evaluated.

C(t, τ) = φ(τ) (1 - exp(-gamma (t - τ))),  φ(τ) = C0 + A1/τ      (2.1 and section 3)
F(σ) = σ + beta σ max(|σ| - R/2, 0)       (meets 1.3 and 1.4; with R = 0 it is 2.14, made odd)
E(τ) = E0 (1 - E_drop exp(-E_rate τ))     (the paper leaves E, ν1 and ν2 open)
ν1(τ) = nu1 + nu1_age/τ,  ν2(t, τ) = nu2 + nu2_age/τ
"""

from dataclasses import dataclass, replace
from typing import Annotated

from mpmath import mp

from oracle.errors import require
from oracle.numerics.precision import Real


@dataclass(frozen=True)
class Concrete:
    E0: Real = 1
    C0: Real = 0
    gamma: Real = 1
    A1: Real = 0
    beta: Real = 0
    R: Real = 0
    E_drop: Real = 0
    E_rate: Real = 0

    def __post_init__(self) -> None:
        for name in ("E0", "gamma"):
            require(getattr(self, name) > 0, f"{name} must be > 0")
        for name in ("C0", "A1", "R", "E_rate"):
            require(getattr(self, name) >= 0, f"{name} must be >= 0")
        require(0 <= self.E_drop < 1, "E_drop must be >= 0 and < 1")

    def require_ages(self, tau1: Real, t: Real, name: str = "tau1") -> None:
        require(tau1 >= 0, f"{name} must be >= 0")
        require(tau1 > 0 or not self.A1, f"{name} must be > 0 when A1 is not 0")
        require(t >= tau1, f"t must be >= {name}: it is the age, not the time from loading")

    def require_rising(self, sigma: Real) -> None:
        """Refuse a stress past the peak of F, which a negative beta has."""
        require(1 + 2 * self.beta * abs(sigma) > 0, "beta must be > -1 / (2 |stress|)")

    def on_side_of(self, sigma: Real) -> "Concrete":
        """Give the material whose σ + beta σ² is the odd law, for stresses of this sign."""
        return replace(self, beta=-self.beta) if sigma < 0 else self

    @property
    def a(self) -> Real:
        """The linear coefficient of 2.17, which section 3 calls r."""
        return self.gamma * (1 + self.E0 * self.C0)

    @property
    def b(self) -> Real:
        return self.beta * self.gamma * self.E0 * self.C0

    @property
    def p(self) -> Real:
        return self.gamma * self.E0 * self.A1

    def E(self, tau: Real) -> Real:
        return self.E0 * (1 - self.E_drop * mp.exp(-self.E_rate * tau)) if self.E_drop else self.E0

    def compliance_slope(self, tau: Real) -> Real:
        """d(1/E)/dτ."""
        modulus = self.E(tau)
        return -self.E_rate * (self.E0 - modulus) / modulus**2

    def phi(self, tau: Real) -> Real:
        return self.C0 + self.A1 / tau if self.A1 else self.C0

    def phi_slope(self, tau: Real) -> Real:
        return -self.A1 / tau**2 if self.A1 else 0

    def C(self, t: Real, tau: Real) -> Real:
        return -self.phi(tau) * mp.expm1(-self.gamma * (t - tau))

    def C_slope(self, t: Real, tau: Real) -> Real:
        """∂C/∂τ."""
        fading = mp.exp(-self.gamma * (t - tau))
        return self.phi_slope(tau) * (1 - fading) - self.gamma * self.phi(tau) * fading

    def F(self, sigma: Real) -> Real:
        return sigma + self.beta * sigma * max(abs(sigma) - self.R / 2, 0)

    def F_slope(self, sigma: Real) -> Real:
        return 1 + self.beta * (2 * abs(sigma) - self.R / 2) if abs(sigma) > self.R / 2 else 1


Linear = Annotated[Concrete, "E0 C0 gamma A1 E_drop E_rate"]
Stiffening = Annotated[Concrete, "E0 C0 gamma A1 beta E_drop E_rate"]
Ageing = Annotated[Concrete, "E0 C0 gamma A1 beta"]
LinearAgeing = Annotated[Concrete, "E0 C0 gamma A1"]
Old = Annotated[Concrete, "E0 C0 gamma beta"]
CreepOnly = Annotated[Concrete, "C0 gamma beta"]


@dataclass(frozen=True)
class Poisson:
    """The lateral contraction ratios of the elastic strain (1) and of the creep strain (2)."""

    nu1: Real = 0
    nu1_age: Real = 0
    nu2: Real = 0
    nu2_age: Real = 0

    def elastic(self, tau: Real) -> Real:
        return self.nu1 + self.nu1_age / tau if self.nu1_age else self.nu1

    def creep(self, tau: Real) -> Real:
        return self.nu2 + self.nu2_age / tau if self.nu2_age else self.nu2

    def require_age(self, tau1: Real) -> None:
        ages = self.nu1_age or self.nu2_age
        require(tau1 > 0 or not ages, "tau1 must be > 0 when nu1_age or nu2_age is not 0")
        require(min(self.nu1, self.elastic(tau1)) > -1, "nu1 + nu1_age / age must stay > -1")
