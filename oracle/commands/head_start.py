"""Loads and parses a long file during the imports, since neither needs the GIL."""

import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from oracle.compare.options import FLOAT_RTOL, DiffOptions
from oracle.readers.options import MIB, ReadOptions

if TYPE_CHECKING:
    from oracle.readers.formats import Format
    from oracle.readers.table import Output

#: Beyond the upper size the gain is slight, and a mistyped id should not wait for the reading.
_WORTH_IT = range(8 * MIB, 128 * MIB)


def _is_worth_it(file: str, options: DiffOptions) -> bool:
    try:
        are_floats_enough = options.rtol is None or float(options.rtol) >= FLOAT_RTOL
        return are_floats_enough and file != "-" and Path(file).stat().st_size in _WORTH_IT
    except (OSError, ValueError):
        return False


def _warm_up(target_id: str) -> None:
    """Import the judge and the problem. What is wrong with the id is said when it is used."""
    import_module("oracle.catalogue.judging")
    import_module("oracle.reports.verdict")
    import_module("oracle.catalogue.targets").resolve(target_id)


def read_early(
    target_id: str, file: str, options: DiffOptions, reading: ReadOptions
) -> "Output | str":
    """Give the file's tables if it is long, and else its name."""
    if not _is_worth_it(file, options):
        return file
    from concurrent.futures import ThreadPoolExecutor

    from oracle.readers.files import load
    from oracle.readers.source import Source

    source = Source(file, b"", reading, Path(file))
    with ThreadPoolExecutor(1) as aside:
        loading = aside.submit(load, source)
        from oracle.readers.formats import Kind
        from oracle.readers.reading import read_loaded

        def import_the_judge(chosen: "Format") -> None:
            if chosen.kind >= Kind.MARKED:
                # Left for later, this would take turns with the rest, and delay the parsing.
                import_module("pyarrow.csv")
            # The parser needs the GIL only for moments, and should not wait long for them.
            sys.setswitchinterval(2e-4)
            aside.submit(_warm_up, target_id)

        loading.result()
        return read_loaded(source, import_the_judge)
