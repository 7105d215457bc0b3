"""The claims of sections 1 and 2: the bounds in mu, the foundation's regimes, and the accuracy."""

from bisect import bisect
from itertools import pairwise

from mpmath import mp, mpf

from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.audit.vorobyev import exact
from oracle.audit.vorobyev.critical_time import PLAIN_COLUMNS, SUPPORTED_COLUMNS, supported_time
from oracle.audit.vorobyev.first_principles import OneShape, lever
from oracle.audit.vorobyev.samples import described, sets
from oracle.formulas.registry import Formula
from oracle.formulas.vorobyev import critical_time as paper
from oracle.formulas.vorobyev.growth import series_terms
from oracle.formulas.vorobyev.two_modes import balanced_time
from oracle.numerics.precision import Real, odd_power
from oracle.problems.norton.column.one_term import projected_speed

_NEAR_EULER = sets("m=3 zeta=0.95 bow=0.02")
_FOUNDED = {"m": "3", "zeta": "1.2", "bow": "0.05"}
_FOUNDED_TEXT = "m = 3, zeta = 1.2, a0/h = 0.05"
# "About 5 %" is read generously: anything that rounds to 5.
_ABOUT_FIVE_PERCENT = 0.055


def _creep_moment(m: Real, mu: Real, arm: Real) -> Real:
    edge = arm / lever(mu)
    return mp.quad(lambda y: y * ((1 + edge * y**mu) ** m - odd_power(1 - edge * y**mu, m)), [0, 1])


@check("vorobyev/mu-rate-bounds")
def _rate_bounds(evidence: Evidence) -> None:
    """The creep term of 1.6 is integrated for several profiles that carry one force and moment."""
    for case in sets("m=3 mu=0.4", "m=13.4 mu=0.7", "m=5 mu=2", "m=1.5 mu=0.4"):
        m, mu = map(mpf, case.values())
        least, rate, most = (_creep_moment(m, power, mpf("0.2")) for power in (0, mu, 1))
        evidence.claim(f"{described(case)}, M/Ph = 0.2", least <= rate <= most)


@check("vorobyev/mu-lower-bound")
def _lower_bound(evidence: Evidence) -> None:
    """The Galerkin time with mu = 1 is compared with the exact column's."""
    near_balance = [_FOUNDED | {"kappa": kappa} for kappa in ("0.97", "0.99", "1")]
    for column in [*PLAIN_COLUMNS, *_NEAR_EULER, *SUPPORTED_COLUMNS, *near_balance]:
        ratio = exact.critical_time(variant="galerkin", **column) / exact.critical_time(**column)
        evidence.claim(f"h = 1, {described(column)}: {float(ratio):.2f} times exact", ratio <= 1)


@check("vorobyev/mu-upper-bound")
def _upper_bound(evidence: Evidence) -> None:
    """Equation 2.4 with mu = 0 is compared with the exact column's time."""
    for column in [*PLAIN_COLUMNS, *_NEAR_EULER]:
        longest = supported_time(paper.critical_time, column, mpf(0))
        time = exact.critical_time(**column)
        times = f"{float(longest):.5g} against {float(time):.5g}"
        evidence.claim(f"h = 1, {described(column)}: {times}", longest >= time)


@check("vorobyev/mu-steady")
def _steady_profile(evidence: Evidence) -> None:
    """The beam with the profile mu = 1/m from the start is measured against the exact beam."""
    for m, tau in (("3", "0.5"), ("3", "20"), ("3", "500"), ("7", "2"), ("7", "200")):
        steady, true = (exact.beam(m, name).at(tau)["displacement"] for name in ("steady", "exact"))
        evidence.error(f"m = {m}, tau = {tau}", steady, true)


