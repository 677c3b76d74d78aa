"""The rows of `--table`: what each test makes of each file's pairs or graphs."""

import itertools
from collections import Counter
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


def pair_rows(pairs: Iterable[tuple[str, tuple[bool, ...]]], tests: int) -> list[TableRow]:
    """A row a file, and the total, from each pair's file and whether each test distinguishes it."""
    zeros = np.zeros(1 + tests, np.int64)
    sums: dict[str | None, NDArray[np.int64]] = {}
    for (file, verdicts), count in Counter(pairs).items():
        sums[file] = sums.get(file, zeros) + count * np.array([True, *verdicts])
    sums[None] = sum(sums.values(), zeros)
    return [TableRow(file, int(row[0]), row[1:].tolist()) for file, row in sums.items()]


def class_rows(
    pieces: Iterable[tuple[Piece, Sequence[NDArray[np.int64]]]], tests: int
) -> list[TableRow]:
    """The same from graphs with their classes under each test, which take four bytes each."""
    files: dict[str | None, list[NDArray[np.uint32]]] = {}  # a graph's label, and its classes
    codes: dict[str, int] = {}  # of the labels, from 1
    for piece, classes in pieces:
        labels = [codes.setdefault(text, len(codes) + 1) for text in piece.graph_labels() or ()]
        rows = np.column_stack([labels or np.zeros(piece.size), *classes]).astype(np.uint32)
        for file, _, size in files_of(piece):
            files.setdefault(file, []).append(rows[:size])
            rows = rows[size:]
    files[None] = [np.zeros((0, 1 + tests), np.uint32), *itertools.chain(*files.values())]
    return [_class_row(file, np.concatenate(arrays)) for file, arrays in files.items()]


def _class_row(file: str | None, graphs: NDArray[Any]) -> TableRow:
    labels, columns = graphs[:, 0], graphs[:, 1:].T
    labelled = len(labels) > 0 and labels.all()
    majorities = [_majority(classes, labels) for classes in columns] if labelled else None
    return TableRow(file, len(graphs), [len(np.unique(classes)) for classes in columns], majorities)


def _majority(classes: NDArray[np.uint32], labels: NDArray[np.uint32]) -> int:
    cells, sizes = np.unique(classes.astype(np.uint64) << 32 | labels, return_counts=True)
    _, starts = np.unique(cells >> 32, return_index=True)
    return int(np.maximum.reduceat(sizes, starts).sum())
