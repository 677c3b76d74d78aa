"""Canonical forms, and their digests. docs/symmetry.md is the specification."""

import hashlib
import itertools
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun, Labels
from wlcli.graph.renumbering import places_in, renumbered
from wlcli.refinement.settings import Settings


@dataclass(frozen=True)
class CanonicalForm:
    """Equal exactly for isomorphic graphs."""

    text: str  # a line that `wlcli.read` reads back
    vertices: list[Hashable] = field(compare=False)  # the graph's own names, in canonical order

    def __str__(self) -> str:
        return self.text


def canonical_digests(run: GraphRun, settings: Settings) -> NDArray[np.uint64]:
    """Four words for each graph: the SHA-256 of its canonical form."""
    from wlcli.search.symmetry import canonical_orders

    graph = renumbered(run, places_in(run, canonical_orders(run, settings)))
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
