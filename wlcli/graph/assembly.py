"""From the edges that a reader found to the graph that counts: direction, repeats and labels."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import ReadError
from wlcli.graph import Graph, Labels, Lack, arc_keys
from wlcli.graph._adjacency import merge_repeats, sort_arcs
from wlcli.graph.labels import NO_LABEL, bundle_label, make_labels
from wlcli.support.memory import TRIFLE, require_memory
from wlcli.support.wording import counted

# Vertices and arcs are numbered in 32 bits.
MOST_VERTICES = 1_000_000_000
MOST_EDGES = 1_000_000_000
# Enough to build a graph and refine it at k=1.
_BYTES_A_VERTEX = 64
_BYTES_AN_EDGE = 16
_LINES_BETWEEN_CHECKS = 1 << 16


@dataclass(eq=False, repr=False)
class Draft:
    """A graph as its file lists it."""

    name: str
    names: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    directed: bool = False  # what the format itself says
    oriented: bool = True  # whether, taken as directed, an edge is one arc and not one each way
    vertex_labels: Labels | None = None
    edge_labels: Labels | None = None  # beside tails
    notes: list[str] = field(default_factory=list)
    format: str | None = None
    repeats: bool = True  # whether listing an edge again can mean another edge
    graph_label: str | None = None  # its class in a data set
    lacks: tuple[Lack, ...] = ()

    def keep(self, edges: NDArray[np.bool_]) -> None:
        """Drop the other edges."""
        self.tails, self.heads = self.tails[edges], self.heads[edges]
        if self.edge_labels:
            self.edge_labels = Labels(self.edge_labels.codes[edges], self.edge_labels.texts)


def check_size(
    source: str,
    line: int | None,
    vertices: int | None,
    edges: int | None,
    *,
    vertex_bytes: int = _BYTES_A_VERTEX,
    edge_bytes: int = _BYTES_AN_EDGE,
    what: str = "a graph of",
) -> None:
    """Refuse a graph past the limits or the memory at hand, before anything is allocated.

    The refusal gives the counts, so they must be true: None is one that is not known.
    """
    need = (vertices or 0) * vertex_bytes + (edges or 0) * edge_bytes
    if need <= TRIFLE:
        return
    counts = []
    for count, most, nouns in (
        (vertices, MOST_VERTICES, ("vertex", "vertices")),
        (edges, MOST_EDGES, ("edge", "edges")),
    ):
        if count is not None:
            counts.append(counted(count, *nouns))
            if count > most:
                raise ReadError(source, line, f"{counts[-1]} are more than the limit of {most:,}")
    place = source if line is None else f"{source}:{line}"
    require_memory(need, f"{place}: {what} {' and '.join(counts)}")


def check_growth(source: str, line: int, vertices: int, edges: int, edge_bytes: int = 128) -> None:
    """The same, now and then, for a graph that grows in Python's objects line by line."""
    if line % _LINES_BETWEEN_CHECKS == 0:
        sizes, what = (vertices, edges), "a graph that begins with"
        check_size(source, line, *sizes, vertex_bytes=128, edge_bytes=edge_bytes, what=what)


def assemble(draft: Draft, directed: bool | None = None, multi: bool = False) -> Graph:
    """The graph, directed as asked or else as its format says, with repeats counted if `multi`."""
    listed, labels, notes = len(draft.tails), draft.edge_labels, list(draft.notes)
    check_size(draft.name, None, len(draft.names), listed)
    if directed is None:
        directed = draft.directed
    multi = multi and draft.repeats
    both_ways = not (directed and draft.oriented)
    offsets, targets, origins = sort_arcs(
        len(draft.names), draft.tails, draft.heads, both_ways, labels is not None
    )
    copies = len(targets)
    targets, firsts, loops = merge_repeats(offsets, targets, multi or labels is not None)

    kept = len(targets)
    if labels is not None and origins is not None:
        labels = Labels(labels.codes[origins], labels.texts)
    if firsts is not None and kept < copies:
        labels, mixed = _merged_labels(labels, firsts, copies, multi)
        if mixed and not multi:
            notes.append("an edge repeated with different labels keeps the set of them")
    distinct = (kept + loops) // 2 if both_ways else kept
    if distinct < listed and draft.repeats and not multi:
        notes.append(collapse_note(listed - distinct, draft.oriented and not directed))

    with_repeats, without = (copies, kept) if directed else (listed, distinct)
    return Graph(
        name=draft.name,
        directed=directed,
        names=draft.names,
        offsets=offsets,
        targets=targets,
        edges=with_repeats if multi else without,
        loops=loops,
        multi=multi,
        vertex_labels=draft.vertex_labels,
        edge_labels=labels,
        notes=tuple(f"{draft.name}: {note}" for note in notes),
        format=draft.format,
        lacks=draft.lacks,
    )


