"""The work of sorting graphs into classes: a key for each graph, and verdicts on pairs."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_words
from wlcli.answers.policy import Detail, Effort, Question, settle
from wlcli.answers.searching import usual_budgets
from wlcli.batch.jobs import Digests, Rows
from wlcli.batch.pair_jobs import Pairs
from wlcli.graph import Graph, as_directed
from wlcli.refinement.settings import Settings
from wlcli.search.assembly import BYTES_A_VERTEX
from wlcli.search.symmetry import UNKNOWN, hashed_orders

_COST_OF_A_VERTEX_OR_ARC = 100
_USUAL_BUDGETS = 10  # for a form. A harder graph may well be alone with its digest, and need none.


class ClassKeys(Digests):
    """A row is equal for the same graphs as a stable digest is, but is not for users to see."""

    def run(self, settings: Settings) -> Rows:
        from wlcli.answers.class_keys import class_keys

        graphs = self.piece.run()
        return Rows(class_keys(graphs, settings), graphs.union.notes)


class Forms(NamedTuple):
    hashes: NDArray[np.uint64]  # UNKNOWN where a graph's budget ran out
    orders: NDArray[Any]  # graph i's canonical order is orders[starts[i]:starts[i + 1]]
    starts: NDArray[Any]

    def hash(self, index: int) -> int | None:
        """That of one graph's form, if it is known."""
        return None if (word := self.hashes.item(index)) == UNKNOWN else word


class DigestsAndForms(Digests):
    """The values are the graphs' digests and their `Forms`."""

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        sizes = self.piece.orders + self.piece.arcs
        return super().costs(settings) + _COST_OF_A_VERTEX_OR_ARC * sizes

    def memory(self, settings: Settings) -> int:
        return super().memory(settings) + BYTES_A_VERTEX * int(self.piece.orders.max())

    def run(self, settings: Settings) -> Rows:
        run = self.piece.run()
        digests = digest_words(run, settings)
        budgets = _USUAL_BUDGETS * usual_budgets(self.piece.orders, self.piece.arcs)
        orders, hashes = hashed_orders(run, settings, budgets)
        forms = Forms(hashes, _narrow(orders), _narrow(run.starts))
        return Rows((digests, forms), run.union.notes)


class SameClass(Pairs):
    """The value is `same_class` of one pair."""

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        return np.full(1, 1e9)  # only hard or large ones come here

    def run(self, settings: Settings) -> Rows:
        return Rows(same_class(*self._pair(0), settings, self.decide), ())


def same_class(g: Graph, h: Graph, settings: Settings, decide: bool = False) -> bool:
    """Whether the test leaves two graphs undistinguished, or else whether they are isomorphic."""
    if g.directed != h.directed:
        g, h = as_directed(g), as_directed(h)
    result = settle(
        g, h, settings, Question(Detail.NONE, Effort.DECIDE if decide else Effort.USUAL)
    )
    return bool(result.isomorphic) if decide else not result.distinguished


def _narrow(numbers: NDArray[Any]) -> NDArray[Any]:
    """The same in the fewest bytes, since they are kept for every class."""
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))))
