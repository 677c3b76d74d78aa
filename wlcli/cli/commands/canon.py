"""wl canon."""

from collections.abc import Iterator

import click
import numpy as np
from numpy.typing import NDArray

from wlcli.batch.canonical_jobs import CanonicalForms
from wlcli.batch.jobs import jobs_of
from wlcli.batch.vertex_names import vertex_names
from wlcli.cli import options
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.formats.consecutive_graphs import Piece


@click.command("canon", cls=options.GroupedHelp, epilog=INPUT_HELP)
@over_collection
def command(collection: Collection) -> None:
    """Write each graph in its canonical form, on one line.

    The line is graph6, sparse6 or digraph6 if the input was or the graph fits, and otherwise one
    that wl reads back with its labels. Lines of one kind are equal exactly for isomorphic graphs;
    wl hash --canonical is so across kinds. --json adds the vertices' names in canonical order.

    \b
      wl canon examples/hexagon.txt examples/triangles.txt
      nauty-geng 6 | wl canon | sort -u | wc -l
    """
    jobs = jobs_of(lambda piece: CanonicalForms(piece, collection.as_json), collection.pieces())
    for job, (lines, orders) in collection.results(jobs):
        if collection.as_json:
            collection.write_records(_records(job.piece, lines, orders))
        else:
            collection.write(lines)


def _records(piece: Piece, lines: bytes, orders: NDArray[np.int32]) -> Iterator[dict[str, object]]:
    each_order = np.split(orders, np.cumsum(piece.orders)[:-1])
    graphs = zip(lines.splitlines(), each_order, map(list, vertex_names(piece, str)), strict=True)
    for index, (line, order, names) in enumerate(graphs):
        vertices = [names[v] for v in order.tolist()]
        yield {"name": piece.name(index), "form": line.decode(), "vertices": vertices}
