"""The errors that users see. Each is one line that names the cause and the place."""

import difflib
import errno
from collections.abc import Iterable


class OracleError(Exception):
    """The oracle could not judge. The command line prints the message and exits with status 2."""


class InputError(OracleError):
    """A parameter, option or file is not usable as given."""


class UnknownNameError(InputError):
    """An id, parameter or column does not exist."""


class CatalogueError(OracleError):
    """The database or the reference data cannot be used."""


class SolverError(OracleError):
    """A reference solver could not reach a trustworthy answer."""


def require(condition: object, message: str) -> None:
    """Refuse input outside a valid range. The message names the parameter."""
    if not condition:
        raise InputError(message)


_FILE_ADVICE = {
    errno.ENOENT: "check the path",
    errno.ENOTDIR: "check the path",
    errno.EISDIR: "name a file",
    errno.EEXIST: "choose another name",
    errno.EACCES: "check its permissions",
    errno.EROFS: "choose another place",
    errno.ENOSPC: "free some space, or choose another place",
}


def file_error(action: str, error: OSError) -> InputError:
    """Build the error for an action such as "read the suite a.toml"."""
    advice = _FILE_ADVICE.get(error.errno or 0)
    return InputError(f"cannot {action}: {error.strerror}" + f"; {advice}" * bool(advice))


def unknown(what: str, name: str, known: Iterable[str], where: str = "") -> UnknownNameError:
    """Build the error for a name that does not exist, with the nearest ones that do."""
    names = list(dict.fromkeys(known))
    by_similarity = sorted(
        names, key=lambda n: -difflib.SequenceMatcher(None, name.casefold(), n.casefold()).ratio()
    )
    if not names:
        advice = "there are none"
    elif len(names) <= 12:
        advice = "nearest first, there are: " + ", ".join(by_similarity)
    else:
        advice = "the nearest are: " + ", ".join(by_similarity[:5])
    return UnknownNameError(f"unknown {what} {name!r}{' ' + where if where else ''}; {advice}")
