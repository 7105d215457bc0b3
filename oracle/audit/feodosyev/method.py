"""Section 1: the general method, tried on bodies whose motion is known."""

from collections.abc import Callable, Sequence

import numpy as np
from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.numerics.gauss import integrate_panels
from oracle.numerics.precision import Real
from oracle.problems.plastic.column.step.march import March
from oracle.problems.plastic.column.step.scheme import Bar, Grid

_SKEW = ((2, 0.5, -0.25), (0.75, -3, 0.5), (0.25, 1.5, 4))
_ORTHOGONAL = ((2, 4, 4), (6, 3, -6), (1, -1, 0.5))
# The modulus of each displacement in a layer whose motion depends on x alone: λ + 2μ, μ and μ.
_MODULI = (("A", 7, 0.3), ("B", 2, 1.1), ("C", 2, 2.6))


def _integral(function: Callable[[Real], Real]) -> Real:
    return integrate_panels(function, [0, 1], 32)


def _sines(amplitudes: Sequence[Real]) -> Callable[[Real], Real]:
    return lambda x: mp.fdot(amplitudes, [mp.sinpi(n * x) for n in (1, 2, 3)])


def _standing_waves(evidence: Evidence, mixing: Sequence[Sequence[float]], coupled: bool) -> None:
    """Put three standing waves into Galerkin's equations for trial functions that mix them."""
    rho, trials = mpf("1.3"), [_sines(row) for row in mixing]
    mass = [[_integral(lambda x: rho * f(x) * g(x)) for g in trials] for f in trials]  # noqa: B023
    for letter, modulus, t in _MODULI:
        speed = mp.sqrt(modulus / rho)

        def waves(t: Real, speed: Real = speed) -> list[Real]:
            return [mp.cos(n * mp.pi * speed * t + n) / n for n in (1, 2, 3)]

        rates = [mp.diff(lambda t, n=n: waves(t)[n], t, 2) for n in range(3)]
        accelerations = mp.lu_solve(mp.matrix(mixing).T, rates)
        gradient = _sines([-modulus * (n * mp.pi) ** 2 * c for n, c in enumerate(waves(t), 1)])
        for i, trial in enumerate(trials):
            L = -_integral(lambda x: gradient(x) * trial(x)) / mass[i][i]  # noqa: B023
            inertia = mp.fdot(mass[i], accelerations) / mass[i][i] if coupled else accelerations[i]
            evidence.agrees(f"the equation of {letter}{i + 1}", inertia, -L)


@check("feodosyev/1.5")
def _coupled_equations(evidence: Evidence) -> None:
    """Puts exact standing waves of an elastic layer into 1.5, with skew trial functions."""
    _standing_waves(evidence, _SKEW, coupled=True)


@check("feodosyev/1.6")
def _uncoupled_equations(evidence: Evidence) -> None:
    """Puts exact standing waves of an elastic layer into 1.6, with orthogonal trial functions."""
    _standing_waves(evidence, _ORTHOGONAL, coupled=False)


@check("feodosyev/1.8")
def _static_equations(evidence: Evidence) -> None:
    """Solves 1.8 for a graded, nonlinear layer that was built round a known equilibrium."""
    for first, second in (("0.04", "-0.013"), ("-0.021", "0.017")):
        known = (mpf(first), mpf(second))

        def response(amplitudes: Sequence[Real], x: Real) -> Real:
            strain = 0.5 + mp.fdot(amplitudes, [n * mp.pi * mp.cospi(n * x) for n in (1, 2)])
            return strain + 3 * strain**3

        def forces(*amplitudes: Real, known: Sequence[Real] = known) -> list[Real]:
            # The modulus 1 / response(known) makes the stress of the known state uniform.
            def work(x: Real) -> Real:
                stress = response(amplitudes, x) / response(known, x)
                return stress * mp.mpc(mp.cospi(x), 2 * mp.cospi(2 * x))

            both = integrate_panels(work, [0, 1], 20)
            return [both.real, both.imag]

        for n, (found, expected) in enumerate(zip(mp.findroot(forces, (0, 0)), known, strict=True)):
            evidence.agrees(f"A{n + 1} of the state ({first}, {second})", found, expected)


@check("feodosyev/damping-range")
def _damping_range(evidence: Evidence) -> None:
    """Kicks an unloaded elastic bar, with α on either side of twice its linearised frequency."""
    omega = np.pi**2 * np.sqrt(0.05**3 / 12)
    shares = (0.2, 0.8, 1.25)
    bars = [Bar(a=1, A10=0, V10="1e-5", K=0, alpha=2 * omega * share) for share in shares]
    _, amplitudes = March(bars, Grid(modes=2, stations=9, dtau="0.5")).history(700)
    for share, swing in zip(shares, amplitudes[:, :, 0].T, strict=True):
        swings_back = swing.min() < -1e-3 * swing.max()
        outcome = "swings past straight" if share < 1 else "creeps back without swinging"
        where = f"at α = {2 * share} ω, with 2ω = {2 * omega:.3g}, the bar {outcome}"
        evidence.claim(where, swings_back == (share < 1))


@check("feodosyev/viscous-limit")
def _viscous_limit(evidence: Evidence) -> None:
    """Steps one mode without inertia under a slow ramp, against the solution with inertia."""
    omega, alpha, end = mpf("0.7"), mpf("0.9"), 400
    with_inertia = (end - alpha / omega**2) / omega**2  # under the load t, once transients are gone
    for share in ("0.3", "0.9", "1.1"):
        steps = int(end * omega**2 / (2 * alpha * mpf(share)))
        step, A = mpf(end) / steps, mpf(0)
        for n in range(steps):
            A += step * (n * step - omega**2 * A) / alpha
        matched = mpf(share) < 1
        outcome = "follows the full solution" if matched else "diverges"
        follows = abs(A / with_inertia - 1) < 1e-6
        evidence.claim(f"a step of {share} times 2α/ω² {outcome}", follows == matched)


@check("feodosyev/step-limit")
def _step_limit(evidence: Evidence) -> None:
    """Marches a struck elastic bar with steps on either side of 1/π of its shortest period."""
    for modes in (4, 8, 16):
        period = 2 / (modes * np.sqrt(0.05))
        for share in (0.1, 0.31, 0.33):
            grid = Grid(modes=modes, dtau=share * period)
            force, _ = March([Bar(a=1, A10=0, K="1e-6", from_rest=True)], grid).history(60)
            stable = share < 1 / np.pi
            outcome = "is stable" if stable else "diverges"
            evidence.claim(
                f"with {modes} modes, a step of {share} of the period {period:.2f} {outcome}",
                bool((abs(force) < 1e-4).all()) == stable,
            )


@check("feodosyev/step-cycle")
def _step_cycle(evidence: Evidence) -> None:
    """Steps the highest axial mode of the paper's bar 5000 times in each reading of the cycle."""
    omega_squared = (8 * mp.pi) ** 2 * mpf("0.05")
    for text in ("0.1", "0.01"):
        step = mpf(text)
        readings = {
            "the new velocity": [[1 - omega_squared * step**2, step], [-omega_squared * step, 1]],
            "the old velocity": [[1, step], [-omega_squared * step, 1]],
        }
        for reading, cycle in readings.items():
            B, speed = mp.matrix(cycle) ** 5000 * mp.matrix([1, 0])
            evidence.claim(
                f"at Δτ = {text}, advancing B with {reading} keeps a free vibration bounded",
                B**2 + speed**2 / omega_squared < 2,
            )