@check("vorobyev/fractional-series")
def _fractional_series(evidence: Evidence) -> None:
    """Two hundred terms of the sum in 2.5 are compared with quadrature of the odd power law."""
    for case in sets("m=4.4 w=0.6", "m=13.4 w=0.85", "m=4.4 w=1.7", "m=13.4 w=1.7"):
        m, w = map(mpf, case.values())
        terms = (paper.sine_coefficient(m, n) * w ** (n - 1) / (n + 2) for n in range(1, 400, 2))
        ratio = 6 * mp.fsum(terms) / (m * projected_speed(m, w))
        evidence.claim(described(case), abs(ratio - 1) < 1e-20)


@check("vorobyev/convergence")
def _convergence(evidence: Evidence) -> None:
    """Far out, the integrand of 2.5 is asked to fall at least as fast as 1/w², by quadrature."""
    for m in ("3", "4.4", "13.4"):
        near, far = (w * projected_speed(mpf(m), w) for w in (mpf(1000), mpf(2000)))
        evidence.claim(f"m = {m}", far > 4 * near)


@check("vorobyev/small-amplitudes")
def _small_amplitudes(evidence: Evidence) -> None:
    """With a0/h = 0.005 and no foundation, the elastic alpha1 is asked to be below 0.1."""
    for zeta in ("0.3", "0.7", "0.99"):
        loaded = OneShape(1, 1, mpf(zeta), a0=mpf("0.005")).loaded
        evidence.claim(f"zeta = {zeta}", loaded / lever(1) < 0.1)


@check("vorobyev/kappa-below-1")
def _weak_foundation(evidence: Evidence) -> None:
    """Galerkin's and the exact column are each asked for a critical time."""
    for column in [*SUPPORTED_COLUMNS, _FOUNDED | {"kappa": "0.99"}]:
        for variant in ("galerkin", "exact"):
            time = exact.critical_time(variant=variant, **column)
            evidence.claim(f"{variant}: h = 1, {described(column)}", mp.isfinite(time))


@check("vorobyev/acceleration")
def _acceleration(evidence: Evidence) -> None:
    """Each twentieth of the life is asked to add more deflection than the one before."""
    for column in [SUPPORTED_COLUMNS[0], *sets("m=7 zeta=0.1 bow=0.2")]:
        for variant in ("galerkin", "exact"):
            time = exact.critical_time(variant=variant, **column)
            path = [exact.deflection(time * j / 20, variant=variant, **column) for j in range(20)]
            steps = [after - before for before, after in pairwise(path)]
            holds = all(0 < a < b for a, b in pairwise(steps))
            evidence.claim(f"{variant}: h = 1, {described(column)}", holds)


def _no_critical_time(statement: str, kappa: str, variant: str, bow2: str = "0") -> None:
    @check(statement)
    def compare(evidence: Evidence) -> None:
        """The paper's approximation and the exact column are each asked for a critical time."""
        for name, second in ((variant, bow2), ("exact", "0")):
            more = {"bow2": second} if second != "0" else {}
            time = exact.critical_time(variant=name, **_FOUNDED, **more, kappa=kappa)
            where = f"{name}: {_FOUNDED_TEXT}, eps0/h = {second}, kappa = {kappa}"
            ending = "" if mp.isinf(time) else f"; blows up at tau = {float(time):.3g}"
            evidence.claim(where + ending, mp.isinf(time))


_no_critical_time("vorobyev/kappa-equal-1", "1", "galerkin")
_no_critical_time("vorobyev/kappa-above-1", "1.5", "galerkin")
_no_critical_time("vorobyev/kappa-equal-4", "4", "two-mode", bow2="0.002")


@check("vorobyev/two-mode-blow-up")
def _any_growth_blows_up(evidence: Evidence) -> None:
    """Equation 2.12 is integrated for foundations under which the second amplitude grows."""
    for kappa in ("1", "2.5", "4"):
        time = exact.critical_time(variant="two-mode", **_FOUNDED, bow2="0.002", kappa=kappa)
        evidence.claim(f"{_FOUNDED_TEXT}, eps0/h = 0.002, kappa = {kappa}", mp.isfinite(time))


