"""The check that stands behind every list of edits. It knows nothing of how they were found."""

import numpy as np

from wlcli.difference.edits import Edits
from wlcli.difference.parts import Pair
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, assemble
from wlcli.graph.mapping import is_isomorphism


def turns_g_into_h(pair: Pair, edits: Edits) -> bool:
    """Whether G, with the edits made, is H under the mapping."""
    g, h, (image, vertices, edges) = pair.g, pair.h, edits

    # The edited graph has the vertices of G that stay, and then the added ones.
    staying = np.delete(np.arange(g.graph.vertices), vertices.removed)
    mapping = np.concatenate([image[staying], vertices.added]).astype(np.int32)
    if not np.array_equal(np.sort(mapping), np.arange(h.graph.vertices)):
        return False
    from_g, from_h = np.full(g.graph.vertices, -1, np.int32), np.empty_like(mapping)
    from_g[staying], from_h[mapping] = np.arange(len(staying)), np.arange(len(mapping))

    kept = np.delete(np.arange(len(g.tails)), edges.removed)
    tails = np.concatenate([from_g[g.tails[kept]], from_h[h.tails[edges.added]]])
    heads = np.concatenate([from_g[g.heads[kept]], from_h[h.heads[edges.added]]])
    if (tails < 0).any() or (heads < 0).any():
        return False  # a removed vertex has kept an edge
    edited = Draft("the edited graph", range(len(mapping)), tails, heads, g.graph.directed)

    labels = g.vertex_labels.copy()
    labels[vertices.relabelled] = h.vertex_labels[vertices.relabelled_as]
    labels = np.concatenate([labels[staying], h.vertex_labels[vertices.added]])
    edited.vertex_labels = Labels(labels, pair.texts) if labels.any() else None
    labels = g.edge_labels.copy()
    labels[edges.relabelled] = h.edge_labels[edges.relabelled_as]
    labels = np.concatenate([labels[kept], h.edge_labels[edges.added]])
    edited.edge_labels = Labels(labels, pair.texts) if labels.any() else None

    graph = assemble(edited, multi=pair.multi)
    return graph.edges == len(tails) and is_isomorphism(graph, h.graph, mapping)
