"""Read a solver's output: unpack it, decode it, tell its format, and hand it to that reader."""

import io
import os
import re
import sys
from pathlib import Path
from typing import BinaryIO

from oracle.errors import unknown
from oracle.readers.decoding import decode
from oracle.readers.formats import Format, Kind, formats
from oracle.readers.options import MIB, ReadOptions
from oracle.readers.source import Source, show_size
from oracle.readers.table import Output
from oracle.readers.unpacking import unpack


def reader_names() -> list[str]:
    """What `ReadOptions.reader` takes."""
    return sorted(candidate.name for candidate in formats())


def read_file(path: str | Path, options: ReadOptions | None = None) -> Output:
    """Read a file, or standard input for "-"."""
    piped = str(path) == "-"
    source = Source("standard input" if piped else str(path), b"", options or ReadOptions())
    try:
        if piped:
            if sys.stdin is None or sys.stdin.isatty():
                raise source.error("nothing is piped in")
            source.data = _drain(source, sys.stdin.buffer)
        else:
            source.data = _load(source, Path(path))
    except FileNotFoundError:
        raise source.error("there is no such file") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise source.error(f"cannot read it: {cause}") from None
    return _read(source)


def read_bytes(data: bytes, name: str, options: ReadOptions | None = None) -> Output:
    """Read content that is already in memory. `name` serves only in messages."""
    return _read(Source(name, data, options or ReadOptions()))


def _load(source: Source, path: Path) -> bytes:
    if path.is_dir():
        raise source.error("it is a directory, not a file")
    with path.open("rb") as stream:
        size = os.fstat(stream.fileno()).st_size
        _check_size(source, size)
        # A pipe or a device gives no size, and a sparse or binary file shows in its first bytes.
        if not size or _is_zeros(stream.peek(4096)):
            return _drain(source, stream)
        return stream.read(size)


def _drain(source: Source, stream: BinaryIO) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(MIB):
        first = not content.tell()
        content.write(piece)
        _check_size(source, content.tell())
        if first and _is_zeros(piece):
            break
    return content.getvalue()


def _is_zeros(start: bytes) -> bool:
    return start.startswith(bytes(64))


def _check_size(source: Source, size: int) -> None:
    limit = source.options.limits.size
    if size > limit:
        raise source.error(f"it is larger than the limit of {show_size(limit)}")


def _read(source: Source) -> Output:
    _check_size(source, len(source.data))
    digest = None
    if source.options.hashed:
        import hashlib

        digest = hashlib.sha256(source.data).hexdigest()
    try:
        source.data = unpack(source)
        chosen = _prepare(source)
        tables = [table for table in chosen.read(source) if len(table)]
    except MemoryError:
        raise source.error("there is not enough memory to read it") from None
    if not tables:
        raise source.error(
            f"the {chosen.name} reader found no rows of numbers; "
            "if the file has some, --reader or --delimiter says how to read them"
        )
    source.check_count(len(tables), source.options.limits.tables, "tables")
    return Output(source.name, chosen.name, tables, source.warnings(), digest)


def _prepare(source: Source) -> Format:
    """Choose the format, and bring the source into the form that its kind is given."""
    named = _named(source.options.reader)

    def among(*kinds: Kind) -> Format | None:
        if named:
            return named if named.kind in kinds else None
        return next((f for f in formats() if f.kind in kinds and f.detect(source)), None)

    if source.data and (chosen := among(Kind.BINARY)):
        return chosen
    source.data = decode(source)
    if not re.search(rb"\S", source.data):
        raise source.error("the file is empty")
    if chosen := among(Kind.DOCUMENT):
        return chosen
    source.check_line_length()
    chosen = among(Kind.MARKED, Kind.UNMARKED, Kind.FALLBACK)
    assert chosen, "delimited text takes whatever is left"
    return chosen


def _named(name: str | None) -> Format | None:
    if name is None:
        return None
    wanted = name.lower().replace("_", "-")
    for candidate in formats():
        if wanted in (candidate.name, *candidate.aliases):
            return candidate
    raise unknown("reader", name, reader_names())