def collapse_note(count: int, may_be_arcs: bool) -> str:
    """The note on so many repeated edges."""
    flags = "--multi counts them" + ", --directed keeps u→v apart from v→u" * may_be_arcs
    return f"collapsed {counted(count, 'repeated edge')} ({flags})"


def _merged_labels(
    labels: Labels | None, firsts: NDArray[np.int32], copies: int, multi: bool
) -> tuple[Labels, bool]:
    """A label for each arc from those of its copies, and whether any arc's copies disagree."""
    counts = np.diff(firsts, append=copies)
    if labels is None:
        labels = Labels(np.zeros(copies, np.int32), [NO_LABEL])
    least = np.minimum.reduceat(labels.codes, firsts)
    mixed = np.flatnonzero(least != np.maximum.reduceat(labels.codes, firsts))

    # Arcs whose copies agree are named once for each (label, count), not once each.
    kinds, codes = np.unique(
        least.astype(np.int64) << 32 | (counts if multi else 1), return_inverse=True
    )
    texts = [bundle_label({labels.texts[kind >> 32]: kind & 0xFFFFFFFF}) for kind in kinds.tolist()]
    bundles: dict[tuple[int, ...], int] = {}
    for arc, first, count in zip(
        *(a.tolist() for a in (mixed, firsts[mixed], counts[mixed])), strict=True
    ):
        own = labels.codes[first : first + count].tolist()
        bundle = tuple(sorted(own if multi else set(own)))
        codes[arc] = bundles.setdefault(bundle, len(texts) + len(bundles))
    size = sum(len(labels.texts[code]) for bundle in bundles for code in set(bundle))
    require_memory(size, f"joining repeated edges into {counted(len(bundles), 'label')}")
    texts += [bundle_label(Counter(labels.texts[code] for code in bundle)) for bundle in bundles]
    return make_labels(texts, codes.astype(np.int32)), len(mixed) > 0


def fold_if_symmetric(draft: Draft) -> Draft:
    """A matrix's entries as a graph: undirected if they are symmetric, labels included."""
    draft.directed = draft.oriented = not is_symmetric(draft.tails, draft.heads, draft.edge_labels)
    if not draft.directed:
        draft.keep(draft.tails <= draft.heads)
    return draft


def is_symmetric(
    tails: NDArray[np.int32], heads: NDArray[np.int32], labels: Labels | None = None
) -> bool:
    """Whether each arc is listed as often as its reverse."""
    if labels is not None:
        return not len(lopsided_vertices(tails, heads, labels))
    rising, falling = tails < heads, tails > heads
    forward = arc_keys(tails[rising], heads[rising])
    backward = arc_keys(heads[falling], tails[falling])
    forward.sort()
    backward.sort()
    return np.array_equal(forward, backward)


def lopsided_vertices(
    tails: NDArray[np.int32], heads: NDArray[np.int32], labels: Labels | None
) -> NDArray[np.int64]:
    """Among graphs numbered one after another, some vertices of each that is not symmetric."""
    forward, backward = arc_keys(tails, heads), arc_keys(heads, tails)
    if labels is None:
        forward.sort()
        unmatched = forward != np.sort(backward)
    else:
        codes = labels.codes
        by_forward, by_backward = np.lexsort((codes, forward)), np.lexsort((codes, backward))
        forward = forward[by_forward]
        unmatched = (forward != backward[by_backward]) | (codes[by_forward] != codes[by_backward])
    tails_of_unmatched: NDArray[np.int64] = forward[unmatched] >> 32
    return tails_of_unmatched
