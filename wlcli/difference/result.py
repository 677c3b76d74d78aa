"""The difference of two graphs: decided, aligned, checked, and told in the user's names."""

import json
import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.policy import Detail, Effort, Question, settle
from wlcli.difference.alignment import align
from wlcli.difference.checking import turns_g_into_h
from wlcli.difference.edits import NONE, Edits, implied_edits
from wlcli.difference.lower_bound import lower_bound
from wlcli.difference.multisets import Indexes
from wlcli.difference.parts import Numbers, Pair, Parts, pair_of
from wlcli.graph import Graph
from wlcli.graph.labels import NO_LABEL_WORD, STRING, number_text
from wlcli.refinement.settings import Settings
from wlcli.support.memory import require_memory

_BYTES_A_VERTEX, _BYTES_AN_EDGE, _BYTES_A_LABEL = 250, 160, 100  # measured, on unlike graphs
_MOST_NAMES_LOOKED_UP = 50_000  # past this, the lookup would add much to the time
_IN_JSON = {"(": "[", ")": "]", NO_LABEL_WORD: "null"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Difference:
    """The edits that turn one graph into another. There are none exactly if they are isomorphic."""

    graphs: tuple[Graph, Graph]
    edits: int  # how many there are
    at_least: int  # no list has fewer
    _pair: Pair = field(repr=False)
    _edits: Edits = field(repr=False)

    @property
    def mapping(self) -> dict[Hashable, Hashable]:
        """The name in the second graph of each vertex of the first that is not removed."""
        (g, h), image = self.graphs, self._edits.image
        matched = np.flatnonzero(image != NONE)
        return dict(zip(names_of(g, matched), names_of(h, image[matched]), strict=True))

    @property
    def vertices_only_in_g(self) -> list[Hashable]:
        """The vertices removed."""
        return names_of(self.graphs[0], self._edits.vertices.removed)

    @property
    def vertices_only_in_h(self) -> list[Hashable]:
        """The vertices added."""
        return names_of(self.graphs[1], self._edits.vertices.added)

    @property
    def edges_only_in_g(self) -> list[tuple[Any, ...]]:
        """The edges removed: two names each, and then a label if the graphs' edges have any."""
        return self._edges(self._pair.g, self._edits.edges.removed)

    @property
    def edges_only_in_h(self) -> list[tuple[Any, ...]]:
        """The edges added, in the second graph's names."""
        return self._edges(self._pair.h, self._edits.edges.added)

    @property
    def changed_labels(self) -> list[dict[str, Any]]:
        """The vertices and then the edges whose labels change."""
        (g, h, _, _), (_, vertices, edges) = self._pair, self._edits
        of_vertices = zip(
            zip(names_of(g.graph, vertices.relabelled)),
            zip(names_of(h.graph, vertices.relabelled_as)),
            self._values(g.vertex_labels[vertices.relabelled]),
            self._values(h.vertex_labels[vertices.relabelled_as]),
            strict=True,
        )
        own, other = self._edges(g, edges.relabelled), self._edges(h, edges.relabelled_as)
        of_edges = ((a[:2], b[:2], a[2], b[2]) for a, b in zip(own, other, strict=True))
        keys = "in_g", "in_h", "label_in_g", "label_in_h"
        return [dict(zip(keys, change, strict=True)) for change in (*of_vertices, *of_edges)]

    def _edges(self, parts: Parts, places: Indexes) -> list[tuple[Any, ...]]:
        columns = [names_of(parts.graph, ends[places]) for ends in (parts.tails, parts.heads)]
        if self._pair.has_edge_labels:
            columns.append(self._values(parts.edge_labels[places]))
        return list(zip(*columns, strict=True))

    def _values(self, labels: Numbers) -> list[Any]:
        values = {code: label_value(self._pair.texts[code]) for code in set(labels.tolist())}
        return [values[code] for code in labels.tolist()]


def find_difference(g: Graph, h: Graph, settings: Settings) -> Difference:
    """Whether there are any edits is decided exactly. Which they are is left to a heuristic."""
    verdict = settle(g, h, settings, Question(Detail.NONE, Effort.DECIDE))
    require_memory(memory_needed(g, h), "listing the edits", settings)
    if settings.watch:
        settings.watch(lambda: ("matching the vertices", None))
    pair, at_least, images = pair_of(g, h), 0, [verdict._image]
    if verdict._image is None:
        at_least = lower_bound(pair)
        images = [_by_name(g, h), align(g, h, at_least)]
    lists = (implied_edits(pair, image) for image in images if image is not None)
    edits = min(lists, key=lambda each: each.size)
    agrees = verdict.isomorphic == (edits.size == 0) and edits.size >= at_least
    if not (agrees and turns_g_into_h(pair, edits)):
        raise AssertionError("the edits failed their check")
    return Difference(graphs=(g, h), edits=edits.size, at_least=at_least, _pair=pair, _edits=edits)


def _by_name(g: Graph, h: Graph) -> Numbers | None:
    """Match equal names. For two versions of one file, that is the list that users expect."""
    if max(g.vertices, h.vertices) > _MOST_NAMES_LOOKED_UP:
        return None
    places = {name: v for v, name in enumerate(h.names)}
    return np.array([places.pop(name, NONE) for name in g.names], np.int32)


def memory_needed(g: Graph, h: Graph) -> int:
    """The bytes that matching the vertices, and then listing and checking the edits, may take."""
    vertices, edges = g.vertices + h.vertices, g.edges + h.edges
    labellings = filter(None, (g.vertex_labels, g.edge_labels, h.vertex_labels, h.edge_labels))
    labels = sum(len(each.texts) for each in labellings)
    return _BYTES_A_VERTEX * vertices + _BYTES_AN_EDGE * edges + _BYTES_A_LABEL * labels


def names_of(graph: Graph, vertices: NDArray[Any]) -> list[Hashable]:
    """What the user calls these vertices."""
    # A file's names are made faster all at once than one by one.
    names = list(graph.names) if 8 * len(vertices) > graph.vertices else graph.names
    return [names[v] for v in vertices.tolist()]


def label_value(text: str) -> Any:
    """A label as the value that JSON would hold, or as its own text if JSON has no such value.

    >>> [label_value(text) for text in ("", "2.5", '("a(",none,7)', "nan", "1e999", "{2*5}")]
    [None, 2.5, ['a(', None, 7], 'nan', '1e999', '{2*5}']
    """

    def exact(word: str) -> float:
        if number_text(repr(float(word))) != word:
            raise ValueError(word)
        return float(word)

    spelt = re.sub(rf"{STRING}|[()]|\w+", lambda each: _IN_JSON.get(each[0], each[0]), text)
    try:
        return json.loads(spelt or "null", parse_float=exact)
    except ValueError:
        return text
