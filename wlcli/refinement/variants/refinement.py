"""A variant on pairs, as the rest of the program sees it: a vertex has the class of its row."""

import numpy as np
from numpy.typing import NDArray

from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import UNEVEN_KINDS, Integers, UnevenClass
from wlcli.refinement.variants._pairs import row_classes


class RowRefinement(DenseRefinement):
    """Colours of vertices are numbered apart from those of pairs."""

    _rows: tuple[int, list[NDArray[np.uint32]]] | None = None  # a round, and each side's colours

    def vertex_colours(self, side: int, round: int | None = None) -> Integers:
        round = self.round if round is None else min(round, self.round)
        if self._rows is None or self._rows[0] != round:
            tables = [self.earlier(self.colours(s), round) for s in range(len(self.graphs))]
            self._rows = round, row_classes(*tables)
        return self._rows[1][side]

    def uneven_class(self) -> UnevenClass:
        """A class of vertices, since those of pairs may all be even."""
        colours = [self.vertex_colours(side) for side in range(2)]
        in_g, in_h = (np.bincount(own, minlength=sum(map(len, colours))) for own in colours)
        for side, wanted in UNEVEN_KINDS:
            if len(found := np.flatnonzero(wanted(in_g, in_h)[colours[side]])):
                colour = colours[side][found[0]]
                return UnevenClass(int(in_g[colour]), int(in_h[colour]), side, (int(found[0]),))
        raise AssertionError("the graphs do not differ")

    def isomorphism(self) -> NDArray[np.int32] | None:
        if np.bincount(self.vertex_colours(0)).max(initial=0) > 1:
            return None
        return self._checked_pairing()
