"""Verdicts on two graphs, and the one that a refinement gives."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import Graph
from wlcli.refinement.interface import NO_LIMIT, Refinement
from wlcli.refinement.rounds import Round
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName
from wlcli.support.wording import counted

Decider = Literal["refinement", "search"]


class Witness(NamedTuple):
    """A colour class of the first differing round with more tuples in one graph."""

    count_in_g: int
    count_in_h: int
    graph: str  # "G" or "H": the one with more
    sample: tuple[Hashable, ...]  # one of its tuples there, in the user's vertex names


@dataclass(frozen=True, eq=False, kw_only=True)
class Verdict:
    """What is known of two graphs. None stands for "not known"."""

    distinguished: bool | None = None  # whether k-WL's colour multisets differ
    isomorphic: bool | None = None
    first_difference: int | None = None
    decided_by: Decider | None = None  # if `isomorphic` is known
    refusal: str | None = None  # why some of the work was not done


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison(Verdict):
    """What k-WL says of two graphs, and what any search added."""

    k: int  # with a variant, the length of its tuples
    variant: VariantName | None = None
    graphs: tuple[Graph, Graph]
    round_limit: int | None = None  # the last round allowed
    rounds: Sequence[Round] = ()
    rounds_complete: bool = False  # whether they are all that were asked for
    stable_classes: int | None = None  # over both graphs
    witness: Witness | None = None
    reason: str | None = None  # what proves the verdict, if k-WL's own colours do not
    _image: NDArray[np.int32] | None = field(default=None, repr=False)

    @classmethod
    def blank(cls, graphs: tuple[Graph, Graph], settings: Settings) -> "Comparison":
        """Nothing is known yet."""
        return cls(
            k=settings.k, variant=settings.variant, graphs=graphs, round_limit=settings.rounds
        )

    @property
    def mapping(self) -> dict[Hashable, Hashable] | None:
        """The checked isomorphism from the first graph's vertex names to the second's, if any."""
        if self._image is None:
            return None
        g, h = self.graphs
        others = list(h.names)
        return dict(zip(g.names, (others[v] for v in self._image.tolist()), strict=True))


def within_rounds(limit: int | None) -> str:
    """What a verdict adds to "distinguished" when the rounds are limited."""
    return "" if limit is None else f" within {counted(limit, 'round')}"


def require_same_kind(g: Graph, h: Graph) -> None:
    """Refuse to compare a directed graph with an undirected one."""
    if g.directed != h.directed:
        raise mixed_direction(*((g.name, h.name) if g.directed else (h.name, g.name)))


def mixed_direction(directed: str, undirected: str) -> WLError:
    """The error for comparing the graphs of these names."""
    return WLError(
        f"{directed} is directed and {undirected} is not: pass --directed to take each edge as "
        "two arcs, or --undirected to ignore direction"
    )


def compare(
    refinement: Refinement, early_exit: bool = False, last_round: int | None = None
) -> Comparison:
    """Refine to stability or the last round, or with `early_exit` to the first difference.

    If the memory ends that, the result holds what was known by then.
    """
    g, h = refinement.graphs
    limit = NO_LIMIT if last_round is None else min(last_round, NO_LIMIT)
    result = Comparison(
        k=refinement.k, variant=refinement.variant, graphs=(g, h), round_limit=last_round
    )
    try:
        refinement.advance(to_round=limit, to_difference=True)
        result = _with_verdict(result, refinement)
        if not early_exit:
            refinement.advance(to_round=limit)
    except MemoryLimitError as refusal:
        if refinement.differs:
            result = with_difference(result, "refinement")
        return replace(result, rounds=refinement.rounds(), refusal=refusal.cause)
    return replace(
        result,
        rounds=refinement.rounds(),
        rounds_complete=not refinement.skipped_rounds,
        stable_classes=refinement.class_count if refinement.stable else None,
    )


def with_mapping(result: Comparison, image: NDArray[np.int32] | None, by: Decider) -> Comparison:
    """Add a checked mapping. It proves the test's verdict, if the rounds have not."""
    reason = "they are isomorphic" if result.distinguished is None else None
    return replace(
        result, distinguished=False, isomorphic=True, decided_by=by, reason=reason, _image=image
    )


def with_difference(result: Comparison, by: Decider, reason: str | None = None) -> Comparison:
    """Add that the test distinguishes the graphs."""
    return replace(result, distinguished=True, isomorphic=False, decided_by=by, reason=reason)


def with_answer_of(result: Comparison, weaker: Comparison) -> Comparison:
    """Add the mapping or the difference that a smaller k has found."""
    assert weaker.decided_by is not None
    if weaker.isomorphic:
        return with_mapping(result, weaker._image, weaker.decided_by)
    when = "" if weaker.first_difference is None else f" in round {weaker.first_difference:,}"
    return with_difference(result, weaker.decided_by, f"k={weaker.k} distinguishes them{when}")


def _with_verdict(result: Comparison, refinement: Refinement) -> Comparison:
    if not refinement.differs:
        result, image = replace(result, distinguished=False), refinement.isomorphism()
        return result if image is None else with_mapping(result, image, "refinement")
    result = with_difference(result, "refinement")
    if refinement.skipped_rounds:
        return result
    result = replace(result, first_difference=refinement.round)
    try:
        in_g, in_h, side, vertices = refinement.uneven_class()
    except MemoryLimitError:
        return result
    sample = tuple(refinement.graphs[side].names[v] for v in vertices)
    return replace(result, witness=Witness(in_g, in_h, "GH"[side], sample))
