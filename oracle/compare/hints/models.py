"""`no-creep` and `variant`: the output solves other equations."""

from collections.abc import Iterator, Sequence

import numpy as np

from oracle.compare.curve import Curve
from oracle.compare.hints.factors import best_factor, factor_explanations
from oracle.compare.hints.trial import (
    NO_FIT,
    Explanation,
    Fit,
    Sample,
    fit_of,
    values_of,
    worst_fit,
)
from oracle.compare.result import Hint
from oracle.compare.rule import Tolerance
from oracle.compare.series import Floats
from oracle.errors import OracleError
from oracle.problems.reference import Reference

_NO_CREEP = (
    "the output keeps its elastic value, so nothing creeps: check that the step allows creep "
    "(*VISCO, not *STATIC, in CalculiX and Abaqus), that the creep law is attached, that the "
    "element passes time on to its material (OpenSees' forceBeamColumn does not), and the units "
    "of the creep constants"
)
# A frozen output moves by less than this share of what the reference does.
_STILL = 0.02


def _reference_of(sample: Sample) -> Floats:
    assert sample.reference is not None
    return sample.reference


def _other_curve(curve: Curve, changes: dict[str, str], variant: str) -> Curve | None:
    reference = curve.reference
    digits = min(reference.problem.variant(variant).default_digits, 12)
    parameters = reference.parameters | changes
    try:
        return Curve(Reference(reference.problem, parameters, variant, digits, single_run=True))
    except OracleError:
        return None


def _fit_to(other: Curve | None, samples: Sequence[Sample], tolerance: Tolerance) -> Fit:
    if other is None:
        return NO_FIT
    return worst_fit([fit_of(s.y, values_of(other, s, s.x), tolerance) for s in samples])


def explain_no_creep(
    failing: Sequence[Sample], curve: Curve, tolerance: Tolerance
) -> Iterator[Explanation]:
    axis = curve.reference.problem.axis
    for sample in failing:
        if sample.series.axis is None or axis is None or "time" not in axis.aliases:
            continue
        reference = _reference_of(sample)
        before = fit_of(sample.y, reference, tolerance).error
        first = curve.start if np.isfinite(curve.start) else sample.x.min()
        elastic = values_of(curve, sample, np.full(len(sample.x), first))
        if changes := dict(curve.reference.problem.without_creep):
            other = _other_curve(curve, changes, curve.reference.variant.name)
            elastic = values_of(other, sample, sample.x) if other else elastic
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


def explain_variant(
    samples: Sequence[Sample], curve: Curve, tolerance: Tolerance
) -> Iterator[Explanation]:
    before = worst_fit([fit_of(s.y, _reference_of(s), tolerance) for s in samples]).error
    for variant in curve.reference.problem.variants:
        if variant is not curve.reference.variant:
            fit = _fit_to(_other_curve(curve, {}, variant.name), samples, tolerance)
            # The errors of a coarse step and of an approximation can be alike by chance.
            if fit.explains(before, gain=5 if fit.passes else 20):
                message = (
                    f"the output matches the variant {variant.name} ({variant.description}): "
                    f"if that is what the solver implements, use --variant {variant.name}; "
                    f"{fit.text()}"
                )
                yield Explanation(Hint("variant", message), fit)
