"""Makes and saves matplotlib figures, with no display and no global state."""

from pathlib import Path

from matplotlib.figure import Figure

from oracle.errors import InputError
from oracle.reports.text import printable


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained", dpi=120)


def literal(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics."""
    return printable(text).replace("$", r"\$")


def save(figure: Figure, path: str | Path) -> None:
    try:
        figure.savefig(path, format=Path(path).suffix[1:] or "png")
    except OSError as error:
        raise InputError(f"cannot write the plot {path}: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"cannot write the plot {path}: {error}") from error
