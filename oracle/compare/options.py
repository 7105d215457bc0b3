"""What a user can settle about a comparison. Numbers are decimal text, as they were typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

#: Below this rtol, the output is read and compared as decimal text. No case asks for that.
FLOAT_RTOL = 1e-13


@dataclass(frozen=True)
class DiffOptions:
    #: The column of each quantity: a name, `#N`, or `TABLE:COLUMN`.
    map: Mapping[str, str] = field(default_factory=dict)
    scale: Mapping[str, str] = field(default_factory=dict)
    offset: Mapping[str, str] = field(default_factory=dict)
    from_: str | None = None
    until: str | None = None
    rtol: str | None = None
    atol: str | None = None
    #: A table's number or title.
    table: str | None = None
    #: Keeps the rows in which these columns have these values.
    where: Mapping[str, str] = field(default_factory=dict)
    #: For time that restarts: a stretch's number, `join` or `all`.
    segment: str | None = None
    #: Pass a comparison that a wrong solver would pass too.
    allow_weak: bool = False


@dataclass(frozen=True)
class Demands:
    """What a case asks of an output. A bare problem asks only for its tolerance."""

    rtol: str
    window_end: str | None = None
    #: Rows after the window are left out.
    stops: bool = False
    #: The certified digits of each quantity, beyond which no tolerance may go.
    digits: Mapping[str, int] = field(default_factory=dict)
    window_start: str | None = None
    is_case: bool = False
    #: The one axis value at which a profile was taken.
    at: str | None = None
