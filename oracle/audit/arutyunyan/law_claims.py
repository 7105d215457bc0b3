"""Checks of what the text of section 1 says about the creep law."""

from dataclasses import replace

from mpmath import mp, mpf

from oracle.audit.arutyunyan import postulates
from oracle.audit.arutyunyan.samples import CHECK_CONCRETE, check_concrete
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.formulas.arutyunyan import integral_law, lateral_and_shear, multiaxial
from oracle.formulas.arutyunyan.creep_functions import ageing_theory_strain
from oracle.formulas.arutyunyan.histories import Stress
from oracle.formulas.arutyunyan.material import Concrete, Poisson
from oracle.numerics.precision import Real


def _ageing_theory(t: Real, stress: Stress, c: Concrete) -> Real:
    return ageing_theory_strain(stress(t), c.E0, mpf(1), postulates.measure(c, t, stress.tau1))


@check("arutyunyan/ageing-theory-varying-load")
def _varying_load(evidence: Evidence) -> None:
    """1.5 with the present stress is compared with superposition, on two ramps."""
    c, t = check_concrete(), mpf(78)
    for sigma0, rate in ((0, 2), (100, -2)):
        stress = Stress(mpf(28), mpf(sigma0), mpf(rate))
        evidence.claim(
            f"1.5 is over 20 % off after a ramp from {sigma0} at age 28 to {sigma0 + 50 * rate} "
            f"at age 78, with {CHECK_CONCRETE}",
            abs(_ageing_theory(t, stress, c) / postulates.superposed_strain(t, stress, c) - 1)
            > 0.2,
        )


@check("arutyunyan/ageing-theory-name")
def _no_ageing_in_ageing_theory(evidence: Evidence) -> None:
    """One curve ψ is compared with 1.9 at two loading ages, with and without ageing."""
    for A1, follows in (("0", True), ("4.82e-5", False)):
        c, late = check_concrete(A1=A1), Stress(mpf(90), mpf(93))
        predicted = _ageing_theory(mpf(28 + 41), Stress(mpf(28), late.sigma0), c)
        same = mp.almosteq(predicted / integral_law.law_strain(mpf(90 + 41), late, c), 1, 1e-20)
        verb = "also fits" if follows else "does not fit"
        evidence.claim(f"ψ from age 28 {verb} loading at age 90 when A1 = {A1}", same == follows)


@check("arutyunyan/full-stress-range")
def _full_range(evidence: Evidence) -> None:
    """1.9, with the curved branch f at all stresses, is compared with 1.7 and the threshold law."""
    c, t, tau1 = check_concrete(A1="4.82e-5", beta="0.003", R="200"), mpf(90), mpf(28)
    # σ + β σ (σ - R/2) is a multiple of a law with no threshold.
    slope = 1 - c.beta * c.R / 2
    curved = replace(c, C0=c.C0 * slope, A1=c.A1 * slope, beta=c.beta / slope, R=0)
    for sigma0, rate in ((130, "0.7"), (130, "-1.3"), (70, "0")):
        stress = Stress(tau1, mpf(sigma0), mpf(rate))
        ratio = integral_law.law_strain(t, stress, curved) / postulates.superposed_strain(
            t, stress, c
        )
        evidence.claim(
            f"sigma0 = {sigma0}, sigma_rate = {rate}, ages 28 to 90, R = 200, beta = 0.003",
            mp.almosteq(ratio, 1, 1e-20),
        )


@check("arutyunyan/odd-function")
def _odd_function(evidence: Evidence) -> None:
    """1.16 in pure shear, with an odd f and with an even f, is compared with 1.17."""
    c, t, tau1 = check_concrete(A1="4.82e-5", beta="0.007"), mpf(61), mpf(23)
    for shear, nu2 in (("89", "0.11"), ("37", "0.29")):
        tau_xy, nu = mpf(shear), Poisson(nu1=mpf("0.17"), nu2=mpf(nu2))
        expected = lateral_and_shear.diagonal_strain(
            t=t, tau1=tau1, tau_xy=tau_xy, **vars(c), **vars(nu)
        )
        elastic = postulates.held_principal(c, nu, tau1, tau1, (tau_xy, -tau_xy, 0))
        along = postulates.held_creep(c, t, tau1, tau_xy)
        where = f"eps_x at tau_xy = {shear}, nu2 = {nu2}"
        for record, parity in ((evidence.agrees, -1), (evidence.printed, 1)):
            record(where, elastic + along - nu.nu2 * parity * along, expected)


