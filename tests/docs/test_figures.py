"""Each figure in the manual's prose is the product's own, and none stands there unheld."""

import re
from pathlib import Path

import pytest

from tests.docs import figures
from tests.docs.pages import PAGES, prose

COUNTS = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
WORDS = {word: n for n, word in enumerate(COUNTS)} | {"third": 1 / 3, "fifth": 1 / 5}
NUMBER = rf"(?<![\w.])(\d+(?:,\d{{3}})*(?:\.\d+)*(?:e-?\d+)?|(?i:{'|'.join(WORDS)})\b)"
#: A script writes these pages. test_notes.py holds the figures that it copies from the catalogue.
WRITTEN = {f"docs/{name}.md" for name in ("problems", "errata", "power", "benchmarks")}
NO_FIGURES = (
    # Tests of the scoreboard and of the mutants hold these.
    r"<!-- Written by scoreboard.*?End of the scoreboard",
    r"## The mutation test.*?(?= ## )",
    r"\| \| checked in arithmetic alone.*?(?= ## |$)",
    # Code, names and mathematics.
    r"`[^`]*`",
    r"\b3D\b|UTF-\d+|2/3|3/2|6 × 6|10⁻ᴺ|\b2h\b",
    # Statuses, indices, and counts of what the sentence itself names.
    r"(?<![\w.])([012]|(?i:zero|one|two))(?![\w]|[.,]\d)",
)


def value_of(text):
    return WORDS[text.lower()] if text.lower() in WORDS else float(text.replace(",", ""))


def unheld(text, held):
    """Check each phrase, and give the figures that none of them covers."""
    for phrase, values in held.items():
        parts = phrase.split("{}")
        pattern = NUMBER.join(map(re.escape, parts))
        values = values if isinstance(values, tuple | list) else [values]
        matches = list(re.finditer(pattern, text))
        assert matches, f"the page no longer says {phrase!r}"
        for match in matches:
            shares = zip(match.groups(), parts[1:], strict=True)
            said = [value_of(n) / (100 if after.startswith(" %") else 1) for n, after in shares]
            assert said == pytest.approx([*map(float, values)], rel=1e-9, abs=0), match[0]
        text = re.sub(pattern, phrase.replace("\\", r"\\"), text)
    for pattern in NO_FIGURES:
        text = re.sub(pattern, "", text)
    return [text[max(m.start() - 30, 0) : m.end() + 20] for m in re.finditer(NUMBER, text)]


@pytest.mark.parametrize("page", PAGES)
def test_every_figure_is_held(page, database_file):
    held = getattr(figures, Path(page).stem.lower(), dict) if page != "examples/README.md" else dict
    left = unheld(prose(page), held())
    assert page in WRITTEN or not left, "give each a line in tests/docs/figures.py, or cut it"


def test_a_wrong_or_a_new_figure_is_found():
    held = {"within {} %": 0.002, "{} runs": 3}
    assert unheld("Three runs, within 0.2 %, end with status 1.", held) == []
    assert len(unheld("Three runs, within 0.2 %, take 1.5 s or ten.", held)) == 2
    with pytest.raises(AssertionError, match=r"within 0\.3 %"):
        unheld("Three runs, within 0.3 %.", held)
