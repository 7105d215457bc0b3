"""Differential equations and nested integrals in time, written as in the paper.

Arithmetic on `Term`s records a calculation. It is replayed one Taylor coefficient after another
at each step, and the steps' polynomials are kept, so that a later time costs little.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any

from mpmath import mp, mpf

from oracle.errors import InputError, require
from oracle.numerics.precision import Real, short_text

_MOST_STEPS = 600


class Term:
    """A function of time, as its Taylor series about the start of the current step."""

    def __init__(self, flow: "Flow", rule: Callable[[int], Real]) -> None:
        self.flow, self.rule = flow, rule
        self.series: list[Real] = []
        flow.terms.append(self)

    def __add__(self, other: Any) -> "Term":
        if isinstance(other, Term):
            return Term(self.flow, lambda k: self.series[k] + other.series[k])
        return Term(self.flow, lambda k: self.series[k] if k else self.series[0] + other)

    def __mul__(self, other: Any) -> "Term":
        if isinstance(other, Term):
            return Term(self.flow, lambda k: mp.fdot(self.series, other.series[::-1]))
        return Term(self.flow, lambda k: self.series[k] * other)

    def __truediv__(self, other: Any) -> "Term":
        return self * (1 / other if isinstance(other, Term) else 1 / mpf(other))

    def __rtruediv__(self, other: Real) -> "Term":
        def rule(k: int) -> Real:
            known = mp.fdot(result.series, self.series[:0:-1])
            return (-known if k else other) / self.series[0]

        result = Term(self.flow, rule)
        return result

    def __neg__(self) -> "Term":
        return self * -1

    def __sub__(self, other: Any) -> "Term":
        return self + -other

    def __rsub__(self, other: Real) -> "Term":
        return (-self).__add__(other)

    __radd__ = __add__
    __rmul__ = __mul__

    def integral(self) -> "Term":
        """The integral from the start of the flow."""
        result = self.flow.unknown(0)
        result.rate = self
        self.flow.watched.append(result)
        return result


class Unknown(Term):
    """A function given by a value and a derivative. Set `rate` before the flow is evaluated."""

    rate: Term

    def __init__(self, flow: "Flow", value: Real) -> None:
        super().__init__(flow, lambda k: self.rate.series[k - 1] / k if k else self.value)
        self.value = value


class Flow:
    """Terms that share one time axis, `t`, from `start` on.

    Give `flat_to` where a term starts as that high a power of the elapsed time.
    """

    def __init__(self, start: Real, flat_to: int = 0) -> None:
        self.terms: list[Term] = []
        #: The terms whose series decide the length of a step.
        self.watched: list[Term] = []
        self._times = [mpf(start)]
        self._steps: list[list[list[Real]]] = []
        self._outputs: Sequence[Term] = ()
        self._one_sign = False
        self._order = max(mp.dps, 20) + flat_to
        self.t = Term(self, lambda k: mpf(k == 1) if k else self._times[-1])

    def unknown(self, value: Real) -> Unknown:
        return Unknown(self, mpf(value))

    def known(self, function: Callable[[Real], Real]) -> Unknown:
        """Make an unknown whose value at each step is taken from `function`, not carried along."""
        term = self.unknown(0)
        carried = term.rule
        term.rule = lambda k: carried(k) if k else function(self._times[-1])
        return term

    def power_exp(self, power: Real, rate: Real) -> Term:
        """t^power exp(rate t)."""
        term = self.known(lambda t: t**power * mp.exp(rate * t))
        term.rate = term * (power / self.t + rate) if power else term * rate
        return term

    def giving(self, *outputs: Term, one_sign: bool = False) -> "Flow":
        """Choose the results. With `one_sign`, the first is a stress that must not cross zero."""
        self._outputs, self._one_sign = outputs, one_sign
        return self

    def __call__(self, t: Real) -> tuple[Real, ...]:
        require(t >= self._times[0], "t must be >= tau1: it is the age, not the time from loading")
        require(mp.isfinite(t), "t must be finite: this statement is integrated step by step")
        while t >= self._times[-1]:
            self._advance()
        index = bisect_right(self._times, t) - 1
        elapsed = t - self._times[index]
        if self._one_sign:
            self._require_one_sign(index, elapsed)
        return tuple(_value(series, elapsed) for series in self._steps[index])

    def _require_one_sign(self, index: int, elapsed: Real) -> None:
        stresses = [step[0][0] for step in self._steps[: index + 1]]
        stresses += [_value(self._steps[index][0], elapsed * i / 4) for i in range(1, 5)]
        require(
            min(stresses) >= 0 or max(stresses) <= 0,
            "the stress changes sign before this t, and the equation is written for one sign; "
            "concrete-relaxation follows the odd law through zero",
        )

    def _advance(self) -> None:
        now = self._times[-1]
        if len(self._steps) == _MOST_STEPS:
            raise InputError(f"t must be < {short_text(now)}: the integration gets no further")
        for term in self.terms:
            term.series = []
        for k in range(self._order + 1):
            for term in self.terms:
                term.series.append(term.rule(k))
        length = min(_reach(term.series) for term in (*self.watched, *self._outputs))
        require(now + length > now, f"the solution blows up at t = {short_text(now)}")
        self._steps.append([term.series for term in self._outputs])
        self._times.append(now + length)
        if mp.isfinite(length):
            for term in self.terms:
                if isinstance(term, Unknown):
                    term.value = _value(term.series, self._times[-1] - now)


def _value(series: Sequence[Real], x: Real) -> Real:
    total = mpf(0)
    for coefficient in reversed(series):
        total = total * x + coefficient
    return total


def _reach(series: Sequence[Real]) -> Real:
    """Give the step over which the last terms stay below the rounding of the leading ones."""
    sizes = [(k, mp.mag(c)) for k, c in enumerate(series) if c]
    last = [(k, size) for k, size in sizes if k > len(series) - 4]
    first = [(k, size) for k, size in sizes[:3] if k < len(series) - 4]
    if not last or not first:
        return mp.inf
    exponents = (min((lead - mp.prec - size) / (k - j) for k, size in last) for j, lead in first)
    return mpf(2) ** max(exponents)