@check("arutyunyan/three-measures")
def _three_measures(evidence: Evidence) -> None:
    """1.19 is compared with ω from the strains of the diagonals, for three different laws f."""
    t, tau, stress, nu = mpf(61), mpf(23), mpf(89), Poisson(nu1=mpf("0.17"), nu2=mpf("0.29"))
    for beta, R in (("0", "0"), ("0.007", "0"), ("0.023", "130")):
        c = check_concrete(A1="4.82e-5", beta=beta, R=R)
        later, first = (postulates.held_shear(c, nu, age, tau, stress) for age in (t, tau))
        evidence.agrees(
            f"omega at beta = {beta}, R = {R}",
            lateral_and_shear.shear_creep_measure(t, tau, c.C0, c.A1, c.gamma, nu.nu2),
            (later - first) / postulates.creeping_stress(c, stress),
        )


@check("arutyunyan/multiaxial-generalisation")
def _generalisation(evidence: Evidence) -> None:
    """1.20 and 1.21 are compared with 1.2 in tension and 1.12 in shear, at ν1 = ν2 = 1/2."""
    t, tau1, stress, nu = mpf(90), mpf(28), mpf(50), Poisson(nu1=mpf(0.5), nu2=mpf(0.5))
    unloaded = dict.fromkeys(("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_xz", "tau_yz"), 0)
    for beta in ("0", "0.01"):
        c = check_concrete(A1="4.82e-5", beta=beta)
        states = (
            ("sigma_x", 1, postulates.held_strain(c, t, tau1, stress)),
            ("tau_xy", 3, postulates.held_shear(c, nu, t, tau1, stress)),
        )
        for name, factor, direct in states:
            _, sigma_i = multiaxial.stress_intensity(**unloaded | {name: stress})
            eps_i = integral_law.law_strain(t, Stress(tau1, sigma_i), c)
            same = mp.almosteq(factor * eps_i / sigma_i * stress / direct, 1, 1e-20)
            evidence.claim(f"{name} = 50 alone, beta = {beta}", same)


@check("arutyunyan/complete-system")
def _complete_system(evidence: Evidence) -> None:
    """A stress field that is not in equilibrium is put into 1.20 to 1.22, on an unloaded cube."""
    c, t, tau1 = check_concrete(beta="0.01"), mpf(90), mpf(28)

    def field(x: Real) -> dict[str, Real]:
        others = dict.fromkeys(("sigma_y", "sigma_z", "tau_xy", "tau_xz", "tau_yz"), 0)
        return {"sigma_x": 93 * (1 - x * x), **others}

    inside = mpf("0.37")
    faces = [(-1, -1, 0, 0), (1, 1, 0, 0), (inside, 0, 1, 0), (inside, 0, 0, 1)]
    free = not any(
        any(multiaxial.surface_traction(nx=nx, ny=ny, nz=nz, **field(mpf(x))))
        for x, nx, ny, nz in faces
    )
    mean, sigma_i = multiaxial.stress_intensity(**field(inside))
    eps_i = integral_law.law_strain(t, Stress(tau1, sigma_i), c)
    stresses = multiaxial.deformation_theory_stress(
        sigma=mean,
        sigma_i=sigma_i,
        eps_x=eps_i,
        eps_y=-eps_i / 2,
        gamma_xy=0,
        gamma_xz=0,
        gamma_yz=0,
    )
    lawful = mp.norm(mp.matrix(stresses) - mp.matrix(list(field(inside).values()))) < 1e-20
    evidence.claim(
        "the system excludes sigma_x = 93 (1 - x²) in the cube |x|, |y|, |z| <= 1 with free faces",
        not (free and lawful),
    )
