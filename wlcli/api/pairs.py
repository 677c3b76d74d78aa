"""Questions about two graphs, and the sentences that answer them."""

import warnings

from wlcli.answers.comparison import Comparison
from wlcli.answers.policy import Detail, Question, settle
from wlcli.answers.smallest_k import Dimension, find_dimension
from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.errors import WLError
from wlcli.formats.from_networkx import Attribute
from wlcli.logic.construction import explanation
from wlcli.logic.evaluation import holds, missing_labels
from wlcli.logic.parser import parse
from wlcli.logic.sentence import Sentence
from wlcli.refinement.settings import DEFAULT_MAX_K, Settings
from wlcli.refinement.variants.table import VariantName


def distinguish(
    g: AnyGraph,
    h: AnyGraph,
    k: int = 1,
    *,
    variant: VariantName | None = None,
    rounds: int | None = None,
    exact: bool = False,
    early_exit: bool = False,
    cross_tuples: bool = False,
    search: bool = True,
    decide: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Comparison:
    """Refine two graphs together, and say whether their colour multisets differ.

    If they do not, look for a mapping, unless `search` is off or `rounds` sets a last round.
    A `variant`, such as "subgraph", takes the place of k.

    >>> import networkx as nx
    >>> hexagon, triangles = nx.cycle_graph(6), nx.disjoint_union(*[nx.cycle_graph(3)] * 2)
    >>> [distinguish(hexagon, triangles, k).distinguished for k in (1, 2)]
    [False, True]
    >>> distinguish(hexagon, nx.circulant_graph(6, [5])).isomorphic
    True
    """
    settings = Settings(k, exact, jobs, max_memory, rounds, variant=variant).checked()
    if decide and not (search and rounds is None):
        raise WLError(f"decide cannot go with {'rounds' if search else 'search=False'}")
    first, second = as_graphs([g, h], node_attr, edge_attr, multi)
    detail = Detail.DIFFERENCE if early_exit else Detail.ALL
    return settle(first, second, settings, Question.of(detail, search, decide, cross_tuples))


def dimension(
    g: AnyGraph,
    h: AnyGraph,
    max_k: int = DEFAULT_MAX_K,
    *,
    exact: bool = False,
    search: bool = True,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Dimension:
    """The smallest k that distinguishes two graphs, or how far the search got.

    >>> import networkx as nx
    >>> dimension(nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)).dimension
    2
    """
    settings = Settings(max_k, exact, jobs, max_memory).checked()
    first, second = as_graphs([g, h], node_attr, edge_attr, multi)
    return find_dimension(first, second, settings, search)


def explain(
    g: AnyGraph,
    h: AnyGraph,
    k: int | None = None,
    *,
    max_k: int = DEFAULT_MAX_K,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Sentence | None:
    """A sentence with at most k + 1 variables that is true in g and false in h, if there is one.

    Without k, at the smallest k up to `max_k`.

    >>> import networkx as nx
    >>> sentence = explain(nx.star_graph(3), nx.path_graph(4))
    >>> check(sentence, nx.star_graph(3)), check(sentence, nx.path_graph(4))
    (True, False)
    """
    settings = Settings(max_k if k is None else k, False, jobs, max_memory).checked()
    first, second = as_graphs([g, h], node_attr, edge_attr, multi)
    return explanation(first, second, settings, k is None).sentence


def check(
    sentence: Sentence | str,
    g: AnyGraph,
    *,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
) -> bool:
    """Whether a sentence, or the text of one, is true in a graph.

    >>> import networkx as nx
    >>> check("forall x exists=2 y E(x,y)", nx.cycle_graph(5))
    True
    """
    graph = as_graphs([g], node_attr, edge_attr, multi, strict=False)[0]
    formula = parse(str(sentence), "sentence")
    for message in missing_labels(formula, graph):
        warnings.warn(message, stacklevel=2)
    return holds(formula, graph)
