"""Batch work on colour hashes. These jobs give several rows for each graph."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from wlcli.batch.jobs import Job, Rows, jobs_of
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.graph import GraphRun
from wlcli.refinement.digests import colour_hashes as results
from wlcli.refinement.settings import Settings

_ROUNDS_IN_A_COST = 3  # about as many as `Job.costs` allows for
_MOST_WEIGHT = 1e6


@dataclass(frozen=True)
class HashingJob(Job):
    weight: float  # what the number of rounds adds to its cost

    result: ClassVar[Callable[[GraphRun, Settings], NDArray[Any]]]
    result_size: ClassVar[results.ResultSize]

    def costs(self, k: int) -> NDArray[np.float64]:
        return super().costs(k) * self.weight

    def _working_memory(self, settings: Settings, most_arcs: int) -> int:
        return results.hashing_memory(
            self.piece.orders, most_arcs, settings, type(self).result_size
        )

    def run(self, settings: Settings) -> Rows:
        graphs = self.piece.run()
        return Rows(type(self).result(graphs, settings), graphs.union.notes)


class Histories(HashingJob):
    """A row is a graph's digest in one round."""

    result, result_size = results.histories, results.histories_size


class VariantHistories(Job):
    """The same under a variant."""

    def run(self, settings: Settings) -> Rows:
        from wlcli.refinement.digests.variants import variant_histories

        graphs = self.piece.run()
        return Rows(variant_histories(graphs, settings), graphs.union.notes)


class VertexHashes(HashingJob):
    """A row is a vertex's colour hash in every round."""

    result, result_size = results.hashes_by_vertex, results.hashes_by_vertex_size


class ColourCounts(HashingJob):
    """A row is one colour of one graph."""

    result, result_size = results.colour_counts, results.counts_size


def hashing_jobs(
    kind: type[HashingJob], items: Iterable[Piece | WLError], settings: Settings
) -> Iterator[Job | WLError]:
    """A job of this kind for each piece."""
    # Histories end at stability. The others do every round, and their results grow with each.
    rounds = 0 if kind is Histories else min(settings.rounds or 0, _MOST_WEIGHT)
    weight = 1 + rounds / _ROUNDS_IN_A_COST
    return jobs_of(lambda piece: kind(piece, weight), items)
