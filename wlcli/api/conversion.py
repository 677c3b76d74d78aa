"""From the graphs that a program hands over to our own type."""

import itertools
import warnings
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from wlcli.api.libraries import NETWORKX, library_of
from wlcli.errors import WLError
from wlcli.formats.attribute_watch import AttributeWatch
from wlcli.formats.from_networkx import KEY, Attribute, chosen_attributes, edge_keys
from wlcli.graph import Graph, as_directed
from wlcli.graph.assembly import assemble
from wlcli.graph.label_watch import LabelWatch

if TYPE_CHECKING:
    import networkx as nx


class _Matrix(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _Data(Protocol):
    @property
    def edge_index(self) -> Any: ...


AnyGraph: TypeAlias = "Graph | nx.Graph[Any] | _Matrix | _Igraph | _Data"


class Converter:
    """Converts graphs one by one, and at the end says what was amiss with them as a whole."""

    def __init__(self, node_attr: Attribute, edge_attr: Attribute, multi: bool) -> None:
        self.node_attr, self.edge_attr, self._multi = node_attr, edge_attr, multi
        chosen = chosen_attributes(node_attr), chosen_attributes(edge_attr)
        self._watch, self._labelled = AttributeWatch(*chosen), any(chosen)
        self._has_own = self._has_foreign = False
        self._collapsed: list[str] = []
        self._keyed: list[str] = []  # multigraphs with keys that were given, and not chosen

    def graph(self, given: Any, name: str) -> Graph:
        """The graph in our type, under this name unless it has its own."""
        if isinstance(given, Graph):
            self._has_own = True
            return given
        library = library_of(given)
        draft = library.draft(given, name_of(given, name), self.node_attr, self.edge_attr)
        graph = assemble(draft, multi=self._multi)
        self._has_foreign = True
        self._watch.meet(graph)
        if graph.edges < len(draft.tails):
            self._collapsed.append(graph.name)
        keys = edge_keys(given) if library is NETWORKX else []
        if KEY not in chosen_attributes(self.edge_attr) and set(map(type, keys)) - {int}:
            self._keyed.append(graph.name)
        return graph

    def meet(self, given: Any, name: str) -> None:
        """Take note of a graph that is converted elsewhere, until every attribute has been seen."""
        self._has_foreign = True
        if not self._watch.has_met_all:
            self.graph(given, name)

    def finish(self, strict: bool = True, stacklevel: int = 3) -> None:
        """With `strict`, an attribute that nothing has is an error: it may be misspelt."""
        if self._has_own and not self._has_foreign and (self._labelled or self._multi):
            raise WLError("for a file, give node_attr, edge_attr and multi to wlcli.read")
        if strict:
            self._watch.verdict()
        for names, matter in (
            (self._collapsed, "parallel edges collapse unless multi=True"),
            (self._keyed, f"the edges' keys are ignored unless edge_attr={KEY!r}"),
        ):
            if names:
                which = " and ".join(names if len(names) < 3 else [names[0], "others"])
                warnings.warn(f"{which}: {matter}", stacklevel=stacklevel)


def name_of(given: Any, otherwise: str) -> str:
    """A graph's own name, if it has one."""
    name = getattr(given, "name", None)
    return str(name) if isinstance(name, str | int | float | tuple) and name else otherwise


def as_graphs(
    given: list[AnyGraph],
    node_attr: Attribute,
    edge_attr: Attribute,
    multi: bool,
    strict: bool = True,
) -> list[Graph]:
    """One graph, or two to compare. With `strict`, an attribute that nothing has is an error."""
    converter = Converter(node_attr, edge_attr, multi)
    graphs = [converter.graph(each, letter) for letter, each in zip("GH", given, strict=False)]
    if any(graph.directed for graph in graphs):
        foreign = [i for i, each in enumerate(given) if not isinstance(each, Graph)]
        for i in foreign:
            # Beside a directed graph, symmetric arcs are arcs all the same.
            if not library_of(given[i]).says_direction and not graphs[i].directed:
                graphs[i] = as_directed(graphs[i])
        if len({graphs[i].directed for i in foreign}) > 1:
            raise WLError("one graph is directed and one is not: use to_directed or to_undirected")
    converter.finish(strict, stacklevel=4)
    if len(graphs) > 1:
        for note in itertools.chain(*map(LabelWatch().unlike_digits, graphs)):
            warnings.warn(note, stacklevel=3)
    return graphs
