"""Checks of what the text of section 3 says about the series in beta, and of the function Φ."""

from mpmath import mp, mpf

from oracle.audit.arutyunyan.long_time_claims import AGES, LATE, ROUGH_DIGITS, is_monotone
from oracle.audit.arutyunyan.samples import CHECK_CONCRETE, check_concrete
from oracle.audit.arutyunyan.solutions import bar, series
from oracle.audit.evidence import Evidence
from oracle.audit.registry import check
from oracle.formulas.arutyunyan.creep_functions import influence_function
from oracle.formulas.arutyunyan.histories import Strain
from oracle.formulas.arutyunyan.material import Concrete
from oracle.formulas.arutyunyan.relaxation import relaxed_stress
from oracle.formulas.arutyunyan.series_equations import series_stress
from oracle.formulas.arutyunyan.series_integrals import Integrals
from oracle.numerics.precision import Real, short_text, with_digits

_RELAXING = f"relaxing from 100 at age 28, with {CHECK_CONCRETE}"


def _held() -> Strain:
    return Strain(mpf(28), mpf("5e-4"))


def _ramp() -> Strain:
    return Strain(mpf(28), mpf(0), mpf("1e-5"))


def _young(beta: str) -> Concrete:
    return check_concrete(A1="4.82e-5", beta=beta)


def _sum(t: int, n: int, strain: Strain, c: Concrete) -> Real:
    material = {name: vars(c)[name] for name in ("E0", "C0", "gamma", "A1", "beta")}
    return series_stress(t=mpf(t), n=n, **vars(strain), **material)


def _error(t: int, n: int, strain: Strain, c: Concrete) -> Real:
    return abs(_sum(t, n, strain, c) / bar(strain, c)(t) - 1)


@check("arutyunyan/small-parameter")
@with_digits(ROUGH_DIGITS)
def _small_parameter(evidence: Evidence) -> None:
    """The errors of the sums up to the orders 1, 4 and 7 are measured against 1.9."""
    for beta in ("0.002", "0.03"):
        errors = [_error(60, n, _held(), _young(beta)) for n in (1, 4, 7)]
        evidence.claim(
            f"{_RELAXING}, A1 = 4.82e-5, beta = {beta}: the errors at t = 60 are "
            + ", ".join(short_text(error, 2) for error in errors),
            errors[0] > errors[1] > errors[2],
        )


@check("arutyunyan/series-order")
@with_digits(ROUGH_DIGITS)
def _series_order(evidence: Evidence) -> None:
    """The order of the error against 1.9 is measured by halving beta."""
    for n in (1, 2, 3):
        coarse, fine = (_error(60, n, _held(), _young(beta)) for beta in ("2e-5", "1e-5"))
        evidence.claim(
            f"the error of the sum up to n = {n} has the order {n + 1} in beta",
            abs(mp.log(coarse / fine, 2) - (n + 1)) < 0.02,
        )


@check("arutyunyan/first-order-picture")
@with_digits(ROUGH_DIGITS)
def _first_order_picture(evidence: Evidence) -> None:
    """The first approximation is tested for falling steadily and staying positive, as 1.9 does."""
    for beta in ("0.002", "0.03"):
        curves = (
            [_sum(age, 1, _held(), _young(beta)) for age in AGES],
            [bar(_held(), _young(beta))(age) for age in AGES],
        )
        evidence.claim(
            f"{_RELAXING}, A1 = 4.82e-5, beta = {beta}",
            all(is_monotone([*curve, 0]) for curve in curves),
        )


@check("arutyunyan/secular-terms")
@with_digits(ROUGH_DIGITS)
def _secular_terms(evidence: Evidence) -> None:
    """Under a steadily growing strain, the terms and the error are followed to later ages."""
    c, ages = _young("0.001"), (128, 228, 428)
    where = "at a strain rate of 1e-5 from age 28, beta = 0.001"
    terms = series(1, _ramp(), c)
    ratios = [abs(terms(age, 1) / terms(age, 0)) for age in ages]
    errors = [_error(age, 1, _ramp(), c) for age in ages]
    for name, (first, second, third) in (("a1/a0", ratios), ("the error of a0 + β a1", errors)):
        evidence.claim(
            f"{name} grows by half or more as the time doubles, {where}",
            second > 1.5 * first and third > 1.5 * second,
        )


@check("arutyunyan/short-times-only")
@with_digits(ROUGH_DIGITS)
def _short_times_only(evidence: Evidence) -> None:
    """The error of the first approximation against 1.9 is compared at two late ages."""
    c = _young("0.001")
    for name, strain in (("a strain rate of 1e-5", _ramp()), ("a strain of 5e-4", _held())):
        errors = [_error(age, 1, strain, c) for age in (228, 428)]
        evidence.claim(
            f"at {name} from age 28, beta = 0.001: the errors at t = 228 and 428 are "
            + " and ".join(short_text(error, 2) for error in errors),
            errors[1] > 1.01 * errors[0],
        )


@check("arutyunyan/riccati-for-long-times")
@with_digits(ROUGH_DIGITS)
def _riccati_for_long_times(evidence: Evidence) -> None:
    """2.17 and the first approximation are both compared with 1.9 at a late age."""
    for A1 in ("0", "4.82e-5"):
        c = check_concrete(A1=A1, beta="0.001")
        riccati = relaxed_stress(mpf(LATE), mpf(28), mpf(100), c.E0, c.C0, c.gamma, c.beta)
        evidence.claim(
            f"2.17 is the closer at t = {LATE}, {_RELAXING}, A1 = {A1}, beta = 0.001",
            abs(riccati / bar(_held(), c)(LATE) - 1) < _error(LATE, 1, _held(), c),
        )


@check("arutyunyan/phi")
def _influence_exists(evidence: Evidence) -> None:
    """The integral is cut off ever nearer to 0, to see whether its parts shrink."""
    for p in ("0.25", "0.9", "1", "1.35"):

        def integrand(log_t: Real, power: str = p) -> Real:
            return mp.exp((1 - mpf(power)) * log_t - mp.exp(log_t))

        nearer, farther = mp.quad(integrand, [-60, -40]), mp.quad(integrand, [-40, -20])
        evidence.claim(f"the integral converges for p = {p}", nearer < farther / 2)


class _FromZero(Integrals):
    def influence_at(self, x: Real) -> Real:
        return influence_function(self.r * x, self.p)


@check("arutyunyan/3.12")
def _leading_term_from_zero(evidence: Evidence) -> None:
    """It is also evaluated with Φ counted from 0, as the text defines it."""
    c, strain = _young("0.002"), Strain(mpf(28), mpf("5e-4"), mpf("3e-6"))
    integrals = _FromZero(strain, c)
    (term,) = integrals.flow.giving(integrals.equation_3_12())(mpf(43))
    evidence.agrees("a0 with Φ from 0, p = 0.25064", term, series(1, strain, c)(43))


@check("arutyunyan/3.18", "arutyunyan/3.20")
def _first_term_from_zero(evidence: Evidence) -> None:
    """It is also evaluated with Φ counted from 0, as the text defines it."""
    c, strain = _young("0.002"), Strain(mpf(28), mpf("5e-4"), mpf("3e-6"))
    integrals = _FromZero(strain, c, 1)
    _, term, _ = integrals.flow.giving(*integrals.higher(1, integrals.swapped))(mpf(43))
    evidence.agrees("a1 with Φ from 0, p = 0.25064", term, series(1, strain, c)(43, 1))
