"""Batch work on colour hashes. These jobs give several rows for each graph."""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.jobs import Job, Rows
from wlcli.graph import GraphRun
from wlcli.refinement.digests import colour_hashes as results
from wlcli.refinement.settings import Settings

_ROUNDS_IN_A_COST = 3  # about as many as `Job.costs` allows for
_MOST_WEIGHT = 1e6


class _Hashing(Job):
    result: ClassVar[Callable[[GraphRun, Settings], NDArray[Any]]]
    result_size: ClassVar[results.ResultSize]

    def costs(self, settings: Settings) -> NDArray[np.float64]:
        """Every round is done, and the result grows with each."""
        rounds = min(settings.rounds or 0, _MOST_WEIGHT)
        return super().costs(settings) * (1 + rounds / _ROUNDS_IN_A_COST)

    def _working_memory(self, settings: Settings, most_arcs: int) -> int:
        return results.hashing_memory(
            self.piece.orders, most_arcs, settings, type(self).result_size
        )

    def run(self, settings: Settings) -> Rows:
        graphs = self.piece.run()
        return Rows(type(self).result(graphs, settings), graphs.union.notes)


class Histories(_Hashing):
    """A row is a graph's digest in one round."""

    result, result_size = results.histories, results.histories_size
    costs = Job.costs  # since histories end at stability


class VariantHistories(Job):
    """The same under a variant."""

    def run(self, settings: Settings) -> Rows:
        from wlcli.refinement.digests.variants import variant_histories

        graphs = self.piece.run()
        return Rows(variant_histories(graphs, settings), graphs.union.notes)


class VertexHashes(_Hashing):
    """A row is a vertex's colour hash in every round."""

    result, result_size = results.hashes_by_vertex, results.hashes_by_vertex_size


class ColourCounts(_Hashing):
    """A row is one colour of one graph."""

    result, result_size = results.colour_counts, results.counts_size