@check("vorobyev/two-mode-time-longer")
def _longer_time(evidence: Evidence) -> None:
    """The time from 2.14, with eps0 = a0/25, is compared with 2.8 under a weaker foundation."""
    balanced = balanced_time(mpf("1.2"), mpf("0.05"), mpf("0.002"), 1)
    for kappa in ("0.3", "0.8", "0.97"):
        single = supported_time(paper.two_term_time, _FOUNDED | {"kappa": kappa}, mpf(1))
        evidence.claim(f"{_FOUNDED_TEXT}, 2.8 at kappa = {kappa}", balanced > single)


@check("vorobyev/shorter-waves")
def _shorter_waves(evidence: Evidence) -> None:
    """The exact column, with a small second bow, is solved on stiffer and stiffer foundations."""
    times = []
    for kappa, waves in (("0.5", 1), ("1.5", 2), ("2.5", 2)):
        column = exact.column(**_FOUNDED, bow2="0.002", kappa=kappa)
        times.append(column.scalars()["tau_cr"].value)
        late = column.at(times[-1] * mpf("0.99"))
        first = late["deflection"].value
        second = late["quarter_deflection"].value - first / mp.sqrt(2)
        holds = (abs(second) > abs(first)) == (waves == 2)
        evidence.claim(f"{waves} half-waves lead near the end at kappa = {kappa}", holds)
    evidence.claim("the critical time rises with kappa", times == sorted(times))


def _percent_of_life_below_h(column: dict[str, str]) -> int:
    """Bisect on the half percents, which gives the nearest whole one."""
    percent = exact.critical_time(**column) / 100
    return bisect(range(100), 1, key=lambda n: exact.deflection((n + 0.5) * percent, **column))


@check("vorobyev/deflections-stay-small")
def _deflections_stay_small(evidence: Evidence) -> None:
    """The exact deflection is asked to be below h at nine tenths of the critical time."""
    for column in [PLAIN_COLUMNS[0], *PLAIN_COLUMNS[2:], *_NEAR_EULER]:
        late = exact.critical_time(**column) * mpf("0.9")
        where = f"h = 1, {described(column)}: h is reached at {_percent_of_life_below_h(column)} %"
        evidence.claim(where, exact.deflection(late, **column) < 1)


def _claim_slight_excess(evidence: Evidence, formula: Formula[..., Real], point: str) -> None:
    """`point` is m and a1/h. At half the Euler load the critical tau is K."""
    m, a1 = map(mpf, point.split())
    excess = formula(m, mpf(1) / 2, a1 / 2, 1) / paper.time_integral(0, 3 * a1, 1, m) - 1
    where = "m = {}, a1/h = {}".format(*point.split()) + f": {float(100 * excess):+.1f} %"
    evidence.claim(where, 0 < excess < _ABOUT_FIVE_PERCENT)


@check("vorobyev/five-percent-two-terms")
def _two_terms(evidence: Evidence) -> None:
    """Inside the stated range, 2.15 is asked to exceed the whole integral by less than 5.5 %."""
    points = ("5 0.0099", "7 0.0099", "8 0.0099", "9 0.0099", "10.9 0.0099", "10.9 0.001")
    for point in (*points, "4 0.099", "4.5 0.099", "4.99 0.099", "2.1 0.0099"):
        _claim_slight_excess(evidence, paper.rectangle_time, point)


@check("vorobyev/five-percent-three-terms")
def _three_terms(evidence: Evidence) -> None:
    """Inside the stated range, three terms are asked to exceed the whole by less than 5.5 %."""
    for point in ("4 0.099", "7 0.099", "9 0.099", "10.9 0.099", "10.9 0.0099"):
        _claim_slight_excess(evidence, paper.three_term_time, point)
    last_term = series_terms(mpf("3.5"), mpf(1), 3)[2]
    evidence.claim("m = 3.5: the sum must stay positive for the integral to exist", last_term >= 0)
