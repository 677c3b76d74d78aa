"""The rows of `--table`: what each test makes of each file's pairs or graphs."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.gathering import files_of
from wlcli.formats.consecutive_graphs import Piece


class TableRow(NamedTuple):
    file: str | None  # None for the total
    size: int  # pairs or graphs
    counts: list[int]  # for each test: distinguished pairs, or classes
    majorities: list[int] | None = None  # graphs that have the commonest label of their class


class PairCounts:
    def __init__(self, tests: int) -> None:
        self._tests = tests
        self._files: dict[str, Counter[tuple[bool, ...]]] = defaultdict(Counter)

    def add(self, file: str, distinguished: Iterable[bool]) -> None:
        """Take in a pair, with each test's verdict."""
        self._files[file][tuple(distinguished)] += 1

    def rows(self) -> list[TableRow]:
        """A row a file, and the total."""
        total: Counter[tuple[bool, ...]] = sum(self._files.values(), Counter())
        return [self._row(*each) for each in (*self._files.items(), (None, total))]

    def _row(self, file: str | None, verdicts: Counter[tuple[bool, ...]]) -> TableRow:
        counts = [sum(n for own, n in verdicts.items() if own[t]) for t in range(self._tests)]
        return TableRow(file, verdicts.total(), counts)


class ClassCounts:
    """Keeps four bytes for each graph and test."""

    def __init__(self, tests: int) -> None:
        self._empty = np.zeros((0, 1 + tests), np.uint32)
        self._files: dict[str, list[NDArray[np.uint32]]] = {}  # a graph's label, and its classes
        self._label_codes: dict[str, int] = {}  # from 1

    def add(self, piece: Piece, classes: Sequence[NDArray[np.int64]]) -> None:
        """Take in some graphs, with their classes under each test."""
        codes = self._label_codes
        labels = [codes.setdefault(text, len(codes) + 1) for text in piece.graph_labels() or ()]
        rows = np.column_stack([labels or np.zeros(piece.size), *classes]).astype(np.uint32)
        for file, _, size in files_of(piece):
            self._files.setdefault(file, []).append(rows[:size])
            rows = rows[size:]

    def rows(self) -> list[TableRow]:
        """A row a file, and one for all the graphs together."""
        everything = [self._empty, *itertools.chain(*self._files.values())]
        files = (*self._files.items(), (None, everything))
        return [_class_row(file, np.concatenate(arrays)) for file, arrays in files]


def _class_row(file: str | None, graphs: NDArray[Any]) -> TableRow:
    labels, columns = graphs[:, 0], graphs[:, 1:].T
    labelled = len(labels) > 0 and labels.all()
    majorities = [_majority(classes, labels) for classes in columns] if labelled else None
    return TableRow(file, len(graphs), [len(np.unique(classes)) for classes in columns], majorities)


def _majority(classes: NDArray[np.uint32], labels: NDArray[np.uint32]) -> int:
    cells, sizes = np.unique(classes.astype(np.uint64) << 32 | labels, return_counts=True)
    _, starts = np.unique(cells >> 32, return_index=True)
    return int(np.maximum.reduceat(sizes, starts).sum())
