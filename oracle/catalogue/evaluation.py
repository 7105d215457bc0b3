"""Evaluates a problem, statement or case, and prints no digit that its bounds do not back."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from decimal import ROUND_FLOOR, Context, Decimal
from typing import TYPE_CHECKING, Any

from mpmath import mp

from oracle.catalogue.targets import Target, resolve
from oracle.errors import SolverError, require
from oracle.numerics.precision import Estimate, decimal_text, parse_real, short_text
from oracle.problems.base import Solution
from oracle.problems.reference import Reference

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_DIGITS = 5000


@dataclass(frozen=True)
class Grid:
    """Equal steps from loading to `until`, or over a range that shows the behaviour."""

    steps: int = 10
    until: str | None = None


@dataclass(frozen=True)
class Evaluation:
    """Reference values, as decimal text."""

    id: str
    variant: str
    parameters: dict[str, str]
    #: The significant digits achieved in every value, which may be fewer than were asked for.
    digits: int
    scalars: dict[str, str]
    #: The axis value and the quantities at each point.
    rows: list[dict[str, str]]
    #: Says that the values are an approximation's, and how far off they are.
    caveat: str | None = None

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def to_frame(self) -> "DataFrame":
        """Give the rows, or else the scalars, as floats. `attrs` holds the caveat, if any."""
        from pandas import DataFrame

        frame = DataFrame(
            [{k: as_float(v) for k, v in r.items()} for r in self.rows or [self.scalars]]
        )
        if self.caveat:
            frame.attrs["caveat"] = self.caveat
        return frame


def as_float(text: str) -> float:
    return float(mp.mpf(text.lower().replace("d", "e").replace("infinity", "inf")))


def evaluate(
    target_id: str,
    settings: Mapping[str, str] | None = None,
    variant: str | None = None,
    at: Sequence[str] | Grid | None = None,
    digits: int | None = None,
) -> Evaluation:
    """Without `at`, use the case's own points, or else a grid that shows the behaviour."""
    require(digits is None or 1 <= digits <= MOST_DIGITS, f"digits must be 1 to {MOST_DIGITS}")
    target = resolve(target_id, settings, variant)
    axis = target.problem.axis.name if target.problem.axis else None
    if target.at is not None:
        require(at is None, f"give {axis} by --set or by --at, not both")
        at = [target.at]
    reference = target.reference(digits)
    scalars = reference.scalars()
    if at is None:
        skips_history = axis is None or (scalars and reference.variant.history_on_request)
        at = () if skips_history else _default_points(target, reference)
    elif isinstance(at, Grid):
        at = _default_points(target, reference, at) if axis else ()
    rows = [reference.at(x) for x in at]
    achieved = _achieved(reference, {"": scalars, **dict(zip(at, rows, strict=True))})

    def texts(values: Mapping[str, Estimate]) -> dict[str, str]:
        return {
            name: "0" if value.could_be_zero else decimal_text(value.value, achieved)
            for name, value in values.items()
        }

    return Evaluation(
        target_id,
        target.variant,
        dict(target.parameters),
        achieved,
        texts(scalars),
        [{str(axis): x.strip(), **texts(row)} for x, row in zip(at, rows, strict=True)],
        target.caveat,
    )


def _achieved(reference: Reference, groups: Mapping[str, Mapping[str, Estimate]]) -> int:
    """Count the digits of the weakest value. A zero's are measured against the largest value."""
    values = [(at, name, v) for at, group in groups.items() for name, v in group.items()]
    sizes = [abs(v.value) for _, _, v in values if not v.could_be_zero and mp.isfinite(v.value)]
    achieved = reference.digits
    for at, name, value in values:
        if value.could_be_zero and value.error:
            value = Estimate(max(sizes, default=1), value.error)
        achieved = min(achieved, value.digits(achieved))
        if not achieved:
            place = f"{name} at {at}" if at else name
            raise SolverError(f"{reference.problem.id}: no digit of {place} could be certified")
    return achieved


def _default_points(
    target: Target, reference: Reference, grid: Grid | None = None
) -> Sequence[str]:
    if mp.isinf(reference.start):
        return (target.case or target.first_case).at
    if grid is None and target.is_stored and target.case and target.case.at:
        return target.case.at
    return reference.ask(lambda solution: _grid(solution, grid or Grid()))


def _grid(solution: Solution, grid: Grid) -> list[str]:
    start = solution.start
    if grid.until is None:
        end = min(solution.horizon(), start + (solution.critical() - start) * 0.95)
    else:
        end = parse_real(grid.until, "until")
        require(end > start, f"until must be after loading, at {short_text(start)}")
    figures = 2 if grid.until is None else 6
    step = Context(figures, ROUND_FLOOR).create_decimal(mp.nstr((end - start) / grid.steps, 12))
    first = mp.nstr(start, mp.dps - 1)
    exact = Context(mp.dps + 20)
    points = [exact.fma(step, count, Decimal(first)) for count in range(grid.steps + 1)]
    texts = [f"{x.normalize(exact):{'f' if abs(x.adjusted()) < 9 else 'e'}}" for x in points]
    return [*texts[:-1], grid.until or texts[-1]]
