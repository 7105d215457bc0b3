"""The fast path for long tables: Arrow's CSV parser, a chunk of lines at a time.

It rounds correctly, releases the GIL and is several times faster than numpy.loadtxt. It takes only
chunks in which every line is a full row. Around any other line the chunks shrink, until the few
lines left can go one by one through the scanner, so both paths give the same table.
"""

import re
from collections.abc import Container
from contextlib import suppress
from itertools import compress, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oracle.readers import spacing
from oracle.readers.building import TableBuilder
from oracle.readers.cells import is_value
from oracle.readers.dialect import BLANKS, Dialect
from oracle.readers.source import Line, Source
from oracle.readers.spacing import is_digit

#: Below this size the scanner is done before Arrow is imported.
SMALLEST_FILE = 1 << 17
SMALLEST_CHUNK = 1 << 12
LARGEST_CHUNK = 1 << 22
#: The last lines are left to the scanner, which looks for a number that was cut off.
TAIL_LINES = 22

#: Arrow parses so much at a time, which stays in the processor's cache.
_BLOCK = 1 << 18
_FORTRAN_EXPONENT = re.compile(rb"\d([dD])[-+]\d")
_FAILED_COLUMN = re.compile(r"In CSV column #(\d+)")
_COMMENT_START = re.compile(rb'\n[ \t]*"?[#%!/$]')
_NEWLINE, _RETURN = b"\n\r"


