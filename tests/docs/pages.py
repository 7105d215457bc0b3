"""The manual's pages, and their parts."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {
    str(page.relative_to(ROOT)): page.read_text("utf-8")
    for page in (ROOT / "README.md", ROOT / "examples/README.md", *sorted(ROOT.glob("docs/*.md")))
}


def blocks(page, language):
    """Give each block, with the text block that follows it."""
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", PAGES[page])


def prose(page):
    """Give the page on one line, without its blocks and the targets of its links."""
    return " ".join(re.sub(r"(?s)```.*?```|(?<=\])\([^)]*\)", "", PAGES[page]).split())
