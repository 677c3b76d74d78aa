"""wl diff."""

import sys

import click

from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options
from wlcli.cli.output import extension, write_output
from wlcli.cli.plotting import check_plot
from wlcli.cli.progress import progress
from wlcli.difference.result import find_difference
from wlcli.refinement.settings import Settings
from wlcli.report.difference import difference_json, show_difference
from wlcli.report.terminal import Report


@click.command("diff", cls=options.GroupedHelp)
@options.pair_arguments
@options.output_path("--plot", help="Draw the edits in FILE.svg or FILE.png. Needs [plot].")
@options.json_option
@options.engine_options
@reading_options
def command(
    g: str, h: str | None, plot: str | None, as_json: bool, settings: Settings, reading: Reading
) -> int:
    """List the edits that turn one graph into another.

    Vertices are matched by structure and labels, so the graphs need share no names. In the list,
    a=b is the vertex that G calls a and H calls b. The list is checked, and need not be the
    shortest.

    Exits with 0 if the graphs are isomorphic, 1 if they differ, and 2 on trouble.

    \b
      wl diff examples/hexagon.txt examples/paper.txt
      wl diff examples/hexagon.txt examples/paper.txt --names --json
    """
    check_plot(plot)
    with progress("reading") as watch:
        graphs = load_pair(g, h, reading, settings.jobs)
        difference = find_difference(*graphs, settings._replace(watch=watch))
        if plot is not None:
            from wlcli.report.difference_plot import difference_plot

            watch(lambda: ("drawing", None))
            write_output(plot, [difference_plot(difference, extension(plot)[1:])])
    if as_json:
        sys.stdout.writelines(difference_json(difference))
    elif difference.edits:
        show_difference(Report(), difference)
    return status.NO if difference.edits else status.YES
