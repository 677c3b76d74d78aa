"""A sentence that is true in one graph and false in the other, from the colours' history.

Two tuples that part in round r have different numbers of extensions of some *kind*: rows alike
after round r - 1. A claim counts the rows that meet a few conjuncts, all true of that kind.
Conjuncts are added only until the two counts differ. Each rules out a rival row, by a literal or
by a claim about tuples that parted earlier, so a claim of round r has quantifier rank r.
"""

import itertools
from collections import defaultdict
from collections.abc import Generator, Iterable
from typing import NamedTuple

import numpy as np

from wlcli.answers.colouring import beside
from wlcli.answers.comparison import require_same_kind
from wlcli.answers.smallest_k import find_dimension
from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import Graph
from wlcli.logic.claims import Atom, Claim, Conjunct, define, sentence_of
from wlcli.logic.evaluation import Model, Truth, holds
from wlcli.logic.extensions import Extensions, Point
from wlcli.logic.formula import Formula, Op
from wlcli.logic.sentence import Sentence
from wlcli.refinement.choice import begin_dense
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.interface import Integers
from wlcli.refinement.settings import Settings
from wlcli.support.memory import MemoryLimit

_KINDS_TRIED = 24
_NEVER = 1 << 40  # as a round
# Two points and the round in which they parted: what a new claim is wanted for.
Request = tuple[Point, Point, int]
Selection = dict[Conjunct, Truth]


def distinguishing_sentence(
    g: Graph, h: Graph, settings: Settings, remarks: Iterable[str] = ()
) -> Sentence | None:
    """A sentence with at most k + 1 variables, or None if k-WL does not distinguish the graphs."""
    require_same_kind(g, h)
    refinement = begin_dense(g, h, settings=settings)
    refinement.advance(to_difference=True)
    if not refinement.differs:
        return None
    # A difference among tuples reaches the vertices within k - 1 more rounds.
    while not refinement.stable and not _vertices_differ(refinement):
        refinement.advance(to_round=refinement.round + 1)
    settings = beside(refinement, settings)
    formula = _Builder(refinement, settings).sentence()
    if not holds(formula, g, settings) or holds(formula, h, settings):
        raise WLError("the sentence that was built failed its own check: please report this pair")
    return Sentence(formula, [f"true in  {g.name}", f"false in {h.name}", *remarks])


class Explanation(NamedTuple):
    sentence: Sentence | None
    k: int  # at which it was written, or up to which there is none
    isomorphic: bool = False  # whether a mapping shows that there is none at any k


def explanation(
    g: Graph, h: Graph, settings: Settings, smallest: bool, remarks: Iterable[str] = ()
) -> Explanation:
    """The same, unless a mapping turns up first. If `smallest`, at the least k that has one."""
    search = find_dimension(g, h, settings if smallest else settings._replace(k=1))
    if search.refusal:
        raise MemoryLimitError(f"no sentence up to k={search.largest_k_tried}; {search.refusal}")
    k = search.dimension if smallest else settings.k
    if search.isomorphic or k is None:
        return Explanation(None, settings.k, bool(search.isomorphic))
    try:
        return Explanation(distinguishing_sentence(g, h, settings._replace(k=k), remarks), k)
    except MemoryLimitError as refusal:
        if not smallest or k == 1:
            raise
        raise MemoryLimitError(
            f"no sentence up to k={k - 1}; there is one at k={k}, but to write it {refusal.cause}"
        ) from None


