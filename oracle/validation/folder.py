"""Writes decks into a user's folder without losing what the user has made of earlier ones."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from oracle.errors import file_error, require

#: The hash of each file as it was written.
_MANIFEST = ".creep-oracle-deck"


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _written_before(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def write_folder(folder: Path, files: Mapping[str, str], *, force: bool = False) -> None:
    """Without `force`, write nothing if that would replace a file which is not as we left it."""
    contents = {name: text.encode(errors="surrogateescape") for name, text in files.items()}
    hashes, before = {name: _hash(data) for name, data in contents.items()}, _written_before(folder)
    try:
        for name in () if force else files:
            if (folder / name).exists():
                require(
                    _hash((folder / name).read_bytes()) in (hashes[name], before.get(name)),
                    f"{folder / name} has content of your own; choose another folder, or let "
                    "deck --force replace it",
                )
        for name, content in (contents | {_MANIFEST: json.dumps(before | hashes).encode()}).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    except OSError as error:
        raise file_error(f"write {error.filename or folder}", error) from error
