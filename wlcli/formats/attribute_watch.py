"""An attribute that some graphs lack is no fault. One that no graph of a run has is misspelt."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence

from wlcli.errors import ReadError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.formats.options import ReadOptions
from wlcli.graph import Graph, Lack
from wlcli.support.wording import counted, excerpt

MOST_HELD = 10_000_000  # in vertices and arcs
_WEIGHT_OF_A_PIECE = 200


class _Chosen:
    def __init__(self, kind: str, name: Hashable) -> None:
        self.kind, self.name = kind, name
        self.is_met = False
        self.lacking = 0  # so many graphs
        self.source = ""  # of the first of them
        self.others: set[str] = set()

    def error(self) -> ReadError:
        among = f" in the {self.lacking:,} graphs" * (self.lacking > 1)
        advice = " (--node-labels FILE gives labels)" * (self.kind == "node" and not self.others)
        others = f"there are {listed(self.others) or 'none'}{among}{advice}"
        cause = f"no {self.kind} has the attribute {self.name!r}: {others}"
        return ReadError(self.source, None, cause)


class AttributeWatch:
    """Meets the graphs of a run. A graph without edges says nothing of the edges' attributes."""

    def __init__(self, of_nodes: Sequence[Hashable], of_edges: Sequence[Hashable]) -> None:
        self._chosen = [_Chosen("node", name) for name in of_nodes]
        self._chosen += [_Chosen("edge", name) for name in of_edges]
        self._held: list[Piece | WLError] = []
        self._weight = 0

    @classmethod
    def of(cls, options: ReadOptions) -> "AttributeWatch":
        """The watch over what these options choose."""
        return cls(options.attributes("node"), options.attributes("edge"))

    @property
    def has_met_all(self) -> bool:
        """Whether every chosen attribute has been seen."""
        return all(each.is_met for each in self._chosen)

    def meet(self, *graphs: Graph) -> "AttributeWatch":
        """Take note of what the graphs have."""
        for graph in graphs:
            self._count(1, graph.vertices, graph.edges, graph.lacks)
        return self

    def vetted(
        self, items: Iterable[Piece | WLError], note: Callable[[str], None] = lambda _: None
    ) -> Iterator[Piece | WLError]:
        """The items. So that a misspelt name gives no results, they wait until it has been met."""
        if not self._chosen:
            yield from items
            return
        for item in items:
            self._held.append(item)
            could_wait = self._weight <= MOST_HELD
            if not isinstance(item, WLError):
                vertices, arcs = int(item.orders.sum()), int(item.arcs.sum())
                self._count(item.size, vertices, arcs, item.lacks)
                self._weight += _WEIGHT_OF_A_PIECE + vertices + arcs
            doubted = self._doubted()
            if doubted and could_wait and self._weight > MOST_HELD:
                note(f"so far, {doubted[0].error()}")
            if not doubted or self._weight > MOST_HELD:
                held, self._held = self._held, []
                yield from held

    def last_errors(self) -> list[WLError]:
        """The errors among the items that still wait at the end, and the reason why they do."""
        unread = [item for item in self._held if isinstance(item, WLError)]
        return unread + [each.error() for each in self._doubted()[:1]]

    def verdict(self) -> list[str]:
        """The notes on attributes that only some graphs have. Raises if none has one."""
        if doubted := self._doubted():
            raise doubted[0].error()
        return [
            f"the {each.kind} attribute {each.name!r} is missing from "
            f"{counted(each.lacking, 'graph')}, {'the first ' * (each.lacking > 1)}in {each.source}"
            for each in self._chosen
            if each.lacking
        ]

    def _count(self, graphs: int, vertices: int, edges: int, lacks: Sequence[Lack]) -> None:
        lacked = {(lack.kind, lack.name): lack for lack in lacks}
        for each in self._chosen:
            if not (vertices if each.kind == "node" else edges):
                continue
            if lack := lacked.get((each.kind, each.name)):
                each.lacking += graphs
                each.source = each.source or lack.source
                each.others |= lack.others
            else:
                each.is_met = True

    def _doubted(self) -> list[_Chosen]:
        return [each for each in self._chosen if each.lacking and not each.is_met]


def listed(attributes: Collection[Hashable]) -> str:
    """The first few, for a message."""
    names = sorted(map(str, attributes))
    return ", ".join(map(excerpt, names[:8])) + ", …" * (len(names) > 8)
