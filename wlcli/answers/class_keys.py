"""Keys that sort graphs as their digests do, and cost less. docs/search.md has the argument."""

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun
from wlcli.kernels.encoding import encode
from wlcli.refinement.runs import stable_digests
from wlcli.refinement.settings import Settings
from wlcli.search.pairs import shallow_leaves
from wlcli.search.symmetry import UNKNOWN

_MOST_WORK_BITS = 36  # a graph that is too large for the rounds is then refused in good time


def class_keys(run: GraphRun, settings: Settings) -> NDArray[np.uint64]:
    """Two words for each graph, equal for those that k-WL does not distinguish at stability."""
    assert settings.k > 1, "sorting vertices by their components takes three variables"
    (encoded,) = encode([run], exact=False)
    orders, arcs = np.diff(encoded.starts), np.diff(encoded.offsets[encoded.starts])
    keys = shallow_leaves(encoded, _levels(orders, arcs, settings.k), settings)
    if len(others := np.flatnonzero(keys[:, 0] == UNKNOWN)):
        keys[others] = stable_digests(encoded, others, settings)
    return keys


def _levels(orders: NDArray[np.int64], arcs: NDArray[np.int64], k: int) -> NDArray[np.int64]:
    """Up to k - 1, but so few that the whole tree costs no more than the rounds would.

    Graphs of one class must get the same, so this may go by nothing that k-WL does not see.
    """
    last_is_faster = arcs <= orders * (5 + orders // 50) * (k - 1) ** 2
    order_bits, size_bits = np.frexp(orders + 1)[1], np.frexp(orders + arcs)[1]
    levels = np.minimum(k - 2 + last_is_faster, (_MOST_WORK_BITS - size_bits) // order_bits)
    return np.asarray(levels.clip(0), np.int64)
