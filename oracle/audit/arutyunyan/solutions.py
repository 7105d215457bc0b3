"""The bar, the linked bars and the series in beta, each solved from the integral law 1.9."""

from collections.abc import Callable, Sequence

from mpmath import mp, mpf

from oracle.audit.arutyunyan.collocation import Law, Stresses, vector
from oracle.audit.arutyunyan.postulates import measure
from oracle.formulas.arutyunyan.arguments import remembered
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Concrete
from oracle.numerics.mpfr import to_mpfr
from oracle.numerics.precision import Real
from oracle.numerics.spectral_panel import Vector

Balance = Callable[[list[Vector]], list[Vector]]


def _odd_law(c: Concrete) -> Law:
    return lambda stresses: [s + s * abs(s) * to_mpfr(c.beta) for s in stresses]


@remembered
def bar(strain: Strain, c: Concrete) -> Stresses:
    """One bar under a strain history."""

    def loading(ages: Sequence[Real], modulus: Vector) -> Balance:
        imposed = vector(strain, ages)
        return lambda past: [modulus * (imposed + past[0])]

    return Stresses(c, strain.tau1, 1, _odd_law(c), loading)


def relaxation(tau1: Real, sigma0: Real, c: Concrete) -> Stresses:
    return bar(Strain(tau1, sigma0 / c.E0), c)


@remembered
def linked_bars(tau1: Real, load: Real, arms: tuple[Real, ...], c: Concrete) -> Stresses:
    """Bars whose strains stay in the ratio of `arms`, with Σ arm σ = load by virtual work."""

    def loading(ages: Sequence[Real], modulus: Vector) -> Balance:
        levers = [to_mpfr(arm) for arm in arms]
        elastic = to_mpfr(load) / modulus

        def balance(past: list[Vector]) -> list[Vector]:
            pairs = list(zip(levers, past, strict=True))
            movement = (elastic - sum(p * y for y, p in pairs)) / sum(y * y for y in levers)
            return [modulus * (movement * y + p) for y, p in pairs]

        return balance

    return Stresses(c, tau1, len(arms), _odd_law(c), loading)


def lattice(tau1: Real, mean_stress: Real, c: Concrete) -> Stresses:
    """The middle bar, then the two side bars, which stand at 60° to it."""
    slant = mp.cospi(mpf(1) / 3)
    return linked_bars(tau1, mean_stress, (mpf(1), slant, slant), c)


@remembered
def series(n: int, strain: Strain, c: Concrete) -> Stresses:
    """The terms a0 to an, from the powers of beta in 1.9.

    As in 3.4, the creep of beta σ(τ1)² is moved from the equation for a1 to that for a0.
    """
    side = -1 if strain.direction < 0 else 1
    first_square = side * (c.E0 * strain.eps0) ** 2

    def law(terms: list[Vector]) -> list[Vector]:
        return [
            term + side * sum(terms[i] * terms[order - 1 - i] for i in range(order))
            for order, term in enumerate(terms)
        ]

    def loading(ages: Sequence[Real], modulus: Vector) -> Balance:
        moved = vector(lambda age: first_square * measure(c, age, strain.tau1), ages)
        imposed = [vector(strain, ages) - moved * to_mpfr(c.beta), moved, *[0] * n]
        return lambda past: [modulus * (p + imposed[order]) for order, p in enumerate(past)]

    return Stresses(c, strain.tau1, n + 1, law, loading)
