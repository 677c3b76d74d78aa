"""For each threshold of the canonical form, a graph on either side of it.

The first one's form changes if the constant is lowered by 1, and the second's if it is raised.
"""

from functools import partial

import networkx as nx

from tests.search.form.covers import branches, long_chain, many_splits, random_cover, rivals


def _two_long_branches(seed, cells):
    chains = ([6, *[3] * length, 18, 18] for length in (cells, 4100))
    return branches(seed, [130], *chains, [8, 8], [8, 8])


def _long_branch(cells):
    return branches(0, [8] * cells, [8, 8], [8, 8], [35])


THRESHOLDS = {
    "GROWTH": [partial(nx.gnm_random_graph, 30, 33, seed) for seed in (1, 10)],
    "MOST_SPLITS": [partial(many_splits, 5, 3026, True), partial(many_splits, 4, 3056, False)],
    "STARTS": [partial(_long_branch, 254), partial(_long_branch, 255)],
    "SMALL": [
        partial(branches, 0, [35], [8] * 4, [8, 8]),
        partial(branches, 0, [17], [11] * 3, [8, 8]),
    ],
    "MOST_CELLS": [partial(long_chain, 4096), partial(long_chain, 4097)],
    "MOST_LISTED": [partial(_two_long_branches, 3, 4091), partial(_two_long_branches, 1, 4092)],
    "SLIM": [
        partial(random_cover, 11, 3, (12, 48)),
        partial(random_cover, 10, 4, (8, 10, 12, 40, 50)),
    ],
    "JOIN_WEIGHT": [partial(rivals, 24, 14, 16), partial(rivals, 9, 8, 9)],
    "FLIP_SHARE": [partial(random_cover, 2, 30, (3, 4, 5, 6, 7)), partial(random_cover, 0)],
    "SEPARATED_SHARE": [
        partial(random_cover, 22, 4, (8, 10, 12, 40, 50)),
        partial(random_cover, 32),
    ],
}
