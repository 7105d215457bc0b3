"""Finds a job's input files, and copies them into its folder here or on another machine."""

import glob
import hashlib
import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from oracle.errors import file_error, require


@dataclass(frozen=True)
class Input:
    #: Its path in the job's folder.
    name: str
    source: Path
    mode: int
    #: Filled in for a machine that cannot see `source`.
    content: bytes | None = None

    def packed(self) -> "Input":
        if self.content is not None or stat.S_ISDIR(self.mode):
            return self
        return replace(self, content=self.source.read_bytes())


def find_inputs(folder: Path, patterns: Iterable[str]) -> list[Input]:
    """Give each file or folder under its own name, as `cp -r` would. A pattern may match many."""
    found: dict[str, Input] = {}
    for pattern in patterns:
        try:
            for path in _matches(folder, pattern):
                name = "." if pattern.rstrip("/").rpartition("/")[2] in (".", "..") else path.name
                for entry in _walk(path, Path(name), ()):
                    known = found.setdefault(entry.name, entry)
                    require(
                        known.source.samefile(entry.source)
                        or stat.S_ISDIR(known.mode & entry.mode),
                        f"{known.source} and {entry.source} would both be copied to {entry.name}",
                    )
        except OSError as error:
            raise file_error(f"read {error.filename}", error) from error
    return list(found.values())


def _matches(folder: Path, pattern: str) -> list[Path]:
    if os.path.lexists(folder / pattern):
        return [folder / pattern]
    names = sorted(glob.glob(pattern, root_dir=folder))  # noqa: PTH207 - it may be absolute
    require(names, f"there is no {pattern!r} in {folder}")
    return [folder / name for name in names]


def _walk(path: Path, name: Path, parents: tuple[Path, ...]) -> Iterator[Input]:
    mode = path.stat().st_mode
    require(stat.S_ISDIR(mode) or stat.S_ISREG(mode), f"{path} is neither a file nor a folder")
    require(os.access(path, os.R_OK), f"{path} is not readable")
    yield Input(name.as_posix(), path, mode)
    if stat.S_ISDIR(mode):
        require(path.resolve() not in parents, f"{path} links to a folder that holds it")
        for child in sorted(path.iterdir()):
            yield from _walk(child, name / child.name, (*parents, path.resolve()))


def place_inputs(inputs: Iterable[Input], folder: Path) -> str:
    """Copy the inputs, and give a hash of their names and content."""
    digest = hashlib.sha256()
    for entry in inputs:
        path = folder / entry.name
        (path if stat.S_ISDIR(entry.mode) else path.parent).mkdir(parents=True, exist_ok=True)
        if stat.S_ISDIR(entry.mode):
            continue
        if entry.content is None:
            shutil.copyfile(entry.source, path)
        else:
            path.write_bytes(entry.content)
        path.chmod(entry.mode & 0o777 | stat.S_IRUSR | stat.S_IWUSR)
        with path.open("rb") as file:
            digest.update(os.fsencode(entry.name) + hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()
