"""Canonical forms, and their digests. docs/symmetry.md is the specification."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from wlcli.graph import GraphRun
from wlcli.refinement.settings import Settings


@dataclass(frozen=True)
class CanonicalForm:
    """Equal exactly for isomorphic graphs."""

    text: str  # a line that `wlcli.read` reads back
    vertices: list[Hashable] = field(compare=False)  # the graph's own names, in canonical order

    def __str__(self) -> str:
        return self.text


def canonical_digests(run: GraphRun, settings: Settings) -> NDArray[np.uint64]:
    """Four words for each graph: the SHA-256 of its canonical form."""
    from wlcli.search.form.digest import form_digests
    from wlcli.search.symmetry import canonical_orders

    return form_digests(run, canonical_orders(run, settings))
