"""A routine's results must be finite, and depend on its arguments alone."""

from collections.abc import Sequence

import numpy as np

from oracle.faults.driver.run import Increment
from oracle.faults.voigt import NORMAL
from oracle.validation.routines.checks.trial import Finding, Trial, gap
from oracle.validation.routines.subject import Breakdown

#: A routine may keep its last solution as a first guess, which changes the last digits.
_SAME = 1e-6
_REPLAYED = 40


def check_interface(trial: Trial) -> Finding | None:
    if flaw := trial.subject.flaw:
        return Finding(flaw[0], verdict="fail" if flaw[1] else "pass")
    return None


def check_finite(trial: Trial) -> Finding | None:
    """A solver starts with no strain at all, and some points never get a deviatoric stress."""
    strain, duration = trial.scales
    with trial.material() as material:
        for shape in (0 * NORMAL, NORMAL, -NORMAL):
            material(trial.from_rest(strain * shape, 1e-6 * duration))
    trial.run(trial.level)
    if trial.cured and trial.cured.kind in ("not-finite", "stop"):
        cause = f"{trial.cured.cause} in {trial.cured.call.place()}"
        return Finding(f"shorter steps were needed: in longer ones, {cause}", verdict="pass")
    return None


def check_bounds(trial: Trial) -> Finding | None:
    """Every call is watched for writes. Reads show when the cells beyond the arrays hold NaN."""
    if difference := _with_poison(trial, "guards"):
        return Finding(
            f"the routine reads out of bounds: with NaN beyond the arrays' ends, {difference}",
            "it reads past the end of an argument: does it need more --props or --nstatv?",
        )
    return None


def _with_poison(trial: Trial, poison: str) -> str | None:
    plain = trial.stresses(trial.run(trial.level))
    try:
        size = gap(plain, trial.stresses(trial.run(trial.level, poison=poison)))
    except Breakdown as breakdown:
        return str(breakdown)
    return f"the stress changes by {size:.2g} of its size" if size > _SAME else None


def check_repeat(trial: Trial) -> Finding | None:
    if finding := saved_state(trial):
        return finding
    if trial.subject.kind != "python" and (difference := _with_poison(trial, "locals")):
        return Finding(
            f"a call is not repeatable: with NaN in the local variables, {difference}",
            "a local variable is used before it is set, so the answer depends on what the memory "
            "held: look for a sum that does not start from zero, or a misspelt name",
        )
    return None


def saved_state(trial: Trial) -> Finding | None:
    """A solver repeats each call while it iterates, and calls for other points in between."""
    with trial.material() as material:
        rows = trial.run_on(material, trial.level).increments
        stress = max(np.abs(row.response.stress).max() for row in rows)
        state = np.max([np.abs(row.response.state) for row in _some(rows)], axis=0)
        # A variable that is round-off throughout need not repeat.
        state = np.maximum(state, 1e-9 * min(trial.scales[0], stress))
        for row in _some(rows):
            again, first = material(row.call), row.response
            change = np.abs(again.stress - first.stress).max()
            changed = np.flatnonzero(np.abs(again.state - first.state) > 100 * _SAME * state)
            if change > _SAME * stress or len(changed):
                what = f"the stress differs by {change / (stress or 1):.2g} of its size"
                what = (
                    what if change > _SAME * stress else f"state variable {changed[0] + 1} differs"
                )
                return Finding(
                    f"a repeated call gives another answer: {what} in {row.call.place()}",
                    "state is kept in a saved variable, outside STATEV: look for SAVE, DATA, "
                    "COMMON, a module's or a global variable, or a declaration with a value",
                )
    return None


def _some(rows: Sequence[Increment]) -> Sequence[Increment]:
    """The last come first."""
    return rows[:: -max(len(rows) // _REPLAYED, 1)]
