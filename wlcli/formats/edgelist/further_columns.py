"""The columns beside the ends: edge labels, Gephi's Type, Cytoscape's interaction, and graph_id."""

import re

import numpy as np
from numpy.typing import NDArray

from wlcli.formats.attributes import choose_labels
from wlcli.formats.claims import Found
from wlcli.formats.edgelist._scanner import MOST_LABEL_COLUMNS, EdgeScanner
from wlcli.formats.edgelist.table import Table, column
from wlcli.formats.options import value_column
from wlcli.formats.text.column_names import column_titled, find_column
from wlcli.formats.text.label_words import dictionary_label, labels_of_words
from wlcli.formats.text.vertex_names import Words, int32s
from wlcli.graph import Labels
from wlcli.graph.assembly import Draft
from wlcli.graph.labels import NO_LABEL, make_labels, some_labels
from wlcli.support.wording import excerpt

_DIRECTIONS = {"directed", "undirected", ""}


class FurtherColumns:
    """Has a scanner that keeps their words, and then gives those their meaning."""

    def __init__(self, table: Table) -> None:
        self._table, self._source, wanted = table, table.sample.source, table.options.edge_attrs
        if len(wanted) > MOST_LABEL_COLUMNS:
            raise self._source.error(f"a label is made of {MOST_LABEL_COLUMNS} columns at most")
        self._keys: set[str] = set()  # the attributes that networkx's dictionaries hold
        labels = list(map(self._label_column, wanted))
        free = [title * (c not in table.ends) for c, title in enumerate(table.columns)]
        kind, verb, graph = (column_titled(free, t) for t in ("type", "interaction", "graph_id"))
        kinds = set(map(str.lower, column(table.rows, kind))) if kind >= 0 else set()
        self._type = kind if kinds <= _DIRECTIONS or "directed" in kinds else -1
        self._verb = verb if table.ends[0] == table.ends[1] else -1
        self._kept = labels + [c for c in (self._type, self._verb) if c >= 0]
        graph = -1 if graph in labels else graph
        self.scanner = EdgeScanner(table.delimiter, *table.ends, self._kept, graph)

    def _label_column(self, wanted: str) -> int:
        table = self._table
        if (place := find_column(table.columns, wanted)) is None:
            if any(word.startswith("{") for word in column(table.rows, 2)):
                self._keys.add(wanted)
                return 2
            if table.columns or not value_column(wanted):
                return -1
            place = max(table.ends) + value_column(wanted)
        if place in table.ends:
            cause = f"--edge-attr {wanted} is an endpoint's column (columns count from 1)"
            raise self._source.error(cause)
        return place

    def _words(self, index: int) -> Labels:
        words = Labels(int32s(self.scanner.labels), list(Words(self.scanner.label_words)))
        step = len(self._kept)
        return some_labels(words, slice(index, None, step)) if step > 1 else words

    def label(self, draft: Draft) -> None:
        """Label the edges as --edge-attr chose."""
        table, chosen = self._table, self._table.options.edge_attrs
        titles = table.columns or map(str, range(1, table.width + 1))
        present = (title for c, title in enumerate(titles) if title and c not in table.ends)
        choose_labels(draft, "edge", chosen, self._labels, present)

    def _labels(self, wanted: str) -> Labels | None:
        source, graphs = self._source, int32s(self.scanner.graphs)
        codes, words = self._words(self._table.options.edge_attrs.index(wanted))
        if wanted in self._keys:
            labels = make_labels([dictionary_label(source, word, wanted) for word in words], codes)
        else:
            labels = labels_of_words(source, words, codes, graphs if len(graphs) else None)
        if NO_LABEL in labels.texts and any(labels.texts):
            source.notes.append(f"edges without a value for {wanted!r} have no label")
        return labels if any(labels.texts) else None

    def graphs(self, draft: Draft) -> Found:
        """What the scanned rows stand for."""
        if self._table.ends[0] == self._table.ends[1]:
            self._split_names(draft)
        rows = self._obey_types(draft) if self._type >= 0 else slice(None)
        if len(ids := Words(self.scanner.graph_ids)) < 2:
            return [draft]
        from wlcli.formats.datasets.graph_ids import graphs_by_id

        lone = int32s(self.scanner.lone).reshape(-1, 3)
        return graphs_by_id(draft, ids, int32s(self.scanner.graphs)[rows], lone[:, 0], lone[:, 2])

    def _split_names(self, draft: Draft) -> None:
        """Each `a (pp) b` was scanned as a loop. If a name has brackets, the interaction tells."""
        names, ends = list(map(str, draft.names)), list[str]()
        verbs = self._words(len(self._kept) - 1) if self._verb >= 0 else None
        for row, word in enumerate(draft.tails.tolist()):
            parts = names[word].split(f" ({verbs.texts[verbs.codes[row]]}) ") if verbs else []
            if len(parts) < 2 and len(re.findall(r" \([^()]*\)(?= )", names[word])) == 1:
                parts = re.split(r" \([^()]*\) ", names[word])
            if len(parts) != 2:
                cause = f"{excerpt(names[word])} is not one edge as in 'a (pp) b'"
                raise self._source.error(f"{cause}: if other columns hold the ends, pass --columns")
            ends.extend(parts)
        codes, draft.names = make_labels(ends)
        draft.tails, draft.heads = codes[::2].copy(), codes[1::2].copy()

    def _obey_types(self, draft: Draft) -> NDArray[np.intp] | slice:
        """Gives the row of each of the draft's edges. As in Gephi, an edge of no type is an arc."""
        codes, texts = self._words(self._kept.index(self._type))
        kinds, asked = [text.lower() for text in texts], self._table.options.directed
        both_ways = np.array([kind == "undirected" for kind in kinds], bool)[codes]
        if not _DIRECTIONS.issuperset(kinds):
            draft.notes.append("took no direction from the column Type, which has other words too")
        elif any(kinds):
            draft.directed = draft.oriented = not both_ways.all()
        if not (draft.directed and both_ways.any()) or asked is False:
            return slice(None)
        if asked is None:
            cause = "some edges are directed and some are not: pass --directed or --undirected"
            raise self._source.error(cause)
        tails, heads = draft.tails, draft.heads
        twice = np.flatnonzero(both_ways & (tails != heads))
        draft.tails, draft.heads = np.append(tails, heads[twice]), np.append(heads, tails[twice])
        rows = np.append(np.arange(len(tails)), twice)
        draft.edge_labels = draft.edge_labels and some_labels(draft.edge_labels, rows)
        return rows
