"""Which delimiter and decimal mark a text table uses."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from oracle.readers.cells import EITHER_MARK, is_number, is_value, plain, split_fields
from oracle.readers.prose import is_prose
from oracle.readers.source import Line, Source, quote
from oracle.readers.stamps import stamped_time

#: As a delimiter, this stands for any run of blanks.
BLANKS = " "
_CANDIDATES = ("\t", ";", "|", ",", BLANKS)
_DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|"}
_DELIMITERS |= dict.fromkeys(("space", "whitespace"), BLANKS)
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
#: Excel's way to name the delimiter, on the first line.
SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_COMMENT = re.compile(r'\s*"?(?:#+|%+|!+|//+|\$+)')
_RULE = re.compile(r"[\s,;|+:]*+(?:[-=_]{3}[-=_\s,;|+:]*+|```\w*\s*)?")
_UNSPLIT = re.compile(r"\d[,;|\t]\s*(?:[-+.\d]|$)")
_QUOTED_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SAMPLE_CELLS = 200
_SAMPLE_LENGTH = 2000


@dataclass(frozen=True)
class Dialect:
    delimiter: str = BLANKS
    decimal: str = "."
    #: The first column that holds numbers. A line with a value there is a row.
    key: int = 0

    def split(self, text: str) -> list[str]:
        if self.delimiter == BLANKS:
            if '"' in text:
                return [(a or b).strip() for a, b in _QUOTED_WORD.findall(text)]
            return split_fields(text)
        cells = text.split(self.delimiter)
        if '"' in text:
            with suppress(csv.Error):
                cells = next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True))
        return [cell.strip() for cell in cells]

    def is_row(self, cells: Sequence[str]) -> bool:
        return len(cells) > self.key and is_value(cells[self.key])


def uncommented(text: str) -> str | None:
    """The text after the mark, if the line is a comment. `#N/A` and `####,1.5` are not."""
    mark = _COMMENT.match(text)
    if mark is None:
        return None
    first = re.split(r"[\s,;|]", text.strip(), maxsplit=1)[0].strip('"')
    if is_value(first) or re.match(r"#{4,}[,;\t]\s*[-+.\d]", text):
        return None
    return ('"' if '"' in mark[0] else "") + text[mark.end() :]


def is_filler(text: str) -> bool:
    """Whether the line is only a rule, or the delimiters of an empty row."""
    return bool(_RULE.fullmatch(text.replace('""', "")))


def trimmed(cells: Sequence[str]) -> Sequence[str]:
    """The cells without the empty ones at the end."""
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return cells[:end]


def usual(counts: Iterable[int]) -> int:
    """The most common count; of equals, the first seen."""
    return Counter(counts).most_common(1)[0][0]


def sniff(source: Source, delimiter: str | None = None, decimal: str | None = None) -> Dialect:
    """Settle the dialect: by the user's options, by what the format fixes, or by a sample."""
    sample = _sample(source)
    delimiter = _given_delimiter(source) or delimiter
    if delimiter is None:
        given = given_decimal(source)
        texts = [line.text for line in sample[:: 1 + len(sample) // 60]]
        whole = "".join(texts)
        scores = {
            mark: _score(Dialect(mark), texts) if mark in whole or mark == BLANKS else 0
            for mark in _CANDIDATES
        }
        if given == "," and not any('"' in text for text in texts):
            scores[","] = 0
        best = max(scores, key=scores.__getitem__)
        delimiter = best if scores[best] else _delimiter_of_one_column(texts, given)
    rows = [(line, Dialect(delimiter).split(line.text)[:_SAMPLE_CELLS]) for line in sample]
    firsts = [next((i for i, c in enumerate(cells) if is_value(c)), None) for _, cells in rows]
    keys = Counter(first for first in firsts if first is not None)
    # A column of numbers may have gaps, so the leftmost that is often first wins.
    key = min((k for k, count in keys.items() if 3 * count >= max(keys.values())), default=0)
    return Dialect(delimiter, given_decimal(source) or decimal or _decimal(source, rows), key)


def _sample(source: Source) -> list[Line]:
    """Lines with digits from the start of the file, and some from all through it."""
    lines = islice(source.lines(), source.options.limits.heading_lines)
    sample = list(map(_start_of, islice(filter(_may_be_row, lines), 200)))
    data = source.data
    if len(sample) == 200:
        for start in range(sample[-1].end, len(data), 1 + len(data) // 100):
            after = Line(0, "", data.find(b"\n", start) + 1 or len(data))
            later = filter(_may_be_row, islice(source.lines(after), 2))
            sample += [_start_of(line)._replace(number=0) for line in later]
    rows = [
        line
        for line in sample
        if not is_prose(line.text, figures=False) and not stamped_time(line.text)
    ]
    return rows or sample


def _start_of(line: Line) -> Line:
    """The first cells of a long line."""
    if len(line.text) <= _SAMPLE_LENGTH:
        return line
    start = line.text[:_SAMPLE_LENGTH]
    end = (
        max(map(start.rfind, "\t;| ")) if re.search(r"[\t;| ]", start[-100:]) else start.rfind(",")
    )
    return line._replace(text=start[:end])


def _may_be_row(line: Line) -> bool:
    start = line.text[:_SAMPLE_LENGTH]
    return bool(re.search(r"(?<![A-Za-z_\d])\d", start)) and uncommented(start) is None


def _score(dialect: Dialect, texts: Sequence[str]) -> float:
    """How much of the sample the delimiter turns into rows of numbers of one width."""
    widths, total = [], 0.0
    for text in texts:
        cells = dialect.split(text)
        words = [cell for cell in cells if cell and not is_value(cell)]
        numbers = len(cells) - cells.count("") - len(words)
        if len(cells) > 1 and numbers:
            widths.append(len(cells))
            # Prose above a table splits at blanks too, so words weigh heavily against blanks.
            share = (numbers / (numbers + len(words))) ** (4 if dialect.delimiter == BLANKS else 1)
            total += share / 100 if any(map(_UNSPLIT.search, words)) else share
    if sum(is_value(text.strip()) and len(dialect.split(text)) == 1 for text in texts) > len(
        widths
    ):
        return 0.0
    return total * (1 + widths.count(usual(widths)) / len(widths)) if widths else 0.0


def _delimiter_of_one_column(texts: Sequence[str], decimal: str | None) -> str:
    """One that leaves a name with blanks whole."""
    return ";" if decimal == "," or any("," in text for text in texts) else ","


def _decimal(source: Source, rows: Sequence[tuple[Line, Sequence[str]]]) -> str:
    if not any("," in cell for _, cells in rows for cell in cells):
        return "."
    sure: Counter[str] = Counter()
    doubtful: Counter[str] = Counter()
    example = None
    for line, cells in rows:
        for cell in cells:
            marks = [mark for mark in ".," if mark in cell]
            if not marks or not is_number(cell):
                continue
            if EITHER_MARK.fullmatch(cell):
                doubtful[marks[0]] += 1
                example = example or ((line, cell) if marks == ["."] else None)
            elif plain(cell) is None:
                sure[","] += 1
            elif plain(cell, ",") is None or "," in cell:
                sure["."] += 1
    if sure[","] <= sure["."]:
        return "."
    if example and doubtful["."] > sure[","] + doubtful[","]:
        raise source.error(
            f"{quote(example[1])} is ambiguous, as other cells have decimal commas; "
            "give --decimal comma or --decimal point",
            example[0].number,
        )
    return ","


def _given_delimiter(source: Source) -> str | None:
    given = source.options.delimiter
    if given is None:
        declared = SEP_LINE.match(source.head)
        if declared is None:
            return None
        given = declared[1]
    delimiter = _DELIMITERS.get(given.lower(), given)
    if len(delimiter) != 1 or not delimiter.isascii() or re.match(r'[\w"\r\n\0.+-]', delimiter):
        raise source.error(
            f"{quote(given)} cannot separate numbers; --delimiter takes one punctuation mark, "
            "or tab, space, comma, semicolon or pipe"
        )
    return delimiter


def given_decimal(source: Source) -> str | None:
    given = source.options.decimal
    if given is not None and given.lower() not in _DECIMALS:
        raise source.error(f"--decimal takes point or comma, not {quote(given)}")
    return None if given is None else _DECIMALS[given.lower()]