class BulkReader:
    def __init__(self, source: Source, dialect: Dialect) -> None:
        self.data, self.dialect = source.data, dialect
        self.stop = len(self.data)
        for _ in range(TAIL_LINES):
            self.stop = max(self.data.rfind(b"\n", 0, max(self.stop - 1, 0)) + 1, 0)
        wanted = len(self.data) >= SMALLEST_FILE and not source.options.keep_text
        #: The offset from which `read` is worth calling again.
        self.resume = 0 if wanted else len(self.data) + 1
        # Longer chunks are faster, but take memory. Between blanks they are copied several times.
        share, most = (24, 1) if dialect.delimiter == BLANKS else (6, 2)
        wished = max(len(self.data) // share, SMALLEST_FILE)
        self._size = self._largest = min(wished, most * LARGEST_CHUNK)
        self._pause = SMALLEST_CHUNK
        self._textual: set[int] = set()
        self._parted = False

    def read(self, builder: TableBuilder, after: Line) -> Line | None:
        """Add as many rows as can be read in bulk, and return the place of the last."""
        last = after
        while last.end < self.stop:
            end = self.data.find(b"\n", min(last.end + self._size, self.stop) - 1) + 1
            if reached := self._read_chunk(builder, last, end):
                last, self._pause = reached, SMALLEST_CHUNK
                self._size = min(2 * self._size, self._largest)
            elif end - last.end > SMALLEST_CHUNK and self._size > SMALLEST_CHUNK:
                self._size = max(min(self._size, end - last.end) // 4, SMALLEST_CHUNK)
            else:
                self.resume = last.end + self._pause
                self._pause = min(2 * self._pause, LARGEST_CHUNK)
                break
        else:
            self.resume = len(self.data) + 1
        return None if last is after else last

    def _read_chunk(self, builder: TableBuilder, after: Line, end: int) -> Line | None:
        # Blank lines at the end stay behind: they may announce another table.
        while self.data.endswith((b"\n\n", b"\n\r\n"), after.end, end):
            if end - after.end < 4 or self.data[end - 64 : end].isspace():
                return None
            end = self.data.rfind(b"\n", after.end, end - 1) + 1
        chunk = self._regular(after.end, end)
        if self.dialect.key and _COMMENT_START.search(b"\n" + chunk):
            return None
        parsed = self._parse(chunk, builder.width)
        if parsed is None or not parsed.num_rows:
            return None
        codes = np.frombuffer(chunk, np.uint8)
        # In parts, since fresh memory costs more than the comparison.
        parts = np.array_split(codes, 1 + len(codes) // (4 * _BLOCK))
        count = sum(int(np.count_nonzero(part == _NEWLINE)) for part in parts)
        lines: range | NDArray[np.int64] = range(after.number + 1, after.number + count + 1)
        if parsed.num_rows != count:
            lines = _filled_lines(codes) + after.number + 1
            if parsed.num_rows != len(lines):
                return None
        columns, faults = [], {}
        for index, column in enumerate(parsed.columns):
            (piece,) = column.chunks
            if index in self._textual:
                values, faults[index] = _from_text(builder, index, piece, lines)
                if len(faults[index]) < 2:
                    self._textual.discard(index)
            else:
                values = _numbers(piece, np.float64)
            columns.append(values)
        # Whether a junk word held numbers that touch is for the scanner to say.
        if faults.get(self.dialect.key) or (self._parted and any(faults.values())):
            return None
        if self.dialect.delimiter == BLANKS and _may_hold_prose(columns, faults):
            return None
        builder.add_block(columns, faults, lines)
        return Line(after.number + count, "", end)

    def _regular(self, start: int, end: int) -> bytes | memoryview:
        """The chunk with single delimiters and E for exponents."""
        chunk: bytes | memoryview = memoryview(self.data)[start:end]
        if fortran := _FORTRAN_EXPONENT.search(self.data, start, min(start + 500, end)):
            codes = np.frombuffer(chunk, np.uint8).copy()
            at = np.flatnonzero(codes[1:-2] == fortran[1][0]) + 1
            signed = np.isin(codes[at + 1], list(b"+-"))
            codes[at[signed & is_digit(codes[at - 1]) & is_digit(codes[at + 2])]] = ord("E")
            chunk = codes.tobytes()
        if self.dialect.delimiter != BLANKS:
            return chunk
        parted = spacing.parted(bytes(chunk))
        self._parted = len(parted) > len(chunk)
        return spacing.single_spaces(parted)

    def _parse(self, chunk: bytes | memoryview, width: int) -> Any:
        """An Arrow table, with text for the columns that hold anything but finite numbers."""
        import pyarrow

        self._textual &= set(range(width))
        for attempt in range(5):
            if attempt == 4:
                self._textual = set(range(width))
            try:
                table = _arrow_table(chunk, width, self.dialect, self._textual)
            except pyarrow.ArrowInvalid as error:
                failed = _FAILED_COLUMN.match(str(error))
                if failed is None:
                    return None
                self._textual.add(int(failed[1]))
                continue
            if any(column.num_chunks != 1 for column in table.columns):
                return None
            infinite = {
                index
                for index in set(range(width)) - self._textual
                if not np.isfinite(_numbers(table.column(index).chunk(0), np.float64)).all()
            }
            if not infinite:
                return table
            self._textual |= infinite
        return None


def finite_columns(chunk: bytes, rows: int, width: int) -> list[NDArray[np.float64]] | None:
    """The columns of so many rows between blanks, or None unless every cell is a finite number."""
    import pyarrow

    if b'"' in chunk:
        return None
    for delimiter in ",", BLANKS:
        regular = (
            spacing.single_spaces(spacing.parted(chunk))
            if delimiter == BLANKS
            else spacing.with_commas(chunk, rows, width)
        )
        with suppress(pyarrow.ArrowInvalid):
            table = None if regular is None else _arrow_table(regular, width, Dialect(delimiter))
            if table is not None and table.num_rows == rows:
                columns = [_numbers(column.chunk(0), np.float64) for column in table.columns]
                whole = all(len(c) == rows and np.isfinite(c).all() for c in columns)
                return columns if whole else None
    return None


def _arrow_table(chunk: Any, width: int, dialect: Dialect, textual: Container[int] = ()) -> Any:
    import pyarrow
    from pyarrow import csv

    names = [str(index) for index in range(width)]
    number, text = pyarrow.float64(), pyarrow.dictionary(pyarrow.int32(), pyarrow.string())
    types = {name: text if i in textual else number for i, name in enumerate(names)}
    pool = pyarrow.system_memory_pool()
    return csv.read_csv(
        pyarrow.BufferReader(pyarrow.py_buffer(chunk)),
        csv.ReadOptions(use_threads=False, block_size=max(_BLOCK, 100 * width), column_names=names),
        csv.ParseOptions(delimiter=dialect.delimiter),
        csv.ConvertOptions(column_types=types, null_values=[], decimal_point=dialect.decimal),
        pool,
    ).combine_chunks(pool)


def _may_hold_prose(columns: list[NDArray[np.float64]], faults: dict[int, list[str]]) -> bool:
    """Whether a line may be a label or a time stamp that just happens to have a row's width."""
    if not any(faults.values()):
        return False
    neighbours = np.zeros(len(columns[0]), bool)
    for left, right in pairwise(columns):
        neighbours |= np.isfinite(left) & np.isfinite(right)
    words = {
        text
        for index, texts in faults.items()
        for text in compress(texts, ~neighbours[np.isnan(columns[index])])
    }
    # A word that most rows have, as in `t= 0.5 s= 81.2`, is a part of the rows.
    return not all(map(is_value, words)) and (bool(neighbours.any()) or len(words) > len(faults))


def _numbers(piece: Any, kind: type[np.generic]) -> NDArray[Any]:
    # Arrow's own to_numpy imports pandas.
    return np.frombuffer(piece.buffers()[1], kind, len(piece) + piece.offset)[piece.offset :]


def _from_text(
    builder: TableBuilder, index: int, piece: Any, lines: range | NDArray[np.int64]
) -> tuple[NDArray[np.float64], list[str]]:
    """A column's values and the texts of its faults. Only the distinct odd cells reach Python."""
    from pyarrow import compute

    cells, which = piece.dictionary, _numbers(piece.indices, np.int32)
    digits = rf"^[-+]?\d{{1,99}}(\{builder.decimal}\d{{0,99}})?([eE][-+]?\d\d?)?$"
    is_plain = compute.match_substring_regex(cells, digits)
    plain = _numbers(is_plain.cast("uint8"), np.bool_)
    distinct = np.empty(len(cells))
    if plain.any():
        pointed = compute.replace_substring(cells.filter(is_plain), ",", ".")
        distinct[plain] = _numbers(pointed.cast("float64"), np.float64)
    first_rows = np.empty(len(cells), np.int64)
    first_rows[which[::-1]] = np.arange(len(which))[::-1]
    texts = np.empty(len(cells), object)
    odd = cells.filter(compute.invert(is_plain)).to_pylist()
    for at, cell in zip(np.flatnonzero(~plain).tolist(), odd, strict=True):
        texts[at] = cell.strip()
        distinct[at] = float(builder.parse(index, texts[at], int(lines[first_rows[at]])) or "nan")
    values = distinct[which]
    return values, texts[which[np.isnan(values)]].tolist()


def _filled_lines(codes: NDArray[np.uint8]) -> NDArray[np.int64]:
    """The indices of the lines that are not empty."""
    ends = np.flatnonzero(codes == _NEWLINE)
    lengths = np.diff(ends, prepend=-1) - 1
    return np.flatnonzero(lengths > (codes[ends - 1] == _RETURN))
