"""wl generate."""

import os

import click
import numpy as np

from wlcli.cli import options, status
from wlcli.cli.loading import Reading, load_graph, reading_options
from wlcli.cli.output import write_output
from wlcli.formats.graph6.writer import graph6_line
from wlcli.formats.inputs import path_on_disk
from wlcli.graph.constructions import (
    BASE_NAMES,
    CLASSIC_PAIRS,
    Simple,
    base_from,
    cfi_pair,
    named_base,
)


@click.command("generate", cls=options.GroupedHelp)
@click.argument("name", type=click.Choice(["cfi", *CLASSIC_PAIRS]), metavar="NAME")
@click.argument("base", required=False)
@options.output_option
@reading_options
def command(name: str, base: str | None, output: str | None, reading: Reading) -> int:
    """Write a hard pair of graphs as two graph6 lines.

    \b
    NAME                    Smallest k that distinguishes the pair
    hexagon-triangles       2
    prism-k33               2
    decalin-bicyclopentyl   2
    skip-links              2
    shrikhande-rook         3
    triangular-chang        3
    cfi BASE                grows with the base's treewidth

    cfi is the Cai-Fürer-Immerman pair. Its BASE is a graph file, or a name like K4, K3,3, C5, P6,
    grid:3x4 or petersen.

    \b
      wl generate cfi K4 | wl dimension -
    """
    if (name == "cfi") != (base is not None):
        raise click.UsageError(f"cfi, and only cfi, takes a BASE: a graph file, or {BASE_NAMES}")
    if base is None:
        pair = CLASSIC_PAIRS[name]()
    elif base == "-" or os.path.exists(path_on_disk(base)):
        pair = cfi_pair(base_from(load_graph(base, reading)))
    elif known := named_base(base):
        pair = cfi_pair(known)
    else:
        raise click.UsageError(f"{base!r} is neither a file nor a name like {BASE_NAMES}")
    write_output(output, [b"".join(_graph6(graph) + b"\n" for graph in pair)])
    return status.YES


def _graph6(graph: Simple) -> bytes:
    ends = np.array(graph.edges, np.int64).reshape(-1, 2)
    return graph6_line(graph.order, ends.min(axis=1), ends.max(axis=1))
