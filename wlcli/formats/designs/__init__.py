"""Designs, hypergraphs and codes: sets of points, read as their incidence graph.

Digests hash the labels of the two kinds of vertex, so those can never change.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.attributes import label_as_offered
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import is_empty_row
from wlcli.formats.text.source import Source
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft

_KINDS = ('"point"', '"set"')


def incidence_graph(
    source: Source,
    options: ReadOptions,
    points: Sequence[str],
    sets: Sequence[str],
    incidences: tuple[NDArray[Any], NDArray[Any]],
) -> Draft:
    """The points and then the sets. `incidences` has each edge's set, and each edge's point."""
    taken = set(points)
    while not taken.isdisjoint(sets):
        sets = [f"set:{name}" for name in sets]
    tails, heads = (incidences[0] + len(points)).astype(np.int32), incidences[1].astype(np.int32)
    draft = Draft(source.name, [*points, *sets], tails, heads, oriented=False)
    kinds = Labels(np.repeat(np.array([0, 1], np.int32), [len(points), len(sets)]), _KINDS)
    of_vertices = options._replace(edge_attrs=())  # a matrix's cells label its edges
    return label_as_offered(draft, of_vertices, {"kind": lambda: kinds}, {}, "kind")


def design_lines(source: Source) -> Iterator[bytes]:
    """Take the lines that are not blank. A gap among them may have been meant to part designs."""
    has_begun, gap = False, 0
    for line in iter(source.next_line, None):
        if is_empty_row(line):
            gap = gap or source.line * has_begun
            continue
        if line.lstrip()[:1] not in b"#%":
            has_begun = True
            if gap:
                source.note_once(f"read one graph, though line {gap} is blank: a file holds one")
        yield line
