"""`no-creep` and `variant`: the output solves other equations."""

from collections.abc import Iterator, Sequence

import numpy as np

from oracle.compare import imitation
from oracle.compare.comparison import Comparison
from oracle.compare.curve import Curve
from oracle.compare.hints.factors import best_factor, factor_explanations
from oracle.compare.hints.trial import (
    Explanation,
    Fit,
    Sample,
    fit_of,
    values_of,
    worst_fit,
)
from oracle.compare.result import Hint
from oracle.compare.rule import Tolerance

_NO_CREEP = (
    "the output keeps its elastic value, so nothing creeps: check that the step allows creep "
    "(*VISCO, not *STATIC, in CalculiX and Abaqus), that the creep law is attached, that the "
    "element passes time on to its material (OpenSees' forceBeamColumn does not), and the units "
    "of the creep constants"
)
# A frozen output moves by less than this share of what the reference does.
_STILL = 0.02


def _fit_to(other: Curve, samples: Sequence[Sample], tolerance: Tolerance) -> Fit:
    return worst_fit([fit_of(s.y, values_of(other, s, s.x), tolerance) for s in samples])


def explain_no_creep(failing: Sequence[Sample], comparison: Comparison) -> Iterator[Explanation]:
    histories, tolerance = (
        [sample for sample in failing if sample.series.axis],
        comparison.tolerance,
    )
    if not histories or not imitation.creeps(comparison.problem):
        return
    curve = comparison.curve
    first = curve.start if np.isfinite(curve.start) else float(histories[0].x.min())
    still = imitation.without_creep(curve, first, comparison.rough_digits)
    for sample in histories:
        reference = sample.compared
        before = fit_of(sample.y, reference, tolerance).error
        elastic, _ = still.values(sample.name, sample.x, sample.position)
        creep = np.abs(reference - elastic).max()
        factor, fit = best_factor(sample.y, elastic, tolerance, fitted=False)
        if not np.abs(elastic).max() and np.abs(sample.y).max() <= _STILL * creep / 1e6:
            yield Explanation(Hint("no-creep", _NO_CREEP), Fit(0, True))
        elif (
            fit.explains(before, gain=4)
            and np.ptp(sample.y / factor - elastic) <= _STILL * creep
            and (factor == 1 or np.ptp(reference) > 0)
        ):
            yield Explanation(Hint("no-creep", _NO_CREEP), fit)
            yield from factor_explanations(sample, factor, fit)


def explain_variant(samples: Sequence[Sample], comparison: Comparison) -> Iterator[Explanation]:
    curve, tolerance = comparison.curve, comparison.tolerance
    before = worst_fit([fit_of(s.y, s.compared, tolerance) for s in samples]).error
    few = [sample.thinned(1) for sample in samples]
    for variant in comparison.problem.variants:
        if variant is curve.reference.variant:
            continue
        digits = min(variant.default_digits, comparison.rough_digits)
        other = curve.changed({}, digits, variant)
        if other and _fit_to(other, few, tolerance).explains(before, gain=5):
            fit = _fit_to(other, samples, tolerance)
            # The errors of a coarse step and of an approximation can be alike by chance.
            if fit.explains(before, gain=5 if fit.passes else 20):
                message = (
                    f"the output matches the variant {variant.name} ({variant.description}): "
                    f"if that is what the solver implements, use --variant {variant.name}; "
                    f"{fit.text()}"
                )
                yield Explanation(Hint("variant", message), fit)
