"""The exact column from one run of limited work, which goes no further than it is asked to."""

from collections.abc import Mapping
from functools import cached_property

from mpmath import mp, mpf

from oracle.numerics.arithmetic import FLOAT
from oracle.numerics.precision import Estimate, Real
from oracle.problems.norton.column.exact import ExactColumn, FibreColumn
from oracle.problems.norton.column.history import History
from oracle.problems.norton.column.refinement import one_run
from oracle.problems.parameters import Values

#: About a fifth of a second.
_MOST_WORK = 2e7


class _OneRun(FibreColumn):
    def __init__(self, fibres: FibreColumn, digits: int) -> None:
        self._column, self._digits = fibres._column, digits

    @cached_property
    def _history(self) -> History:
        return one_run(self._column, self._digits, _MOST_WORK)

    @cached_property
    def critical(self) -> Estimate:
        with FLOAT.active():
            return Estimate.of(self._history.critical)

    def displacements(self, tau: Real) -> list[Estimate]:
        with FLOAT.active():
            return [Estimate.of(value) for value, _ in self._history.at(float(tau))]


class SketchedColumn(ExactColumn):
    """It gives `at` and `scalars` alone, and no bounds."""

    def __init__(self, values: Values, digits: int) -> None:
        super().__init__(values, digits)
        if isinstance(self._model, FibreColumn):
            self._model = _OneRun(self._model, digits)

    def critical(self) -> Real:
        """Finding it would take the whole run. A later time is refused when it is asked for."""
        return mp.inf

    def scalars(self) -> Mapping[str, Real]:
        tau = mpf(self._model.critical.value)
        return {"t_cr": tau if mp.isinf(tau) else self._column.clock.t(tau), "tau_cr": tau}
