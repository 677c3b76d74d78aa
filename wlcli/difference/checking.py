"""The check that stands behind every list of edits. It knows nothing of how they were found."""

import numpy as np

from wlcli.difference.edits import NONE, Changes, Edits
from wlcli.difference.parts import Numbers, Pair, Parts
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, assemble
from wlcli.graph.mapping import is_isomorphism


def turns_g_into_h(pair: Pair, edits: Edits) -> bool:
    """Whether G, with the edits made, is H under the mapping."""
    g, h, (image, vertices, edges) = pair.g, pair.h, edits
    if not _is_graph(pair, g, np.arange(g.graph.vertices, dtype=np.int32)):
        return False  # the edits are places in lists that are not G's
    if not _is_consistent(pair, edits):
        return False

    # The edited graph has the vertices of G that stay, and then the added ones.
    staying = np.delete(np.arange(g.graph.vertices), vertices.removed)
    mapping = np.concatenate([image[staying], vertices.added]).astype(np.int32)
    if not np.array_equal(np.sort(mapping), np.arange(h.graph.vertices)):
        return False
    from_g, from_h = np.full(g.graph.vertices, NONE, np.int32), np.empty_like(mapping)
    from_g[staying], from_h[mapping] = np.arange(len(staying)), np.arange(len(mapping))

    kept = np.delete(np.arange(len(g.tails)), edges.removed)
    tails = np.concatenate([from_g[g.tails[kept]], from_h[h.tails[edges.added]]])
    heads = np.concatenate([from_g[g.heads[kept]], from_h[h.heads[edges.added]]])
    if (tails == NONE).any() or (heads == NONE).any():
        return False  # a removed vertex has kept an edge
    vertex_labels = _edited_labels(g.vertex_labels, h.vertex_labels, vertices)
    edge_labels = _edited_labels(g.edge_labels, h.edge_labels, edges)
    return _is_graph(pair, Parts(h.graph, vertex_labels, tails, heads, edge_labels), mapping)


def _is_consistent(pair: Pair, edits: Edits) -> bool:
    """Whether nothing is edited twice, and the edits name vertices as the mapping does."""
    g, h, (image, vertices, edges) = pair.g, pair.h, edits
    edited = (np.concatenate([each.removed, each.relabelled]) for each in (vertices, edges))
    own = image[np.array([g.tails[edges.relabelled], g.heads[edges.relabelled]])]
    other = np.array([h.tails[edges.relabelled_as], h.heads[edges.relabelled_as]])
    return (
        all(np.bincount(places).max(initial=0) <= 1 for places in edited)
        and bool((image[vertices.removed] == NONE).all())
        and np.array_equal(image[vertices.relabelled], vertices.relabelled_as)
        and np.array_equal(own if g.graph.directed else np.sort(own, axis=0), other)
    )


def _edited_labels(own: Numbers, other: Numbers, changes: Changes) -> Numbers:
    labels = own.copy()
    labels[changes.relabelled] = other[changes.relabelled_as]
    return np.concatenate([np.delete(labels, changes.removed), other[changes.added]])


def _is_graph(pair: Pair, parts: Parts, mapping: Numbers) -> bool:
    """Whether the lists, assembled as a file's would be, are their graph under the mapping."""
    graph, vertex_labels, tails, heads, edge_labels = parts
    draft = Draft(graph.name, range(len(mapping)), tails, heads, graph.directed)
    draft.vertex_labels = Labels(vertex_labels, pair.texts) if vertex_labels.any() else None
    draft.edge_labels = Labels(edge_labels, pair.texts) if edge_labels.any() else None
    assembled = assemble(draft, multi=pair.multi)
    return assembled.edges == len(tails) and is_isomorphism(assembled, graph, mapping)
