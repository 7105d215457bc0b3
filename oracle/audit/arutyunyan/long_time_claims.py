"""Checks of what the text says about old concrete and about long times (sections 2 and 4)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mpmath import mp, mpf

from oracle.audit.arutyunyan import postulates
from oracle.audit.arutyunyan.samples import CHECK_CONCRETE, check_concrete
from oracle.audit.arutyunyan.solutions import bar, lattice, linked_bars, relaxation
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.formulas.arutyunyan import lattice as lattice_formulas
from oracle.formulas.arutyunyan.bending import bending_stress
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Concrete
from oracle.formulas.arutyunyan.relaxation import relaxation_roots, relaxed_stress
from oracle.numerics.precision import Real, odd_power, short_text, with_digits

#: These checks compare curves to a few digits, so they solve with few.
ROUGH_DIGITS = 20
#: Loaded at 28, the check material has settled to eight digits by this age.
LATE = 365
AGES = (28, 29, 31, 35, 42, 56, 80, 120, 180)


def is_monotone(values: Sequence[Real]) -> bool:
    return len({b > a for a, b in pairwise(values)}) == 1


def _old(c: Concrete) -> dict[str, Real]:
    return {"E0": c.E0, "C0": c.C0, "gamma": c.gamma, "beta": c.beta}


@check("arutyunyan/constant-modulus")
@with_digits(ROUGH_DIGITS)
def _constant_modulus(evidence: Evidence) -> None:
    """Relaxation by 1.9 with the final modulus is compared with that with the growing one."""
    for drop in ("0.05", "0.5"):
        c = check_concrete(A1="4.82e-5", beta="0.01", E_drop=drop, E_rate="0.03")
        strain = Strain(mpf(28), mpf("5e-4"))
        for age in (28, 90):
            evidence.error(
                f"sigma at t = {age}, at a strain of 5e-4 from age 28, with {CHECK_CONCRETE}, "
                f"A1 = 4.82e-5, beta = 0.01, E_drop = {drop}, E_rate = 0.03",
                bar(strain, replace(c, E_drop=0, E_rate=0))(age),
                bar(strain, c)(age),
            )


@check("arutyunyan/old-concrete")
@with_digits(ROUGH_DIGITS)
def _old_concrete(evidence: Evidence) -> None:
    """Relaxation with φ = C0 is compared with 1.9 for ageing concrete, at four loading ages."""
    c, sigma0 = check_concrete(A1="4.82e-5", beta="0.01"), mpf(100)
    for tau1 in (14, 28, 365, 3650):
        evidence.error(
            f"sigma at t = {tau1 + 100}, from 100 at age {tau1}, with {CHECK_CONCRETE}, "
            "A1 = 4.82e-5, beta = 0.01",
            relaxed_stress(mpf(tau1 + 100), mpf(tau1), sigma0, **_old(c)),
            relaxation(mpf(tau1), sigma0, c)(tau1 + 100),
        )


@check("arutyunyan/riccati-asymptote")
@with_digits(ROUGH_DIGITS)
def _asymptote(evidence: Evidence) -> None:
    """The limits of relaxation by 2.17 and by the integral law of ageing concrete are compared."""
    for beta in ("0.01", "0"):
        c, tau1, sigma0 = check_concrete(A1="4.82e-5", beta=beta), mpf(28), mpf(100)
        ageing = relaxation(tau1, sigma0, c)(LATE)
        riccati = relaxed_stress(mp.inf, tau1, sigma0, **_old(c))
        evidence.claim(
            f"from 100 at age 28, with {CHECK_CONCRETE}, A1 = 4.82e-5, beta = {beta}: the limits "
            f"are {short_text(ageing, 4)} (2.16) and {short_text(riccati, 4)} (2.17)",
            mp.almosteq(ageing, riccati, 1e-6),
        )


@check("arutyunyan/steady-creep")
@with_digits(ROUGH_DIGITS)
def _steady_creep(evidence: Evidence) -> None:
    """The lattice's final stresses by 1.9 are tested for compatibility under 2.12 and 2.13."""
    for A1, equation in (("0", "2.12"), ("0", "2.13"), ("4.82e-5", "2.12")):
        c = check_concrete(A1=A1, beta="0.01")
        stresses = lattice(mpf(28), mpf(150), c)
        middle, side = (
            c.C0 * postulates.creeping_stress(c, sigma)
            + (sigma / c.E0 if equation == "2.12" else 0)
            for sigma in (stresses(LATE, 0), stresses(LATE, 1))
        )
        evidence.claim(
            f"{equation}, with P/F = 150 from age 28, {CHECK_CONCRETE}, A1 = {A1}, beta = 0.01",
            mp.almosteq(middle, 2 * side, 1e-6, 0),
        )


