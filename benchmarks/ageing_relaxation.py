"""Times a 50-digit check value of concrete-relaxation against mpmath.odefun.

Both sides must reproduce all 50 digits. odefun is spared the guard digits that the oracle
carries. The exit status is 1 if either misses a digit, or the oracle is less than 100 times faster.

    python benchmarks/ageing_relaxation.py
"""

import sys
import time
from collections.abc import Callable

from figures import Figure, hold
from mpmath import mp, mpf

from oracle.catalogue.targets import resolve
from oracle.numerics.precision import Real, decimal_text
from oracle.problems.reference import Reference

CHECK_VALUE = "24.659666871966024713793893835224528994155541358353"
DIGITS = 50
AGE = "365"
LEAST_RATIO = 100
CASE = resolve("concrete-relaxation/ageing")


def by_oracle(single_run: bool = True) -> Real:
    reference = Reference(CASE.problem, CASE.parameters, digits=DIGITS, single_run=single_run)
    return reference.at(AGE)["stress"].value


def by_odefun() -> Real:
    """Equation 2.16 under a held strain, from the initial conditions 2.7."""
    with mp.workdps(DIGITS + 1):
        E0, C0, A1, gamma, beta, t1, eps0 = (
            mpf(CASE.parameters[name]) for name in ("E0", "C0", "A1", "gamma", "beta", "t1", "eps0")
        )

        def slopes(t: Real, state: list[Real]) -> list[Real]:
            stress, rate = state
            return [rate, -gamma * rate * (1 + E0 * (C0 + A1 / t) * (1 + 2 * beta * stress))]

        stress = E0 * eps0
        rate = -gamma * E0 * (C0 + A1 / t1) * (stress + beta * stress**2)
        return mp.odefun(slopes, t1, [stress, rate])(mpf(AGE))[0]


def cpu_seconds(name: str, solve: Callable[[], Real], repeats: int) -> float:
    """Give the median time of fresh solutions."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        value = solve()
        times.append(time.process_time() - began)
        if decimal_text(value, DIGITS) != CHECK_VALUE:
            sys.exit(f"{name} gives {decimal_text(value, DIGITS)}, not {CHECK_VALUE}")
    seconds = sorted(times)[repeats // 2]
    print(f"{name:<42}{seconds:8.3f} s")
    return seconds


def main() -> None:
    oracle = cpu_seconds("oracle", by_oracle, 7)
    bounded = cpu_seconds("oracle, rerun to bound its error", lambda: by_oracle(False), 7)
    baseline = cpu_seconds("mpmath.odefun", by_odefun, 1)
    what = "CPU time of `mpmath.odefun` for 50 digits of ageing relaxation, against the solver's"
    hold(
        Figure(what, [baseline / oracle], least=LEAST_RATIO),
        Figure("the same, with the solver's rerun that bounds its error", [baseline / bounded]),
    )


if __name__ == "__main__":
    main()
