"""Keeps users' text as text, whatever it is written into."""

import re

# Control characters, lone surrogates, XML's two non-characters, and text-direction overrides.
_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]"
)
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|inf)")


def printable(text: str) -> str:
    """Spell out the characters that a terminal would act on, or that XML cannot hold."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def spreadsheet_safe(cell: object) -> object:
    """Quote text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str):
        return cell
    text = printable(cell)
    if text.lstrip().startswith(("=", "+", "-", "@")) and not is_number(text):
        return "'" + text
    return text