@check("arutyunyan/monotone-redistribution")
@with_digits(ROUGH_DIGITS)
def _monotone_redistribution(evidence: Evidence) -> None:
    """Stresses are followed by 1.9 in the lattice, and in three bars tied to a rigid lever."""
    c, tau1 = check_concrete(beta="0.01"), mpf(28)
    lever = linked_bars(tau1, mpf(1600), (mpf("4.25"), mpf(5), mpf(2)), c)
    cases = {
        "the middle bar of the lattice, P/F = 150": lattice(tau1, mpf(150), c),
        "the bar at 4.25 of a lever with bars at 2, 4.25 and 5, moment/F = 1600": lever,
    }
    for name, stresses in cases.items():
        path = [stresses(age) for age in AGES]
        course = "first {:.1f}, most {:.1f}, last {:.1f}".format(
            *map(float, (path[0], max(path), path[-1]))
        )
        evidence.claim(f"{name}, with {CHECK_CONCRETE}, beta = 0.01: {course}", is_monotone(path))


@check("arutyunyan/constant-bending-stress")
def _constant_bending_stress(evidence: Evidence) -> None:
    """The stresses 4.9 are held, and the strains by 1.2 are tested for staying plane."""
    c, m, heights = check_concrete(), mpf("1.3"), (mpf("2.3"), mpf("11.9"))
    stresses = [bending_stress(y, mpf("7.9e4"), mpf(13), mpf(29), m, "rectangle") for y in heights]
    for name, elastic in (("with no elastic strain, as in 4.2", 0), ("with the elastic strain", 1)):
        for age in (35, 90):
            creep = postulates.measure(c, mpf(age), mpf(28))
            inner, outer = (
                (elastic * sigma / c.E0 + odd_power(sigma, m) * creep) / y
                for sigma, y in zip(stresses, heights, strict=True)
            )
            evidence.claim(f"{name}, m = 1.3, t = {age}", mp.almosteq(inner, outer, 1e-20, 0))


@check("arutyunyan/relaxation-decay")
@with_digits(ROUGH_DIGITS)
def _relaxation_decay(evidence: Evidence) -> None:
    """Relaxation by 1.9 is compared with the larger root of 4.15."""
    for beta in ("0.01", "0.0007", "-0.002"):
        c = check_concrete(beta=beta)
        stress = relaxation(mpf(28), mpf(100), c)
        xi1, _ = relaxation_roots(sigma0=mpf(100), **_old(c))
        falls = is_monotone([*map(stress, AGES), xi1]) and stress(LATE) < 100
        evidence.claim(
            f"sigma0 = 100, {CHECK_CONCRETE}, beta = {beta}",
            falls and mp.almosteq(stress(LATE), xi1, 1e-6),
        )


@check("arutyunyan/negative-roots")
def _negative_roots(evidence: Evidence) -> None:
    """The roots of 4.25 are computed for a load of each sign, with the law 2.14 as printed."""
    for mean in (150, 7, -60):
        # The formula mirrors the law for a negative load, and a negative beta undoes that.
        c = check_concrete(beta="0.01" if mean > 0 else "-0.01")
        xi1, xi2 = lattice_formulas.lattice_roots(P=mpf(3 * mean), F=mpf(3), **_old(c))
        evidence.claim(
            f"P/F = {mean}, {CHECK_CONCRETE}, beta = 0.01: the roots are {short_text(xi1, 4)} "
            f"and {short_text(xi2, 4)}",
            xi1 < 0 and xi2 < 0,
        )


@check("arutyunyan/lattice-decay")
@with_digits(ROUGH_DIGITS)
def _lattice_decay(evidence: Evidence) -> None:
    """The middle bar's stress by 1.9 is compared with the smaller root of 4.25."""
    for beta in ("0.01", "0.0007", "-0.002"):
        c = check_concrete(beta=beta)
        stress = lattice(mpf(28), mpf(150), c)
        _, xi2 = lattice_formulas.lattice_roots(P=mpf(450), F=mpf(3), **_old(c))
        falls = is_monotone([*map(stress, AGES), xi2]) and stress(LATE) < 100
        evidence.claim(
            f"P/F = 150, {CHECK_CONCRETE}, beta = {beta}",
            falls and mp.almosteq(stress(LATE), xi2, 1e-6),
        )
