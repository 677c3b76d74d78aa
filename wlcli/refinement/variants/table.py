"""The variants, in the order of a table's columns. docs/variants.md defines them."""

import importlib
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from wlcli.refinement.loop._space import Space

VariantName = Literal["distance", "subgraph", "local", "local-folklore"]


class Variant(NamedTuple):
    k: int  # it colours vertices (1) or pairs (2)
    module: str  # of this package
    space: str  # the class there that the loop refines
    pair_bytes: int  # the most that it keeps for each pair of vertices, beside the partition
    streamed: bool = False  # whether row u is k=1 with u marked, so that a digest needs no pairs

    def space_class(self) -> "type[Space]":
        """Loaded only when it is used."""
        module = importlib.import_module(f"{__package__}.{self.module}")
        found: type[Space] = getattr(module, self.space)
        return found


VARIANTS: dict[VariantName, Variant] = {
    "distance": Variant(1, "_distance", "DistanceSpace", 2),
    "subgraph": Variant(2, "_subgraph", "SubgraphSpace", 8, streamed=True),
    "local": Variant(2, "_pairs", "PairSpace", 16),
    "local-folklore": Variant(2, "_local_folklore", "FolkloreSpace", 16),
}
