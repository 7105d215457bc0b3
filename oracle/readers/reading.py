"""Read a solver's output: unpack it, decode it, tell its format, and hand it to that reader."""

import re
from collections.abc import Callable
from pathlib import Path

from oracle.errors import unknown
from oracle.readers.decoding import decode
from oracle.readers.files import admit, joint_hash, load
from oracle.readers.formats import Format, Kind, exodus, formats, frd, vtk
from oracle.readers.options import ReadOptions
from oracle.readers.source import Source
from oracle.readers.table import Output


def reader_names() -> list[str]:
    """What `ReadOptions.reader` takes."""
    return sorted(candidate.name for candidate in formats())


def read_file(
    path: str | Path, options: ReadOptions | None = None, *, name: str | None = None
) -> Output:
    """Read a file and those that it names, or standard input for "-". Messages use `name`."""
    options = options or ReadOptions()
    if str(path) == "-":
        source = Source(name or "standard input", b"", options)
    else:
        source = Source(name or str(path), b"", options, Path(path))
    load(source)
    return read_loaded(source)


def read_bytes(data: bytes, name: str, options: ReadOptions | None = None) -> Output:
    """Read content that is already in memory. `name` serves only in messages: no file is opened."""
    return read_loaded(Source(name, data, options or ReadOptions()))


def read_loaded(source: Source, before_parsing: Callable[[Format], None] | None = None) -> Output:
    try:
        admit(source)
        chosen = _prepare(source)
        if before_parsing:
            before_parsing(chosen)
        tables = [table for table in chosen.read(source) if len(table)]
    except MemoryError:
        raise source.error("there is not enough memory to read it") from None
    left_out = dict(source.account.left_out)
    if not tables and left_out:
        raise source.error(f"it holds no history, only {' and '.join(left_out)}")
    if not tables:
        raise source.error(
            f"the {chosen.name} reader found no rows of numbers; "
            "if the file has some, --reader or --delimiter says how to read them"
        )
    source.check_count(len(tables), source.options.limits.tables, "tables")
    unfinished = source.account.unfinished
    warnings = [*source.warnings(), *filter(None, [unfinished])]
    return Output(
        source.name, chosen.name, tables, warnings, joint_hash(source), left_out, unfinished
    )


def _prepare(source: Source) -> Format:
    """Choose the format, and bring the source into the form that its kind is given."""
    named = _named(source.options.reader)

    def among(*kinds: Kind) -> Format | None:
        if named:
            return named if named.kind in kinds else None
        return next((f for f in formats() if f.kind in kinds and f.detect(source)), None)

    # These are told by their first bytes, which spares the import of all the other readers.
    fields = (exodus.FORMAT, frd.FORMAT, vtk.FORMAT)
    if not named and (chosen := next((f for f in fields if f.detect(source)), None)):
        return chosen
    if source.data and (chosen := among(Kind.BINARY)):
        return chosen
    stored, source.data = source.data, decode(source)
    # A field file in its text form may have been saved with other line ends or as UTF-16.
    if source.data is not stored and source.data and (chosen := among(Kind.BINARY)):
        return chosen
    del stored
    if not re.search(rb"\S", source.data):
        raise source.error("the file is empty; look in the solver's log for why")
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
