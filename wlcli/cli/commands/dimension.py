"""wl dimension."""

import json

import click

from wlcli.answers.smallest_k import Dimension, find_dimension
from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_pair, reading_options
from wlcli.cli.output import note
from wlcli.cli.progress import progress
from wlcli.graph import Graph
from wlcli.refinement.choice import dense_fits
from wlcli.refinement.settings import DEFAULT_MAX_K, Settings
from wlcli.report.records import graph_record
from wlcli.report.terminal import Report


@click.command("dimension", cls=options.GroupedHelp)
@options.pair_arguments
@options.max_k_option
@options.exact_option
@options.flag("--no-search", help="Neither look for a mapping, nor search past the memory.")
@options.json_option
@options.engine_options
@reading_options
def command(
    g: str,
    h: str | None,
    max_k: int,
    no_search: bool,
    as_json: bool,
    settings: Settings,
    reading: Reading,
) -> int:
    """Find the smallest k that tells two graphs apart.

    Exits with 1 if some k does, 0 if none that was tried does, and 2 on trouble.

    \b
      wl generate cfi K4 | wl dimension -
    """
    with progress("reading") as watch:
        graphs = load_pair(g, h, reading, settings.jobs)
        search = find_dimension(*graphs, settings._replace(k=max_k, watch=watch), not no_search)
    if as_json:
        if search.refusal:
            note(search.refusal)
        record = {
            "dimension": search.dimension,
            "variables": search.dimension and search.dimension + 1,
            "distinguished": search.dimension is not None,
            "isomorphic": search.isomorphic,
            "first_difference": search.first_difference,
            "largest_k_tried": search.largest_k_tried,
            "stopped_by": search.stopped_by,
            "graphs": [graph_record(graph) for graph in graphs],
        }
        print(json.dumps(record))
    else:
        Report().dimension(graphs, search, _advice(graphs, search, settings))
    return status.NO if search.dimension else status.YES


def _advice(graphs: tuple[Graph, Graph], search: Dimension, settings: Settings) -> str:
    """What to try next. Only what is sure to fit is recommended."""
    if not (k := search.dimension):
        k = search.largest_k_tried + 1
        larger = not (search.refusal or search.isomorphic) and dense_fits(graphs, settings.under(k))
        return f"Try {f'--max-k {k}, or ' * larger}wl distinguish --decide to settle it."
    if k == 1 or dense_fits(graphs, settings._replace(k=k, exact=False)):
        return f"wl explain{f' --k {k}' * (k > DEFAULT_MAX_K)} writes one."
    return "Writing it may take more memory than there is."
