"""Reads a routine's files: their form, what they include, and the order to compile them in."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath

from oracle.errors import file_error, require

SUPPORT = Path(__file__).with_name("support")
_OURS = {"aba_param": "aba_param.inc", "aba_param_dp": "aba_param.inc", "impcom": "impcom.inc"}
_FIXED, _FREE = (".f", ".for", ".ftn", ".f77", ".fpp"), (".f90", ".f95", ".f03", ".f08")
_LINES = re.IGNORECASE | re.MULTILINE
_INCLUDE = re.compile(r"""^[ \t]*#?[ \t]*include[ \t]*['"<]([^'">\n]+)['">]""", _LINES)
_SAYS_FREE = re.compile(r"^!(dir|dec)\$ *freeform|^ {0,4}(subroutine|module|implicit) ", _LINES)
_NUMBERED = re.compile(r"^[^\t\n]{71} [A-Z ]{0,5}\d{3,8}$", re.MULTILINE)


def is_library(path: Path) -> bool:
    return bool({".so", ".dylib"} & set(path.suffixes))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise file_error(f"read {path}", error) from error


@dataclass(frozen=True)
class Source:
    #: Its path in the build's folder.
    name: str
    path: Path

    @cached_property
    def content(self) -> bytes:
        """Editors on Windows leave marks that the compiler takes for code."""
        data = read_bytes(self.path)
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            data = data.decode("utf-16", errors="replace").encode()
        require(b"\0" not in data, f"{self.path} is not Fortran source: it is not text")
        return re.sub(rb"\r+\n?", b"\n", data.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")) + b"\n"

    @cached_property
    def text(self) -> str:
        return self.content.decode("latin-1")

    def named(self, statement: str) -> set[str]:
        """Give the names after a keyword, such as `module`, at the start of a line."""
        found = re.findall(rf"^[ \t]*{statement}[ \t]+(\w+)", self.text, _LINES)
        return {name.lower() for name in found}

    @property
    def flags(self) -> list[str]:
        is_preprocessed = re.search(r"^# *(include|define|if)", self.text, re.MULTILINE)
        language = ["-x", "f95-cpp-input" if is_preprocessed else "f95"]
        if self.path.suffix.lower() in _FREE or _SAYS_FREE.search(self.text):
            return [*language, "-ffree-form", "-ffree-line-length-none"]
        # Card numbers in columns 73 to 80 would be read as code.
        width = "72" if len(_NUMBERED.findall(self.text)) > 2 else "none"
        return [*language, "-ffixed-form", f"-ffixed-line-length-{width}", "-fd-lines-as-comments"]


def gather(paths: Sequence[Path]) -> tuple[list[Source], list[Source]]:
    """Give the files to compile, in order, and those that they include."""
    given: dict[str, Source] = {}
    for path in paths:
        source = given.setdefault(path.name, Source(path.name, path))
        require(source.content.strip(), f"{path} is empty")
        require(source.path.samefile(path), f"{source.path} and {path} have one name; rename one")
    included: dict[str, Source] = {}
    waiting = list(given.values())
    while waiting:
        for found in _includes(waiting.pop(), [path.parent for path in paths]):
            if included.setdefault(found.name, found) is found:
                waiting.append(found)
    inside = {source.path.resolve() for source in included.values()}
    compiled = [source for source in given.values() if source.path.resolve() not in inside]
    for source in compiled:
        require(
            source.path.suffix.lower() in (*_FIXED, *_FREE),
            f"{source.path} is not named as Fortran source (.f, .for, .f90) or a library (.so)",
        )
    return _ordered(compiled), list(included.values())


def _includes(source: Source, folders: Sequence[Path]) -> Iterator[Source]:
    """Letter case counts for nothing, as on Windows. The compiler reports what is not found."""
    for name in _INCLUDE.findall(source.text):
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts:
            continue
        near = (folder / path.parent for folder in (source.path.parent, *folders))
        files = [file for folder in near if folder.is_dir() for file in sorted(folder.iterdir())]
        alike = [f for f in files if f.name.lower() == path.name.lower() and f.is_file()]
        if alike:
            yield Source(name, min(alike, key=lambda file: file.name != path.name))
        elif path.stem.lower() in _OURS:
            yield Source(name, SUPPORT / _OURS[path.stem.lower()])


def _ordered(sources: Sequence[Source]) -> list[Source]:
    needs = {
        source: [o for o in sources if o != source and o.named("module") & source.named("use")]
        for source in sources
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError:
        return list(sources)
