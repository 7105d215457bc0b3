"""Taylor recurrences for concrete under an imposed strain. All numbers here are mpfr.

Differentiating law 1.9 twice removes its integrals (equation 2.4). With the elastic strain rate
v = σ'/E, that equation reads

    σ' = E v,    v' = gamma (ε' - v - φ F(σ)').

At a step in strain or in its rate, Δσ = E Δε and Δv = Δε' - gamma φ ΔF. Where F is one quadratic,
each Taylor coefficient follows from the earlier ones by a Cauchy product.

A state is a list of pairs, laid end to end: a level (the first is the stress) and a strain rate.
"""

from dataclasses import dataclass

import gmpy2

from oracle.numerics.mpfr import Mpfr
from oracle.numerics.power_series import Series, product_term, square_term
from oracle.problems.concrete.material import Concrete

State = list[Mpfr]


@dataclass(frozen=True)
class Centre:
    """The point about which a state is expanded."""

    material: Concrete
    age: Mpfr
    strain_rate: Mpfr
    #: A stress between the same kinks of F as the step that is to be taken.
    probe: Mpfr
    modulus: Series
    terms: int

    def decay_rate(self, slope: Mpfr) -> Mpfr:
        """How fast a disturbance of v dies, where dF/dσ = slope."""
        material = self.material
        return material.gamma * (1 + self.modulus[0] * material.phi(self.age) * slope)


class Pair:
    """The series of one stress and its elastic strain rate, grown term by term.

    Given a `guess` for the rate's series, each term comes from the guess's next one instead of
    from the term before. Repeating that converges on the solution with no transient, which lets
    a step span many relaxation times.
    """

    def __init__(
        self, centre: Centre, stress: Mpfr, rate: Mpfr, forcing: Mpfr, guess: Series | None
    ) -> None:
        self.stress: Series = [stress] * (centre.terms + 1)
        self.rate: Series = [rate] * (centre.terms + 1)
        self._centre, self._forcing, self._guess = centre, forcing, guess
        self._over_age: Series = [0] * (centre.terms + 1)

    def grow(self, k: int, linear: Mpfr, quadratic: Mpfr, source: Mpfr = 0) -> None:
        """Add term k + 1. F is linear σ + quadratic σ², plus a series with that term `source`."""
        if self._guess:
            self.rate[k] = 0
            self._advance(k, linear, quadratic, source)
            decay = self._centre.decay_rate(linear + 2 * quadratic * self.stress[0])
            self.rate[k] = (k + 1) * (self.rate[k + 1] - self._guess[k + 1]) / decay
        self._advance(k, linear, quadratic, source)
        if self._guess:
            self.rate[k + 1] = 0

    def _advance(self, k: int, linear: Mpfr, quadratic: Mpfr, source: Mpfr) -> None:
        centre, stress, rate = self._centre, self.stress, self.rate
        modulus = centre.modulus
        speed = product_term(modulus, rate, k) if len(modulus) > 1 else modulus[0] * rate[k]
        stress[k + 1] = speed / (k + 1)
        creep = linear * speed + (k + 1) * source
        if quadratic:
            creep += (k + 1) * quadratic * square_term(stress, k + 1)
        drive = (0 if k else self._forcing) - rate[k] - weigh(centre, creep, self._over_age, k)
        rate[k + 1] = centre.material.gamma * drive / (k + 1)


def weigh(centre: Centre, term: Mpfr, over_age: Series, k: int) -> Mpfr:
    """Term k of φ times a series, given its term k. `over_age` keeps that series divided by age."""
    material = centre.material
    if not material.A1:
        return material.C0 * term
    over_age[k + 1] = (term - over_age[k]) / centre.age
    return material.C0 * term + material.A1 * over_age[k + 1]


class Bar:
    """One bar whose strain is imposed."""

    size = 2

    def __init__(self, material: Concrete) -> None:
        self.material = material
        self.kinks = material.kinks

    def speed(self, state: State) -> Mpfr:
        """The largest of the rates that move a stress."""
        return max(map(abs, state[1::2]))

    def branch(self, probe: Mpfr) -> tuple[Mpfr, Mpfr]:
        return self.material.branch(probe)

    def slope(self, stress: Mpfr, probe: Mpfr) -> Mpfr:
        linear, quadratic = self.branch(probe)
        return linear + 2 * quadratic * stress

    def jump(self, state: State, age: Mpfr, strain_step: Mpfr, rate_step: Mpfr) -> State:
        material = self.material
        stress = state[0] + material.modulus(age, gmpy2.exp) * strain_step
        creep = material.F(stress) - material.F(state[0])
        return [stress, state[1] + rate_step - material.gamma * material.phi(age) * creep]

    def expand(self, state: State, centre: Centre, guess: list[Series] | None) -> list[Series]:
        pair = Pair(centre, state[0], state[1], centre.strain_rate, guess and guess[1])
        linear, quadratic = self.branch(centre.probe)
        for k in range(centre.terms):
            pair.grow(k, linear, quadratic)
        return [pair.stress, pair.rate]


class Lattice(Bar):
    """Two stresses with a fixed sum, whose strains are as 2 to 1.

    ε1 - 2 ε2 = 0 is the law of one bar with the stress σ1 and F replaced by
    (F(σ1) - 2 F(total - σ1)) / 3. The state's second pair is ε1 and its creep rate.
    """

    size = 4

    def __init__(self, material: Concrete, total: Mpfr) -> None:
        super().__init__(material)
        self._total = total
        self.kinks = sorted({*material.kinks, *(total - kink for kink in material.kinks)})

    def speed(self, state: State) -> Mpfr:
        return abs(state[1])

    def branch(self, probe: Mpfr) -> tuple[Mpfr, Mpfr]:
        a1, b1 = self.material.branch(probe)
        a2, b2 = self.material.branch(self._total - probe)
        return (a1 + 2 * a2 + 4 * b2 * self._total) / 3, (b1 - 2 * b2) / 3

    def jump(self, state: State, age: Mpfr, strain_step: Mpfr, rate_step: Mpfr) -> State:
        """Apply the load to the unstressed lattice, which responds elastically (4.22)."""
        material, third = self.material, self._total / 3
        speed = material.gamma * material.phi(age)
        mismatch = (material.F(2 * third) - 2 * material.F(third)) / 3
        strain = 2 * third / material.modulus(age, gmpy2.exp)
        return [2 * third, -speed * mismatch, strain, speed * material.F(2 * third)]

    def expand(self, state: State, centre: Centre, guess: list[Series] | None) -> list[Series]:
        stress, rate = super().expand(state, centre, guess)
        linear, quadratic = self.material.branch(centre.probe)
        strain, creep_rate, over_age = [state[2]], [state[3]], [0] * (centre.terms + 1)
        for k in range(centre.terms):
            strain.append((rate[k] + creep_rate[k]) / (k + 1))
            creep = (k + 1) * (linear * stress[k + 1] + quadratic * square_term(stress, k + 1))
            drive = weigh(centre, creep, over_age, k) - creep_rate[k]
            creep_rate.append(self.material.gamma * drive / (k + 1))
        return [stress, rate, strain, creep_rate]
