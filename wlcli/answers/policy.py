"""What is tried on two graphs, and in which order. Every verdict comes from `settle`."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import Comparison, Decider, compare, require_same_kind
from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import Graph
from wlcli.refinement.choice import begin_refinement, dense_fits, may_fit, suits_exceptions
from wlcli.refinement.interface import Refinement
from wlcli.refinement.settings import Settings
from wlcli.support.wording import counted


class Detail(Enum):
    """What the caller wants of k-WL's rounds."""

    NONE = auto()
    DIFFERENCE_IF_IT_FITS = auto()
    DIFFERENCE = auto()
    ALL = auto()


class Effort(Enum):
    """How hard to look for a mapping."""

    NONE = auto()
    USUAL = auto()
    DECIDE = auto()


class Question(NamedTuple):
    detail: Detail = Detail.ALL
    effort: Effort = Effort.USUAL
    cross_tuples: bool = False

    @classmethod
    def of(cls, detail: Detail, search: bool, decide: bool, cross_tuples: bool) -> "Question":
        """From the options of these names."""
        effort = Effort.DECIDE if decide else Effort.USUAL if search else Effort.NONE
        return cls(detail, effort, cross_tuples)


def settle(
    g: Graph,
    h: Graph,
    settings: Settings,
    question: Question,
    known: Comparison | None = None,
    refinement: Refinement | None = None,
) -> Comparison:
    """Answer the question, or raise `MemoryLimitError` if nothing that fits does.

    `known` is an earlier result, at this k or a smaller one, that left the pair open. A caller
    that needs the colours afterwards passes the `refinement` that it has begun.
    """
    require_same_kind(g, h)
    if settings.variant and question.cross_tuples:
        raise WLError("a variant has no cross tuples")
    may_search = question.effort is not Effort.NONE
    if settings.rounds is not None:
        question = question._replace(effort=Effort.NONE)
    result = Comparison(
        k=settings.k, variant=settings.variant, graphs=(g, h), round_limit=settings.rounds
    )
    short_cuts = _ShortCuts(result, settings, question, known)

    # 1. Where the rounds are not wanted, anything cheaper that proves k-WL's verdict.
    if known and (known.variant or known.k) == settings.test:
        result = known
    elif refinement is None and short_cuts.go_first() and (proved := short_cuts.prove()):
        return proved

    # 2. The rounds.
    if result.distinguished is None:
        must_refine = refinement is not None
        try:
            refinement = refinement or begin_refinement(
                g, h, settings=settings, cross_tuples=question.cross_tuples
            )
            result = compare(refinement, question.detail is not Detail.ALL, settings.rounds)
        except MemoryLimitError as refusal:
            result = replace(result, refusal=str(refusal))
        if result.refusal and must_refine:
            raise MemoryLimitError(result.refusal)

    # 3. Where they did not fit, the short cuts after all, and with more patience.
    if result.distinguished is None:
        refinement = None
        proved = short_cuts.prove(as_last_resort=True)
        if not proved and may_search and settings.rounds is not None and settings.test != 1:
            proved = short_cuts.by_mapping()
        if proved:
            return replace(proved, rounds=result.rounds, refusal=result.refusal)
        if question.effort is not Effort.DECIDE or settings.test == 1:
            raise MemoryLimitError(result.refusal)

    # 4. Where k-WL leaves the pair open, a search for a mapping.
    if result.isomorphic is not None:
        return result
    if question.effort is Effort.DECIDE:
        return _decided(result, settings, refinement)
    if short_cuts.search_failed:
        return replace(result, _search_failed=True)
    if question.effort is Effort.USUAL and question.detail is not Detail.NONE and refinement:
        return _searched(result, settings, refinement)
    return result


