"""Frozen: graphs as the kernels read them. Stored digests and forms depend on it, and on keys.h.

There is a word for each vertex, and a link for each pair of neighbours.
Every label has a *token*, and 0 stands for "no arc". A vertex's word pairs the tokens of its label
and of its loop. The link from u to v pairs those of the arcs u→v and v→u, so a directed graph
lists both in- and out-neighbours, and an undirected graph is the symmetric case.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun, Labels
from wlcli.graph._adjacency import merge_repeats, sort_arcs
from wlcli.graph.labels import NO_LABEL

Words = NDArray[np.uint64]


class Encoded(NamedTuple):
    """A run of graphs. Each array of words is None where all would be the plain one."""

    starts: NDArray[np.int64]
    offsets: NDArray[np.int64]
    targets: NDArray[np.int32]
    links: Words | None
    back_links: Words | None  # the same pair as the other end sees it
    vertex_words: Words | None
    plain_link: int
    plain_vertex: int


class Code(NamedTuple):
    """How labels become tokens, and two tokens a word."""

    token: Callable[[str], int]
    pair: Callable[[Words, Words], Words]


def encode(runs: Sequence[GraphRun], exact: bool) -> list[Encoded]:
    """The runs in one code. Unless exact, a run's words do not depend on the other runs."""
    code = _exact_code(runs) if exact else Code(_hashed_token, _hashed_pair)
    return [encode_with(run, code) for run in runs]


def disjoint_union(first: Encoded, second: Encoded) -> Encoded:
    """Two single graphs as one."""
    n, arcs = len(first.offsets) - 1, len(first.targets)
    other_n, other_arcs = len(second.offsets) - 1, len(second.targets)

    def joined(left: Words | None, right: Words | None, plain: int, *sizes: int) -> Words | None:
        if left is None and right is None:
            return None
        return np.concatenate(
            [
                np.full(size, plain, np.uint64) if words is None else words
                for words, size in zip((left, right), sizes, strict=True)
            ]
        )

    link, vertex = first.plain_link, first.plain_vertex
    return first._replace(
        starts=np.array([0, n + other_n], np.int64),
        offsets=np.concatenate([first.offsets, second.offsets[1:] + arcs]),
        targets=np.concatenate([first.targets, second.targets + n]),
        links=joined(first.links, second.links, link, arcs, other_arcs),
        back_links=joined(first.back_links, second.back_links, link, arcs, other_arcs),
        vertex_words=joined(first.vertex_words, second.vertex_words, vertex, n, other_n),
    )


def encode_with(run: GraphRun, code: Code) -> Encoded:
    """One run in a given code."""
    graph = run.union
    blank = np.full(2, code.token(NO_LABEL), np.uint64)
    plain_link, plain_vertex = code.pair(blank, blank * np.array([1, 0], np.uint64)).tolist()
    offsets, targets = graph.offsets, graph.targets
    links = back_links = vertex_words = None

    def tokens(labels: Labels | None, count: int) -> Words:
        if labels is None:
            return np.broadcast_to(blank[0], count)
        return np.array([code.token(text) for text in labels.texts], np.uint64)[labels.codes]

    arc_tokens = tokens(graph.edge_labels, len(targets))
    if graph.vertex_labels or graph.loops:
        loop_tokens = np.zeros(graph.vertices, np.uint64)
        if graph.loops:
            loops = np.flatnonzero(graph.tails() == targets)
            loop_tokens[targets[loops]] = arc_tokens[loops]
        vertex_words = code.pair(tokens(graph.vertex_labels, graph.vertices), loop_tokens)

    if graph.directed and len(targets):
        tails = graph.tails()
        offsets, targets, origins = sort_arcs(graph.vertices, tails, targets, True, True)
        assert origins is not None
        leaving = graph.targets[origins] == targets
        arriving = tails[origins] == targets
        targets, firsts, _ = merge_repeats(offsets, targets, True)
        assert firsts is not None
        copies = arc_tokens[origins]
        outward = np.add.reduceat(copies * leaving, firsts)
        inward = np.add.reduceat(copies * arriving, firsts)
        links, back_links = code.pair(outward, inward), code.pair(inward, outward)
    elif graph.edge_labels:
        links = back_links = code.pair(arc_tokens, arc_tokens)
    return Encoded(
        run.starts, offsets, targets, links, back_links, vertex_words, plain_link, plain_vertex
    )


def _exact_code(runs: Sequence[GraphRun]) -> Code:
    # From 2, since the kernels use the words 0 and 1 for "apart" and "the same vertex".
    ranks = {NO_LABEL: 2}
    for run in runs:
        for labels in (run.union.vertex_labels, run.union.edge_labels):
            for text in labels.texts if labels else ():
                ranks.setdefault(text, len(ranks) + 2)
    return Code(ranks.__getitem__, packed_pair)


def packed_pair(first: Words, second: Words) -> Words:
    """Two tokens below 2^32 as one word, from which both can be read back."""
    return first << np.uint64(32) | second


def _hashed_token(text: str) -> int:
    if text == NO_LABEL:
        return 1
    from hashlib import blake2b  # slow to import, and most graphs have no labels

    return int.from_bytes(blake2b(text.encode("ascii"), digest_size=8).digest(), "little")


def _hashed_pair(first: Words, second: Words) -> Words:
    return draw(draw(first, np.zeros(1, np.uint64)), second)


def draw(words: Words, indexes: Words) -> Words:
    """wl_draw of keys.h."""
    x: Words = words + (indexes + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        x ^= x >> np.uint64(shift)
        x *= np.uint64(factor)
    x ^= x >> np.uint64(31)
    return x
