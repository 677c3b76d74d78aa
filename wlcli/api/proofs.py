"""Proofs that two graphs are isomorphic, or are not."""

from wlcli.answers.comparison import require_same_kind
from wlcli.answers.policy import Detail, Effort, Question, settle
from wlcli.api.conversion import AnyGraph, as_graphs
from wlcli.formats.from_networkx import Attribute
from wlcli.logic.proofs.parser import parse
from wlcli.logic.proofs.verifying import Verification, verification
from wlcli.logic.proofs.writing import Proof, proof_text
from wlcli.refinement.settings import Settings


def prove(
    g: AnyGraph,
    h: AnyGraph,
    *,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Proof:
    """Decide whether two graphs are isomorphic, and give a proof of the verdict.

    >>> import networkx as nx
    >>> prove(nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3))
    Proof(isomorphic=False)
    """
    settings = Settings(jobs=jobs, max_memory=max_memory).checked()
    first, second = as_graphs([g, h], node_attr, edge_attr, multi)
    result = settle(first, second, settings, Question(Detail.NONE, Effort.DECIDE))
    return Proof(bool(result.isomorphic), "".join(proof_text(result, settings)))


def verify(
    proof: Proof | str,
    g: AnyGraph,
    h: AnyGraph,
    *,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
) -> Verification:
    """Check a proof, or the text of one. A malformed text raises `ReadError`.

    >>> import networkx as nx
    >>> star, path = nx.star_graph(3), nx.path_graph(4)
    >>> verify(prove(star, path), star, path)
    Verification(isomorphic=False, line=None, reason=None)
    >>> verify(prove(star, path), star, star).reason
    'colour refinement does not tell the graphs apart'
    """
    if not isinstance(proof, Proof | str):
        raise TypeError(f"proof must be a Proof or its text, not a {type(proof).__name__}")
    first, second = as_graphs([g, h], node_attr, edge_attr, multi)
    require_same_kind(first, second)
    return verification(parse(str(proof), "proof"), first, second)
