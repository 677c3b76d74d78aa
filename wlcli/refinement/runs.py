"""Many graphs through one compiled loop, at no Python cost for each."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun
from wlcli.kernels._graphs import Graphs
from wlcli.kernels.encoding import Encoded, encode
from wlcli.refinement.loop.workspace import Workspace
from wlcli.refinement.memory_budget import Shape
from wlcli.refinement.settings import Settings


def stable_digests(
    encoded: Encoded, chosen: NDArray[np.int64], settings: Settings
) -> NDArray[np.uint64]:
    """Two words for each of some graphs, at least one."""
    shape = Shape((int(np.diff(encoded.starts)[chosen].max()),))
    return Workspace(shape, settings._replace(exact=False)).loop.digests(Graphs(encoded), chosen)


def first_differences(
    runs: Sequence[GraphRun],
    lefts: NDArray[np.int64],
    rights: NDArray[np.int64],
    settings: Settings,
) -> NDArray[np.int64]:
    """For each i, the round that tells the first run's graph lefts[i] from the last's rights[i].

    It is negative where none does.
    """
    sides = encode(runs, settings.exact)
    left, right = sides[0], sides[-1]
    loop = Workspace(Shape.of([left, right], settings.exact), settings).loop
    return loop.first_differences(Graphs(left), lefts, Graphs(right), rights, settings.rounds)
