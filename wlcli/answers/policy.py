"""What is tried on two graphs, and in which order.

A *strategy* gives an answer, or passes. `STRATEGIES`, at the end, lists them all. One that was
tried or forbidden passes with its reason, which a refusal quotes. Any other passes with None.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from wlcli.answers.comparison import (
    Comparison,
    compare,
    require_same_kind,
    with_answer_of,
    with_difference,
    with_mapping,
)
from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import Graph
from wlcli.refinement.choice import begin_refinement, dense_fits, may_fit, suits_exceptions
from wlcli.refinement.interface import Refinement
from wlcli.refinement.settings import Settings, Test
from wlcli.support.memory import blaming
from wlcli.support.wording import counted

_TUPLES_WORTH_A_SHORT_CUT = 500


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
        """The options of these names come to this question."""
        effort = Effort.DECIDE if decide else Effort.USUAL if search else Effort.NONE
        return cls(detail, effort, cross_tuples)


@dataclass
class Findings:
    """What is known of one pair, so that a later question about it repeats no work."""

    undistinguished: set[Test] = field(default_factory=set)
    refused: set[Test] = field(default_factory=set)  # the tests whose rounds do not fit
    has_no_mapping: bool = False  # which is not k-WL's verdict, so only a decision reports it


@dataclass
class Inquiry:
    """One question about a pair, and how far the strategies have got with it."""

    settings: Settings
    question: Question
    findings: Findings
    result: Comparison  # with no verdict, until the rounds give one
    refinement: Refinement | None = None
    has_searched_long: bool = False

    @property
    def effort(self) -> Effort:
        """A search proves nothing about a limited number of rounds, unless it finds a mapping."""
        return self.question.effort if self.settings.rounds is None else Effort.NONE

    def under(self, settings: Settings, findings: Findings) -> "Inquiry":
        """Ask for the first difference under another test, with no more than the usual effort."""
        effort = Effort.NONE if self.question.effort is Effort.NONE else Effort.USUAL
        blank = Comparison.blank(self.result.graphs, settings)
        return Inquiry(settings, Question(Detail.DIFFERENCE, effort), findings, blank)


Outcome = Comparison | str | None
Strategy = Callable[[Inquiry], Outcome]


def settle(
    g: Graph,
    h: Graph,
    settings: Settings,
    question: Question,
    findings: Findings | None = None,
    refinement: Refinement | None = None,
) -> Comparison:
    """Answer the question, or raise `MemoryLimitError` if nothing that fits does.

    Any `findings` are used and added to. A caller that needs the colours afterwards passes the
    `refinement` that it has begun, and then nothing stands in for the rounds.
    """
    require_same_kind(g, h)
    if settings.variant and question.cross_tuples:
        raise WLError("a variant has no cross tuples")
    findings, result = findings or Findings(), Comparison.blank((g, h), settings)
    if settings.test in findings.undistinguished:
        result = replace(result, distinguished=False)
    inquiry = Inquiry(settings, question, findings, result, refinement)
    reasons: dict[Strategy, str] = {}
    for strategy in STRATEGIES:
        if isinstance(outcome := strategy(inquiry), Comparison):
            return outcome
        if outcome:
            reasons[strategy] = outcome
    if inquiry.result.distinguished is None:
        assert inquiry.result.refusal  # nothing else leaves the rounds without a verdict
        sequel = f"no short cut answers, since {', and '.join(reasons.values())}"
        raise MemoryLimitError(inquiry.result.refusal, sequel if reasons else None)
    return inquiry.result


def short_cut(strategy: Strategy) -> Strategy:
    """Let a strategy stand in for the rounds only if they are not wanted, or do not fit."""

    @functools.wraps(strategy)
    def guarded(inquiry: Inquiry) -> Outcome:
        result = inquiry.result
        is_needed = result.distinguished is None and (result.refusal or not _wants_rounds(inquiry))
        return strategy(inquiry) if is_needed else None

    return guarded


def _wants_rounds(inquiry: Inquiry) -> bool:
    (detail, effort, cross_tuples), graphs = inquiry.question, inquiry.result.graphs
    if inquiry.refinement is not None:
        return True
    if detail is Detail.DIFFERENCE_IF_IT_FITS and inquiry.settings.k > 1:
        return may_fit(graphs, inquiry.settings, cross_tuples)
    if detail is Detail.NONE and effort is not Effort.DECIDE:  # tiny rounds cost less than a search
        return all(g.vertices**inquiry.settings.k < _TUPLES_WORTH_A_SHORT_CUT for g in graphs)
    return detail is not Detail.NONE


def rounds(inquiry: Inquiry) -> Outcome:
    """Run the test itself."""
    settings, (detail, _, cross_tuples) = inquiry.settings, inquiry.question
    if inquiry.result.distinguished is not None:
        return None
    refinement = inquiry.refinement
    try:
        refinement = refinement or begin_refinement(
            *inquiry.result.graphs, settings=settings, cross_tuples=cross_tuples
        )
        result = compare(refinement, detail is not Detail.ALL, settings.rounds)
    except MemoryLimitError as refusal:
        result = replace(inquiry.result, refusal=refusal.cause)
    if result.refusal and cross_tuples and settings.k > 1:
        result = replace(result, refusal=f"with --cross-tuples, {result.refusal}")
    if result.refusal and inquiry.refinement:
        raise MemoryLimitError(result.refusal)  # the caller needs the colours
    inquiry.result = result
    if result.isomorphic is not None:
        return result
    if result.distinguished is None:
        inquiry.findings.refused.add(settings.test)
    else:
        inquiry.findings.undistinguished.add(settings.test)
        inquiry.refinement = refinement
    return None


@short_cut
def cheap_smaller_k(inquiry: Inquiry) -> Outcome:
    """Try k=1, and in place of rounds that do not fit also k=2 on large sparse graphs."""
    return _at_smaller_k(inquiry, _smaller_k(inquiry)[0])


@short_cut
def costly_smaller_k(inquiry: Inquiry) -> Outcome:
    """Try every other smaller k, up to the first that does not fit."""
    return _at_smaller_k(inquiry, _smaller_k(inquiry)[1])


def _smaller_k(inquiry: Inquiry) -> tuple[range, range]:
    """Part the k that are no stronger than the test into the cheap and the costly."""
    settings, result = inquiry.settings, inquiry.result
    smaller = range(1, 2 if settings.variant else settings.k)
    cheap = 2 if result.refusal and suits_exceptions(result.graphs, settings.under(2)) else 1
    return smaller[:cheap], smaller[cheap:]


def _at_smaller_k(inquiry: Inquiry, each_k: range) -> Outcome:
    """What distinguishes at one k does so at every larger one, and no later."""
    findings = inquiry.findings
    for k in each_k:
        if k not in findings.undistinguished | findings.refused:
            below = _rounds_and_search(inquiry.under(inquiry.settings.under(k), findings))
            if isinstance(below, Comparison):
                return with_answer_of(inquiry.result, below)
        if k in findings.refused:
            return f"k={k} does not fit either"
    return f"k={each_k[-1]} does not distinguish them" if each_k else None


def _rounds_and_search(inquiry: Inquiry) -> Outcome:
    if isinstance(outcome := rounds(inquiry), Comparison):
        return outcome
    return shallow_search(inquiry) if inquiry.result.refusal else usual_search(inquiry)


@short_cut
def early_decision(inquiry: Inquiry) -> Outcome:
    """Where only isomorphism is asked about, search in place of rounds that may not fit."""
    if inquiry.effort is not Effort.DECIDE or inquiry.question.detail is not Detail.NONE:
        return None  # the test's own verdict is wanted
    if inquiry.settings.k == 1 or inquiry.settings.variant:
        return None
    is_quicker = inquiry.findings.has_no_mapping or _rounds_may_not_fit(inquiry)
    return complete_search(inquiry) if is_quicker else None


@short_cut
def shallow_search(inquiry: Inquiry) -> Outcome:
    """Search k - 1 levels, and for longer if the rounds may not fit. k-WL sees such a failure."""
    settings, result = inquiry.settings, inquiry.result
    if settings.k == 1 or settings.variant:
        return None  # it is sound only for k-WL above k=1
    if inquiry.effort is Effort.NONE:
        return "--no-search forbids a search" if settings.rounds is None else None
    if inquiry.has_searched_long:
        return None
    from wlcli.answers import searching

    inquiry.has_searched_long = is_long = _rounds_may_not_fit(inquiry)
    isomorphic, image = searching.shallow_search(*result.graphs, settings, is_long)
    levels = counted(settings.k - 1, "level")
    if isomorphic is None:
        return f"a search of {levels} is inconclusive"
    if isomorphic:
        return with_mapping(result, image, "search")
    return with_difference(result, "search", f"a search for a mapping fails within {levels}")


def _rounds_may_not_fit(inquiry: Inquiry) -> bool:
    result, cross_tuples = inquiry.result, inquiry.question.cross_tuples
    return bool(result.refusal) or not dense_fits(result.graphs, inquiry.settings, cross_tuples)


@short_cut
def mapping_past_round_limit(inquiry: Inquiry) -> Outcome:
    """Look for a mapping with k=1 run to its end. No number of rounds tells such a pair apart."""
    settings = inquiry.settings
    if settings.rounds is None or settings.test == 1:
        return None
    if inquiry.question.effort is Effort.NONE:
        return "--no-search forbids a search"
    below = _rounds_and_search(inquiry.under(settings.under(1)._replace(rounds=None), Findings()))
    if isinstance(below, Comparison) and below.isomorphic:
        return with_answer_of(inquiry.result, below)
    return "with --rounds only a mapping would, and none was found"


def complete_search(inquiry: Inquiry) -> Outcome:
    """Search until isomorphism is decided."""
    settings, result = inquiry.settings, inquiry.result
    if inquiry.effort is not Effort.DECIDE:
        return None
    if result.refusal and settings.test == 1:
        return None  # it needs more memory than k=1, which does not fit
    from wlcli.answers.searching import decide

    if not inquiry.findings.has_no_mapping:
        with blaming("--decide"):
            image = decide(*result.graphs, settings, inquiry.refinement)
        if image is not None:
            return with_mapping(result, image, "search")
    return replace(result, isomorphic=False, decided_by="search")


def usual_search(inquiry: Inquiry) -> Outcome:
    """Look for a mapping among the stable colours, within the usual budget."""
    if inquiry.effort is Effort.NONE or inquiry.question.detail is Detail.NONE:
        return None  # no mapping is asked for
    if inquiry.refinement is None or inquiry.findings.has_no_mapping:
        return None
    from wlcli.answers import searching

    isomorphic, image = searching.usual_search(inquiry.refinement, inquiry.settings)
    inquiry.findings.has_no_mapping = isomorphic is False
    return with_mapping(inquiry.result, image, "search") if isomorphic else None


STRATEGIES: tuple[Strategy, ...] = (
    # Where the rounds are not wanted, anything cheaper that proves their verdict.
    cheap_smaller_k,
    early_decision,
    shallow_search,
    # The test itself.
    rounds,
    # Where the rounds did not fit, the short cuts after all, and with more patience.
    cheap_smaller_k,
    early_decision,
    shallow_search,
    costly_smaller_k,
    mapping_past_round_limit,
    # Where the pair is still open, a search for a mapping.
    complete_search,
    usual_search,
)
