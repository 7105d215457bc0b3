import click

from oracle.audit.registry import find_plan
from oracle.catalogue import source
from oracle.commands.output import note
from oracle.errors import InputError, unknown


@click.command()
@click.argument("figure_id", metavar="ID")
@click.argument("file", required=False)
def command(figure_id: str, file: str | None) -> None:
    """Redraw a paper's figure from its stated parameters, as PNG, SVG or PDF.

    \b
      creep-oracle list statements --kind figure
      creep-oracle figure huang/figure-4 figure.png
    """
    from oracle.reports.paper_figure import draw_figure

    known = {statement.id: statement for statement in source.all_statements()}
    curves = find_plan(figure_id).figure if figure_id in known else None
    if curves is None:
        if figure_id in known and known[figure_id].kind == "figure":
            raise InputError(f"{figure_id} cannot be redrawn. {known[figure_id].note}")
        raise unknown("figure", figure_id, (name for name in known if find_plan(name).figure))
    path = file or figure_id.replace("/", "-") + ".png"
    draw_figure(curves(), path)
    note(f"wrote {path}")
