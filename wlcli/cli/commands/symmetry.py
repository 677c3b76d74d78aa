"""wl symmetry."""

import sys

import click

from wlcli.answers.symmetry import Symmetry, each_generator
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_graph, reading_options
from wlcli.cli.output import extension, write_output
from wlcli.cli.plotting import check_plot
from wlcli.cli.progress import progress
from wlcli.refinement.settings import Settings
from wlcli.report.records import graph_record, in_batches, streamed
from wlcli.search.symmetry import automorphism_group


@click.command("symmetry", cls=options.GroupedHelp)
@click.argument("g")
@options.output_path("--plot", help="Draw the orbits in FILE.svg or FILE.png. Needs [plot].")
@options.json_option
@options.engine_options
@reading_options
def command(g: str, plot: str | None, as_json: bool, settings: Settings, reading: Reading) -> int:
    """Show a graph's automorphism group: order, orbits and generators.

    The order and the orbits are exact, and each generator has been checked.

    \b
      wl symmetry examples/paper.txt
      wl generate shrikhande-rook | sed -n 1p | wl symmetry - --json
    """
    check_plot(plot)
    with progress("reading") as watch:
        graph = load_graph(g, reading)
        group = automorphism_group(graph, settings._replace(watch=watch))
        symmetry = Symmetry(graph, group)
        if plot is not None:
            from wlcli.report.orbit_plot import orbit_plot

            write_output(plot, [orbit_plot(graph, group, extension(plot)[1:])])
    if not as_json:
        from wlcli.report.structure import show_symmetry
        from wlcli.report.terminal import Report

        show_symmetry(Report(), symmetry, group)
        return status.YES
    fields = {
        "graph": graph_record(graph),
        "order": group.order_text(),
        "refinement_gives_orbits": symmetry.refinement_gives_orbits,
    }
    generators = in_batches(each_generator(graph, group))
    sys.stdout.writelines(
        streamed(fields, orbits=in_batches(symmetry.orbits), generators=generators)
    )
    return status.YES