class _ShortCuts:
    """Proofs of what k-WL would say that need none of its rounds. None is tried twice."""

    def __init__(
        self, blank: Comparison, settings: Settings, question: Question, known: Comparison | None
    ) -> None:
        self._blank, self._settings, self._question = blank, settings, question
        self._below = known  # at the largest smaller k so far, which left the pair open
        self._searched_long = False

    @property
    def search_failed(self) -> bool:
        """Whether it is known that there is no mapping."""
        return bool(self._below and self._below._search_failed)

    def go_first(self) -> bool:
        """Whether the question lets them stand in for rounds that might have fitted."""
        detail, _, cross_tuples = self._question
        if self._settings.k > 1 and detail is Detail.DIFFERENCE_IF_IT_FITS:
            return not may_fit(self._blank.graphs, self._settings, cross_tuples)
        return detail is Detail.NONE

    def prove(self, as_last_resort: bool = False) -> Comparison | None:
        """The cheap smaller k first, then a search of k - 1 levels, then the dear smaller k."""
        graphs, settings = self._blank.graphs, self._settings
        if settings.variant is not None:
            return self._at_smaller_k([1])  # the others are sound for k-WL only
        smaller = range(1, settings.k)
        cheap = 2 if as_last_resort and suits_exceptions(graphs, settings._replace(k=2)) else 1
        return (
            self._at_smaller_k(smaller[:cheap])
            or (self._by_search(as_last_resort) if smaller else None)
            or self._at_smaller_k(smaller[cheap:] if as_last_resort else ())
        )

    def by_mapping(self) -> Comparison | None:
        """All that a search can prove when the rounds are limited."""
        unlimited = self._settings.under(1)._replace(rounds=None)
        lowest = settle(*self._blank.graphs, unlimited, Question(Detail.DIFFERENCE))
        if not lowest.isomorphic:
            return None
        return _with_mapping(self._blank, lowest._image, lowest.decided_by)

    def _at_smaller_k(self, each_k: Iterable[int]) -> Comparison | None:
        """What distinguishes at one k does so at every larger one, and no later."""
        effort = Effort.NONE if self._question.effort is Effort.NONE else Effort.USUAL
        for k in each_k:
            if self._below and self._below.k >= k:
                continue
            settings, question = self._settings.under(k), Question(Detail.DIFFERENCE, effort)
            try:
                below = settle(*self._blank.graphs, settings, question, self._below)
            except MemoryLimitError:
                return None
            if below.isomorphic:
                return _with_mapping(self._blank, below._image, below.decided_by)
            if below.distinguished:
                first = below.first_difference
                when = "" if first is None else f" in round {first:,}"
                return self._distinguished(f"k={k} distinguishes them{when}", below.decided_by)
            self._below = below
        return None

    def _by_search(self, as_last_resort: bool) -> Comparison | None:
        _, effort, cross_tuples = self._question
        graphs, settings = self._blank.graphs, self._settings
        if effort is Effort.NONE or self._searched_long:
            return None
        is_long = as_last_resort or not dense_fits(graphs, settings, cross_tuples)
        if effort is Effort.DECIDE and self._question.detail is Detail.NONE:
            # Then any proof that they are not isomorphic will do.
            if self.search_failed:
                return replace(self._blank, isomorphic=False, decided_by="search")
            if is_long:
                return _decided(self._blank, settings, None)
        from wlcli.answers.searching import shallow_search

        self._searched_long = is_long
        isomorphic, image = shallow_search(*graphs, settings, is_long)
        if isomorphic is None:
            return None
        if isomorphic:
            return _with_mapping(self._blank, image, "search")
        levels = counted(settings.k - 1, "level")
        return self._distinguished(f"a search for a mapping fails within {levels}", "search")

    def _distinguished(self, reason: str, by: Decider | None) -> Comparison:
        return replace(
            self._blank, distinguished=True, isomorphic=False, decided_by=by, reason=reason
        )


def _searched(result: Comparison, settings: Settings, refinement: Refinement) -> Comparison:
    """A failed search is not k-WL's verdict, so only `--decide` reports it."""
    from wlcli.answers.searching import usual_search

    isomorphic, image = usual_search(refinement, settings)
    if isomorphic:
        return _with_mapping(result, image, "search")
    return replace(result, _search_failed=isomorphic is False)


def _decided(result: Comparison, settings: Settings, refinement: Refinement | None) -> Comparison:
    from wlcli.answers.searching import decide

    image = decide(*result.graphs, settings, refinement)
    if image is None:
        return replace(result, isomorphic=False, decided_by="search")
    return _with_mapping(result, image, "search")


def _with_mapping(
    result: Comparison, image: NDArray[np.int32] | None, by: Decider | None
) -> Comparison:
    reason = "they are isomorphic" if result.distinguished is None else None
    return replace(
        result, distinguished=False, isomorphic=True, decided_by=by, reason=reason, _image=image
    )
