"""Makes and saves matplotlib figures, with no display and no global state."""

from pathlib import Path
from textwrap import fill

from matplotlib.figure import Figure

from oracle.errors import InputError, file_error
from oracle.reports.text import printable

_LETTERS_AN_INCH = 15


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained", dpi=120)


def literal(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics."""
    return printable(text).replace("$", r"\$")


def add_caveat(figure: Figure, caveat: str | None) -> None:
    if caveat:
        lines = fill(literal(caveat), int(_LETTERS_AN_INCH * figure.get_figwidth()))
        figure.supxlabel(lines, fontsize="small", color="#8a5a00")


def save(figure: Figure, path: str | Path) -> None:
    form = Path(path).suffix[1:].lower() or "png"
    if form not in figure.canvas.get_supported_filetypes():
        advice = "end its name with .png, .svg or .pdf"
        raise InputError(f"cannot write the plot {path}: its format is not supported; {advice}")
    try:
        figure.savefig(path, format=form)
    except OSError as error:
        raise file_error(f"write the plot {path}", error) from error
    except ValueError as error:
        raise InputError(f"cannot write the plot {path}: {error}") from error
