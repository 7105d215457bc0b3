"""Numbers as programs and people write them."""

import math
import re
from collections.abc import Sequence

_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
# Fortran drops the letter from an exponent of three digits.
_FORTRAN = re.compile(
    r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))[dDqQ]([-+]?\d+)|([-+]?(?:\d+\.\d*|\.\d+))([-+][1-3]\d\d)",
    re.ASCII,
)
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[,'’\xa0\u202f\u2009]\d{3})+(?:\.\d*)?", re.ASCII),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[.'’ \xa0\u202f\u2009]\d{3})+(?:,\d*)?", re.ASCII),
}
_GROUP_MARKS = re.compile(r"[^-+\d.]")
#: A number whose one mark could be decimal or could group thousands.
EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
#: What programs write where a number should be.
_FAILED = re.compile(
    r"[-+]?(?:[sq]?nan[sq]?(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#\w+|\*+)|novalue|n/?a|null|none"
    r"|#(?:n/a|nv|div/0!|value!|num!|ref!|name\?|null!|wert!|zahl!)",
    re.IGNORECASE,
)
#: The full-width forms that East Asian keyboards type, as ASCII.
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_TYPESET = {**NARROW, **str.maketrans({"−": "-", "–": "-", "\u200b": None, "\ufeff": None})}
_JOINT = re.compile(
    r"(?<=[\d.])(?=[-+]\d*\.)(?![-+]\d{4}\.\d+(?:[EeDd][-+]|[-+]\d{3}))"
    r"|(?<=[\d.])(?=\*\*)|(?<=\*\*)(?=[-+\d.])|(?<=NaN)(?=-)"
    # A third digit of the exponent takes the place of the blank: `1.0E-0142.0E-015`.
    r"|(?:(?<=[-+]\d\d\d)|(?<=[EeDd][-+]\d\d))(?=\d\.\d+(?:[EeDd][-+]|[-+]\d{3}))"
)
# Far quicker to search for than a joint.
_TOUCHING = re.compile(r"[-+](?:(?<=[\d.N][-+])\d*|(?<=[EeDd][-+])\d{3,4})\.")
_EXPONENT = re.compile(r"[\d.](?:[EeDd][-+]\d\d\d?|[-+]\d{3})$")
_DIGITS = str.maketrans("123456789-", "000000000+")
_NOT_PLAIN = re.compile(r"[^-+.0-9eE]")
_LONGEST = 2000


def plain(cell: str, decimal: str = ".") -> str | None:
    """The cell as text that `float` and mpmath read, or None if it is not a number."""
    if not cell or len(cell) > _LONGEST:
        return None
    if decimal == "." and _PLAIN.fullmatch(cell):
        return cell
    cell = (cell if cell.isascii() else cell.translate(_TYPESET)).strip()
    # Spreadsheets keep a number as text with a leading apostrophe or as ="...".
    cell = cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
    if _GROUPED[decimal].fullmatch(cell):
        point = cell if decimal == "." else cell.replace(".", "").replace(",", ".")
        return _GROUP_MARKS.sub("", point)
    if decimal == ",":
        # A spreadsheet leaves `2.5e-05` as text. With an exponent, the point cannot group digits.
        if "." in cell and "e" not in cell.lower():
            return None
        cell = cell.replace(",", ".")
    if _PLAIN.fullmatch(cell):
        return cell
    if fortran := _FORTRAN.fullmatch(cell):
        return f"{fortran[1] or fortran[3]}e{fortran[2] or fortran[4]}"
    return None


def plain_floats(cells: Sequence[str]) -> list[float] | None:
    """The cells as floats, if all are finite and need no tidying."""
    # `float` alone would also take "1_000", "nan" and the digits of other scripts.
    if _NOT_PLAIN.search("".join(cells)):
        return None
    try:
        values = list(map(float, cells))
    except ValueError:
        return None
    return values if math.isfinite(sum(values)) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return plain(cell) is not None or (cell[-1:] != "," and plain(cell, ",") is not None)


def is_value(cell: str) -> bool:
    """Whether the cell is a number, or a program's way to say that it has none."""
    return is_number(cell) or bool(_FAILED.fullmatch(cell))


def split_fields(text: str) -> list[str]:
    """Split at blanks, and between fixed-width numbers that touch: `1.0E+00-2.0E+00`."""
    words = text.split()
    if not _TOUCHING.search(text) and "**" not in text:
        return words
    fields: list[str] = []
    for word in words:
        pieces = _JOINT.split(word)
        fields += pieces if all(map(is_value, pieces)) else [word]
    return fields


def has_exponent(text: str) -> bool:
    """Whether the text ends in a whole exponent, which shows that its last number is complete."""
    return bool(_EXPONENT.search(text[-8:]))


def is_cut_off(cell: str, earlier: Sequence[str]) -> bool:
    """Whether the cell is only the start of the exponent form that all the earlier ones share."""
    shapes = {_shape(other) for other in earlier}
    if len(earlier) < 2 or len(shapes) != 1:
        return False
    full, shape = shapes.pop(), _shape(cell)
    if cell.lstrip("+-").startswith("0") and not any(e.lstrip("+-")[:1] == "0" for e in earlier):
        return False  # %g leaves the exponent form at zero and at 0.0001
    return "+" in full and "." in full and shape != full and full.startswith(shape)


def _shape(cell: str) -> str:
    return cell.strip().lstrip("+-").translate(_DIGITS)