class _Builder:
    def __init__(self, refinement: DenseRefinement, settings: Settings) -> None:
        self.refinement, self.limit = refinement, MemoryLimit(settings)
        self.parents = refinement.parents().astype(np.int64)  # a class's number is above these
        self.class_counts = np.array([round.classes for round in refinement.rounds()], np.int64)
        self.scratch = Formula()
        self.models = [Model(self.scratch, graph, settings) for graph in refinement.graphs]
        self.named: dict[Claim, int] = {}
        self.by_round: defaultdict[int, list[Claim]] = defaultdict(list)
        self.table_bytes = 0

    def sentence(self) -> Formula:
        """Claims wait on a list, since they may nest as deep as there are rounds."""
        waiting = [self._claim(Point(0, ()), Point(1, ()), self.refinement.round + 1)]
        while waiting:
            request = next(waiting[-1], None)
            if request is None:
                waiting.pop()
            else:
                waiting.append(self._claim(*request))
        return sentence_of(list(self.named))

    def _claim(self, yes: Point, no: Point, parted: int) -> Generator[Request, None, None]:
        """Make a claim that is true of one point and false of the other."""
        rows = Extensions((yes, no), self.models, self.named, self.refinement)
        links = rows.links()
        targets = self._uneven_kinds(rows, links, parted - 1)
        while True:
            attempts = [self._select(rows, links, target) for target in targets]
            if complete := [attempt for attempt in attempts if isinstance(attempt, dict)]:
                break
            # Fewer variables make cheaper claims. Keep to one kind, so that none is made in vain.
            requests = [attempt for attempt in attempts if isinstance(attempt, tuple)]
            best = min(range(len(targets)), key=lambda i: len(requests[i][0].vertices))
            yield requests[best]
            targets = [targets[best]]

        selection = min(complete, key=_cost)
        selected = _meet(selection.values(), rows)
        own, other = (int((selected & (rows.signs == sign)).sum()) for sign in (1, -1))
        least, most = (own, own) if other else (1, None)
        ordered = sorted(selection, key=lambda conjunct: isinstance(conjunct.subject, Claim))
        self._keep(Claim(rows.new, tuple(ordered), least, most), parted)

    def _uneven_kinds(self, rows: Extensions, links: Integers, round_number: int) -> list[int]:
        """A row of each kind that one point has more of, those with the fewest rivals first."""

        def kinds(number: int) -> Integers:
            columns = np.column_stack([links, self.refinement.earlier(rows.colours, number)])
            return np.unique(columns, axis=0, return_inverse=True)[1].ravel()

        fine, coarse = kinds(round_number), kinds(max(round_number - 1, 0))
        firsts = np.unique(fine, return_index=True)[1]
        rivals = np.bincount(coarse[firsts])[coarse[firsts]]
        surplus = np.bincount(fine, rows.signs)
        # Among equals, prefer what the first point has, and then the order of its vertices.
        order = np.lexsort((firsts, surplus < 0, rivals))
        return [int(row) for row in firsts[order[surplus[order] != 0]][:_KINDS_TRIED]]

    def _select(self, rows: Extensions, links: Integers, target: int) -> Selection | Request:
        """Conjuncts that make the counts differ, or the claim that is lacking for them."""
        by_subtuple = self._parting_rounds(rows.colours, rows.colours[target])
        parted = np.where(links == links[target], by_subtuple.min(axis=1), 0)
        literals = {literal: rows.truth(literal) for literal in rows.literals(target)}
        chosen: Selection = {}
        guard = next((c for c in literals if rows.guarded and _is_guard(c)), None)
        if guard:
            chosen[guard] = literals[guard]

        while not rows.signs[alive := _meet(chosen.values(), rows)].sum():
            # The earliest round by which ruling out rivals would tip the counts.
            rounds, which = np.unique(parted[alive], return_inverse=True)
            level = int(rounds[np.flatnonzero(np.bincount(which, rows.signs[alive]))[0]])
            rivals = alive & (parted == level)
            options = literals if level == 0 else self._known_claims(rows, target, level)
            useful = [c for c, truth in options.items() if not truth[rivals].all()]
            if not useful:
                subtuple = int(np.flatnonzero((by_subtuple[rivals] == level).any(axis=0))[0])
                rival = int(np.flatnonzero(rivals & (by_subtuple[:, subtuple] == level))[0])
                places = rows.subtuples[subtuple]
                return rows.point(target, places), rows.point(rival, places), level
            best = min(
                useful,
                key=lambda c: (not rows.signs[alive & options[c]].sum(), options[c][rivals].sum()),
            )
            chosen[best] = options[best]

        for conjunct in sorted(chosen, key=lambda c: isinstance(c.subject, Atom)):
            rest = {other: truth for other, truth in chosen.items() if other != conjunct}
            if conjunct != guard and rows.signs[_meet(rest.values(), rows)].sum():
                chosen = rest
        return chosen

    def _parting_rounds(self, left: Integers, right: Integers) -> Integers:
        """The first round in which tuples of these colours differed, or _NEVER."""
        left, right = np.broadcast_arrays(left, right)
        rounds = np.full(left.shape, _NEVER)
        while (apart := left != right).any():
            younger, left = np.maximum(left, right), np.minimum(left, right)
            rounds = np.where(apart, np.searchsorted(self.class_counts, younger, "right"), rounds)
            right = np.where(apart, self.parents[younger], left)
        return rounds

    def _known_claims(self, rows: Extensions, target: int, round_number: int) -> Selection:
        """The claims of a round, put to the new vertex in every way, with the target's sign."""
        options: Selection = {}
        for claim in self.by_round[round_number]:
            for places in itertools.permutations(range(rows.new + 1), claim.arity):
                if rows.new in places:
                    truth = rows.truth(Conjunct(claim, places))
                    options[Conjunct(claim, places, bool(truth[target]))] = truth == truth[target]
        return options

    def _keep(self, claim: Claim, round_number: int) -> None:
        root = define(self.scratch, claim, self.named)
        self.by_round[round_number].append(claim)
        for model in self.models:
            model.tabulate(root)
            self.table_bytes += model.tables[root].size
        self.limit.require(self.table_bytes, f"going on past {len(self.named):,} subformulas")


def _vertices_differ(refinement: DenseRefinement) -> bool:
    own, other = (np.sort(refinement.vertex_colours(side)) for side in range(2))
    return not np.array_equal(own, other)


def _meet(truths: Iterable[Truth], rows: Extensions) -> Truth:
    met = np.ones(len(rows.signs), bool)
    for truth in truths:
        met &= truth
    return met


def _is_guard(literal: Conjunct) -> bool:
    return literal.subject == Atom(Op.EDGE) and literal.positive and len(set(literal.places)) == 2


def _cost(selection: Selection) -> tuple[int, int, int]:
    claims = {c.subject for c in selection if isinstance(c.subject, Claim)}
    return len(claims), len(selection), sum(not conjunct.positive for conjunct in selection)
