"""A row for each graph, and a column for each colour."""

import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import hex_digits
from wlcli.batch._digest_table import DigestTable
from wlcli.batch.features.kernel import Counts, Gram
from wlcli.errors import WLError
from wlcli.refinement.settings import Settings
from wlcli.support.memory import MemoryLimit
from wlcli.support.optional_packages import require_extra
from wlcli.support.wording import counted

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# At the peak, when the matrix is put together.
_BYTES_AN_ENTRY = 24
_BYTES_A_COLUMN = 100


@dataclass(frozen=True, eq=False, repr=False)
class Features:
    """How many k-tuples of each graph have each colour of rounds 0 to `rounds`.

    Columns are in the order of their rounds, and within a round in that of their hashes.
    """

    k: int
    rounds: int
    matrix: "csr_array"
    names: list[str]  # of the graphs
    column_rounds: NDArray[np.int64]
    _words: NDArray[np.uint64]  # two for each column
    _squares: NDArray[np.float64]  # each graph's kernel with itself, colours without a column too
    _settings: Settings = field(default_factory=Settings)

    @functools.cached_property
    def columns(self) -> list[str]:
        """Each column's hash."""
        return hex_digits(self._words)

    def kernel(self, other: "Features | None" = None, *, normalize: bool = False) -> NDArray[Any]:
        """The WL subtree kernel of each graph here with each of `other`, or else of these.

        With `normalize`, entry (g, h) is divided by the square root of K(g, g) · K(h, h).
        """
        other = other or self
        if not np.array_equal(self._words, other._words):
            raise WLError("the two have different columns: make one with columns_from the other")
        squares = (self._squares, other._squares) if normalize else None
        return Gram(self.matrix, other.matrix, self._settings, squares).whole()

    def __repr__(self) -> str:
        graphs, columns = self.matrix.shape
        return f"Features(k={self.k}, rounds={self.rounds}, graphs={graphs}, columns={columns})"


class Gatherer:
    """Takes in graphs' colour counts as they arrive. With a model, only in its columns."""

    def __init__(self, settings: Settings, model: Features | None) -> None:
        assert settings.rounds is not None
        self._settings, self._rounds, self._model = settings, int(settings.rounds), model
        self._limit = MemoryLimit(settings)
        self._table = DigestTable()
        if model:
            if (model.k, model.rounds) != (settings.k, settings.rounds):
                raise WLError(
                    f"the columns are of k={model.k} and {counted(model.rounds, 'round')}, "
                    f"not of k={settings.k} and {counted(self._rounds, 'round')}"
                )
            self._table.classify(model._words)
        self.graphs = self._entries = 0
        self._columns, self._counts = [np.zeros(0, np.uint32)], [np.zeros(0, np.uint32)]
        self._lengths = [np.zeros(1, np.int64)]
        self._squares: list[NDArray[Any]] = [np.zeros(0)]
        self._column_rounds = [np.zeros(0, np.int64)]

    def add(self, graphs: int, entries: NDArray[Any]) -> None:
        """Take in the `colour_counts` of so many graphs."""
        self.graphs += graphs
        self._check_room(len(entries))
        squares = entries["count"].astype(np.float64) ** 2
        self._squares.append(np.bincount(entries["graph"], squares, graphs))
        if self._model:
            columns = self._table.find(entries["words"])
            entries, columns = entries[columns >= 0], columns[columns >= 0]
        else:
            known = self._table.count
            columns = self._table.classify(entries["words"])
            rounds, new = np.empty(self._table.count - known, np.int64), columns >= known
            rounds[columns[new] - known] = entries["round"][new]
            self._column_rounds.append(rounds)
        self._entries += len(entries)
        self._columns.append(columns.astype(np.uint32))
        self._counts.append(entries["count"].astype(np.uint32))
        self._lengths.append(np.bincount(entries["graph"], minlength=graphs))

    def gram(self, normalize: bool) -> Gram:
        """The kernel of all the graphs with the model's, or else with themselves."""
        counts, squares, model = self._matrix(), np.concatenate(self._squares), self._model
        other, other_squares = (model.matrix, model._squares) if model else (counts, squares)
        return Gram(counts, other, self._settings, (squares, other_squares) if normalize else None)

    def finished(self, names: list[str]) -> Features:
        """The features of all the graphs, which have these names."""
        counts, columns, starts, shape = self._matrix()
        if self._model:
            words, rounds = self._model._words, self._model.column_rounds
        else:
            words, rounds = self._table.words(), np.concatenate(self._column_rounds)
            order = _column_order(words, rounds)
            places = np.empty(len(order), columns.dtype)
            places[order] = np.arange(len(order))
            words, rounds, columns = words[order], rounds[order], places[columns]
        matrix = require_extra("features").sparse.csr_array((counts, columns, starts), shape)
        matrix.sort_indices()
        squares, settings = np.concatenate(self._squares), self._settings
        return Features(settings.k, self._rounds, matrix, names, rounds, words, squares, settings)

    def _matrix(self) -> Counts:
        """With the columns in the order in which they were met."""
        # scikit-learn takes only 32-bit indices.
        index: type[np.signedinteger[Any]]
        index = np.int32 if max(self._entries, self._table.count) < 2**31 else np.int64
        return Counts(
            np.concatenate(self._counts, dtype=np.int64),
            np.concatenate(self._columns, dtype=index),
            np.concatenate(self._lengths).cumsum().astype(index),
            (self.graphs, self._table.count),
        )

    def _check_room(self, more: int) -> None:
        entries = self._entries + more
        needed = entries * _BYTES_AN_ENTRY + self._table.count * _BYTES_A_COLUMN
        what = f"the matrix of the first {counted(self.graphs, 'graph')}"
        could_stop_sooner = self._rounds > 0 and not self._model
        self._limit.require(needed, what, "take fewer graphs" + " or rounds" * could_stop_sooner)


def _column_order(words: NDArray[np.uint64], rounds: NDArray[np.int64]) -> NDArray[np.intp]:
    """By round and then by hash. High words all but always decide, and one key sorts faster."""
    order = np.argsort(words[:, 0])
    if not np.diff(words[order, 0]).all():
        order = np.lexsort((words[:, 1], words[:, 0]))
    small = rounds.astype(np.min_scalar_type(int(rounds.max(initial=0))))
    return order[np.argsort(small[order], kind="stable")]
