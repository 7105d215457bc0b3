"""What a comparison found."""

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

from oracle.compare.points import Points

if TYPE_CHECKING:
    from pandas import DataFrame

#: `inconclusive`: nothing is outside the tolerance, but a wrong solver would do as well.
Verdict = Literal["pass", "fail", "inconclusive"]
EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 2}


@dataclass(frozen=True)
class QuantityResult:
    name: str
    column: str
    #: The axis column; None for a scalar.
    axis_column: str | None
    points: int
    failed: int
    #: The errors are None where no point has both an output and a reference.
    max_abs_error: float | None
    #: Relative to the reference, or to a thousandth of its largest size where that is more.
    max_rel_error: float | None
    correct_digits: float
    #: The digits to which the reference is known at its least certain point.
    reference_digits: int
    atol: float
    #: The first and last axis values compared.
    range: tuple[float, float] | None
    #: How many rows were left out, by the reason.
    left_out: dict[str, int]
    #: The worst points, each with its `place` in the file, and `where`: its node or element.
    worst: list[dict[str, Any]]
    compared: Points = field(repr=False, compare=False)
    position_column: str | None = None


@dataclass(frozen=True)
class Tried:
    """A column that may hold a quantity, judged on the side. It never affects the verdict."""

    quantity: str
    column: str
    #: None if it could not be judged.
    would_pass: bool | None
    max_rel_error: float | None


@dataclass(frozen=True)
class Hint:
    kind: str
    message: str


@dataclass(frozen=True)
class Milestone:
    """Where the output reaches a set state, beside the reference. It never affects the verdict."""

    label: str
    #: What is compared: the axis, or for a peak the quantity.
    name: str
    output: float | None
    reference: float


@dataclass(frozen=True)
class DiffResult:
    verdict: Verdict
    id: str
    variant: str
    parameters: dict[str, str]
    file: str
    reader: str
    axis: str | None
    rtol: float
    quantities: list[QuantityResult]
    #: Why it failed, or is inconclusive.
    reasons: list[str]
    hints: list[Hint]
    warnings: list[str]
    milestones: list[Milestone]
    output_sha256: str | None = None
    #: It has a number and a reference at every compared point, and goes far enough.
    is_complete: bool = True
    #: The wrong solvers that would pass too: no-creep, rate or elasticity.
    blind_to: list[str] = field(default_factory=list)
    #: The problem's other quantities.
    not_compared: list[str] = field(default_factory=list)
    tried: list[Tried] = field(default_factory=list)
    #: How many rows of numbers are in no compared table, by the reason.
    left_out: dict[str, int] = field(default_factory=dict)
    #: Says that the reference is an approximation, which a right solver may fail.
    caveat: str | None = None

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        """Without this, `assert diff(...)` would pass whatever the verdict."""
        return self.passed

    @property
    def max_rel_error(self) -> float | None:
        errors = [quantity.max_rel_error for quantity in self.quantities]
        return max((error for error in errors if error is not None), default=None)

    @property
    def correct_digits(self) -> float:
        return min(quantity.correct_digits for quantity in self.quantities)

    def to_json(self) -> dict[str, Any]:
        return {
            **{entry.name: getattr(self, entry.name) for entry in fields(self)},
            "quantities": [
                {key: value for key, value in vars(quantity).items() if key != "compared"}
                for quantity in self.quantities
            ],
            **{k: list(map(asdict, getattr(self, k))) for k in ("hints", "milestones", "tried")},
        }

    def to_frame(self) -> "DataFrame":
        """Give every compared point."""
        import pandas as pd

        frames = [
            pd.DataFrame({"quantity": q.name, **q.compared.columns()}) for q in self.quantities
        ]
        return pd.concat(frames, ignore_index=True)
