"""The digest of a canonical form. docs/symmetry.md is the specification."""

import hashlib
import itertools

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun, Labels
from wlcli.graph.renumbering import places_in, renumbered


def form_digests(run: GraphRun, canonical_orders: NDArray[np.int32]) -> NDArray[np.uint64]:
    """Four words for each graph: the SHA-256 of its form."""
    graph = renumbered(run, places_in(run, canonical_orders))
    starts, arc_starts, orders = run.starts, graph.offsets[run.starts], np.diff(run.starts)
    # Each graph's order, its vertices' degrees, and its arcs' heads.
    sizes = np.insert(np.diff(graph.offsets), starts[:-1], orders).astype("<u4").data
    heads = (graph.targets - np.repeat(starts[:-1], np.diff(arc_starts))).astype("<u4").data
    vertex_texts = _texts(graph.vertex_labels, graph.vertices)
    arc_texts = _texts(graph.edge_labels, len(graph.targets))
    labelled = bool(graph.vertex_labels or graph.edge_labels)

    digests = []
    bounds = zip(*(itertools.pairwise(each.tolist()) for each in (starts, arc_starts)), strict=True)
    for index, ((first, stop), (first_arc, arc_stop)) in enumerate(bounds):
        digest = hashlib.sha256(sizes[first + index : stop + index + 1])
        digest.update(heads[first_arc:arc_stop])
        if labelled and any(texts := [*vertex_texts[first:stop], *arc_texts[first_arc:arc_stop]]):
            digest.update("\n".join([*texts, ""]).encode())
        digests.append(digest.digest())
    return np.frombuffer(b"".join(digests), ">u8").astype(np.uint64).reshape(-1, 4)


def _texts(labels: Labels | None, count: int) -> NDArray[np.object_]:
    if labels is None:
        return np.broadcast_to(np.array("", object), count)
    return np.array(labels.texts, object)[labels.codes]
