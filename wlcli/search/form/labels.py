"""Labels as a canonical form sees them."""

from wlcli.graph import GraphRun
from wlcli.graph.labels import NO_LABEL
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import Code, encode_with, packed_pair


def ranked(run: GraphRun) -> Graphs:
    """The graphs, with words that stand in the order of their labels' texts.

    The search goes by that order alone, so other graphs' labels make no difference to a form.
    """
    texts = {NO_LABEL}
    for labels in (run.union.vertex_labels, run.union.edge_labels):
        texts.update(labels.texts if labels else ())
    ranks = {text: rank for rank, text in enumerate(sorted(texts), 1)}
    code = Code(ranks.__getitem__, packed_pair)
    return Graphs(encode_with(run, code))
