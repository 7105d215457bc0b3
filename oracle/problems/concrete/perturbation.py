"""The series in beta of section 3, to any order, as Taylor recurrences in mpfr.

The terms are u_n = beta^n a_n. Each obeys the linear law with F = u_n + beta (u u)_(n-1), which is
system 3.3. As in the initial conditions 3.4, the whole of F at the first load goes into u_0.
"""

import gmpy2

from oracle.numerics.mpfr import Mpfr
from oracle.numerics.power_series import Series, product_term, square_term
from oracle.problems.concrete.material import Concrete
from oracle.problems.concrete.recurrences import Bar, Centre, Pair, State


class PerturbedBar(Bar):
    """The state is the sum of the terms, then each term. `beta` has the sign of the first load."""

    def __init__(self, material: Concrete, order: int) -> None:
        super().__init__(material)
        self.kinks = []
        self.size = 2 * (order + 2)

    def branch(self, probe: Mpfr) -> tuple[Mpfr, Mpfr]:
        return 1, 0

    def jump(self, state: State, age: Mpfr, strain_step: Mpfr, rate_step: Mpfr) -> State:
        material = self.material
        old, rates = state[2::2], state[3::2]
        elastic = material.modulus(age, gmpy2.exp) * strain_step
        new = [old[0] + elastic, *old[1:]]
        creep = [elastic] + [0] * (len(old) - 1)
        if not any(state):
            creep[0] += material.beta * elastic**2
        else:
            for n in range(1, len(old)):
                creep[n] = material.beta * (square_term(new, n - 1) - square_term(old, n - 1))
        speed = material.gamma * material.phi(age)
        rates = [rate - speed * step for rate, step in zip(rates, creep, strict=True)]
        rates[0] += rate_step
        return [sum(new), sum(rates), *(x for pair in zip(new, rates, strict=True) for x in pair)]

    def expand(self, state: State, centre: Centre, guess: list[Series] | None) -> list[Series]:
        terms: list[Series] = []
        for place in range(2, self.size, 2):
            forcing = 0 if terms else centre.strain_rate
            stress, rate = state[place : place + 2]
            pair = Pair(centre, stress, rate, forcing, guess[place + 1] if guess else None)
            source = _square(terms[::2], centre.terms + 1)
            for k in range(centre.terms):
                pair.grow(k, 1, 0, self.material.beta * source[k + 1])
            terms += [pair.stress, pair.rate]
        sums = [[sum(column) for column in zip(*terms[i::2], strict=True)] for i in (0, 1)]
        return sums + terms


def _square(terms: list[Series], length: int) -> Series:
    """The sum of terms[i] terms[-1 - i], as a series."""
    half, odd = divmod(len(terms), 2)
    return [
        2 * sum(product_term(terms[i], terms[-1 - i], k) for i in range(half))
        + (square_term(terms[half], k) if odd else 0)
        for k in range(length)
    ]
