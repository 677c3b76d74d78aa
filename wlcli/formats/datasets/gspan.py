"""gSpan: `t # id` begins a graph, and then come `v id label` and `e u v label`.

Subgraph matchers write `t n m` instead, and a degree after each vertex's label.
"""

from collections.abc import Iterator

import numpy as np

from wlcli.formats.attributes import Offered, label_as_offered
from wlcli.formats.options import ReadOptions
from wlcli.formats.text.sample import counts_in
from wlcli.formats.text.source import LONGEST_LINE, Source
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft, check_growth
from wlcli.graph.labels import make_labels, word_labels
from wlcli.support.wording import excerpt


class _Graph:
    def __init__(self, source: Source, title: list[bytes]) -> None:
        self._source, self._title, self._line = source, title, source.line
        self._numbers: dict[bytes, int] = {}
        self._ends: list[int] = []
        self._vertex_words: list[str] = []
        self._edge_words: list[str] = []

    def add(self, line: bytes, words: list[bytes]) -> None:
        source, numbers = self._source, self._numbers
        if words[0] == b"v" and len(words) > 1:
            if words[1] in numbers:
                raise source.error(f"two vertices have the id {excerpt(words[1])}", source.line)
            numbers[words[1]] = len(numbers)
            self._vertex_words.append(b"".join(words[2:3]).decode())
        elif words[0] == b"e" and len(words) > 2:
            for end in words[1:3]:
                if end not in numbers:
                    raise source.error(f"no v line above declares {excerpt(end)}", source.line)
                self._ends.append(numbers[end])
            self._edge_words.append(b"".join(words[3:4]).decode())
        elif words[0] not in (b"x", b"x:"):  # in gSpan's output: where a pattern occurs
            raise source.error(f"{excerpt(line)} is not a t, v or e line of gSpan", source.line)
        check_growth(source.name, source.line, len(numbers), len(self._edge_words))

    def draft(self, options: ReadOptions) -> Draft:
        ends = np.array(self._ends, np.int32)
        names = [name.decode() for name in self._numbers]
        draft = Draft(self._source.name, names, ends[::2].copy(), ends[1::2].copy())
        sizes = counts_in(self._title[1:]) or []
        # Some write `t id n` in the same place.
        if len(sizes) == 2 and len(names) != sizes[1] and sizes != [len(names), len(draft.tails)]:
            cause = f"{len(names):,} vertices and {len(draft.tails):,} edges follow these sizes"
            raise self._source.error(cause, self._line)
        if self._title[1:2] == [b"#"] and len(self._title) > 3 and self._title[3] != b"*":
            draft.graph_label = self._title[3].decode()
        offered = _offered(self._vertex_words, draft), _offered(self._edge_words, draft)
        return label_as_offered(draft, options, *offered, "label")


def read(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """The vertex labels count, as a TUDataset's do. `t # -1` is the end."""
    source.line_limit = LONGEST_LINE
    graph, found = None, False
    for line in source.content_lines():
        words = line.split()
        if words[0] == b"t":
            if graph:
                yield graph.draft(options)
            graph = None if words[1:3] == [b"#", b"-1"] else _Graph(source, words)
            found = found or graph is not None
        elif graph:
            graph.add(line, words)
        else:
            raise source.error(f"expected a line such as 't # 0', not {excerpt(line)}", source.line)
    if graph:
        yield graph.draft(options)
    if not found:
        raise source.error("the file holds no graph")


def _offered(words: list[str], draft: Draft) -> Offered:
    def labels() -> Labels:
        distinct = make_labels(words)
        return word_labels(distinct.texts, distinct.codes, draft.notes)

    return {"label": labels} if any(words) else {}
