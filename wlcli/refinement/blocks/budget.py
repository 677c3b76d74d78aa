"""What the rounds may cost. Work is counted in terms, so no choice depends on the clock."""

from collections.abc import Sequence

from wlcli.errors import MemoryLimitError
from wlcli.graph import Graph
from wlcli.refinement.blocks.plan import Plan
from wlcli.refinement.interface import NO_LIMIT
from wlcli.refinement.memory_budget import MOST_TUPLES, Shape, estimate, surely_fits
from wlcli.refinement.settings import Settings
from wlcli.support.memory import MemoryLimit

_ROUND_MEMORY = 2_500_000_000  # unless --max-memory says otherwise; and a term for each byte
_TERMS_A_MILLISECOND, _TERMS_A_SECOND = 10**5, 10**8
_TRIAL_TERMS_AN_ARC = 40  # two rounds of a cubic graph, which show its cycles of up to 8 edges
_STABLE_TERMS_A_BYTE = 4
_NEARLY_ALL = 0.9

# What the dense engine spends, as terms and bytes here
_TERMS_A_TUPLE, _TRIPLES_A_TERM, _BYTES_A_TUPLE = 10, 40, 32
# Over orbits it spends far less, so a graph that may be symmetric gets only so much
_TUPLES_A_TRIAL_TERM, _TUPLES_A_CLASS_IF_SYMMETRIC = 32, 16


class Budget:
    """If the dense engine surely fits, no more than that would spend."""

    def __init__(self, graphs: Sequence[Graph], settings: Settings, dense_fits: bool) -> None:
        self._settings, self.dense_fits = settings, dense_fits
        self._shape = Shape(tuple(graph.vertices for graph in graphs))
        self._tuples = tuples = self._shape.tuples(2)
        self._limit = MemoryLimit(settings)
        self.limit = self._limit.size
        # For the stable colouring, and for rounds that are asked for by number
        self.memory = self.limit
        # For any other round
        self.round_memory = min(self.memory, settings.max_memory or _ROUND_MEMORY)
        self._round_terms = max(self.round_memory, _ROUND_MEMORY)
        # A round of up to so many terms is done without asking where it leads
        arcs = sum(len(graph.targets) for graph in graphs)
        trial = max(_TRIAL_TERMS_AN_ARC * arcs, _TERMS_A_SECOND)
        self.trial_terms = max(min(trial, tuples // _TUPLES_A_TRIAL_TERM), _TERMS_A_MILLISECOND)
        self._stable_terms = _STABLE_TERMS_A_BYTE * self._round_terms
        self._may_use_orbits = tuples <= MOST_TUPLES and not settings.exact

        if settings.round_kind != "cheaper":
            self._round_terms = NO_LIMIT if settings.round_kind == "exceptions" else -1
            self.trial_terms, self._may_use_orbits = NO_LIMIT, False
        elif dense_fits:
            triples = sum(graph.vertices**3 for graph in graphs)
            self._round_terms = _TERMS_A_TUPLE * tuples + triples // _TRIPLES_A_TERM
            self._stable_terms = self._round_terms
            self.memory = self.round_memory = min(self.memory, _BYTES_A_TUPLE * tuples)

    def permits(self, plan: Plan) -> bool:
        """Whether a round is within its terms, and will not plainly be the last that is."""
        if plan.total > self._round_terms:
            return False
        if not self.dense_fits and plan.total > self._terms_before_orbits(plan):
            return False
        order, largest = len(plan.is_non_singleton), plan.vertices.sizes.sum(axis=1).max(initial=0)
        if plan.total < _TERMS_A_SECOND or largest < _NEARLY_ALL * order:
            return True
        # The vertices are still alike, so the next round will multiply these exceptions out.
        return plan.likely_exceptions() ** 2 / order <= self._round_terms

    def is_promising(self, plan: Plan) -> bool:
        """Whether a round is cheap, or finds that most vertices are singletons."""
        return plan.total <= self.trial_terms or plan.is_mostly_singletons

    def stable_terms(self, plan: Plan) -> int:
        """The most that a round may come to on the way from this one to the stable colouring."""
        return min(self._stable_terms, self._terms_before_orbits(plan))

    def suggests_orbits(self, stable_classes: int) -> bool:
        """Whether so few classes hint at the symmetry on which the dense engine thrives."""
        few = stable_classes * _TUPLES_A_CLASS_IF_SYMMETRIC < self._tuples
        return few and not self._settings.exact

    def refusal(self, what: str, is_work: bool = False) -> MemoryLimitError:
        """The error for a step that needs too much memory, or too much work."""
        settings, subject = self._settings, f"for {what}, k=2"
        if is_work:
            subject += " needs too much work by blocks. A colour for every pair"
        k1_fits = not settings.exact and surely_fits(self._shape, settings.under(1))
        advice = "k=1 is sure to fit" if k1_fits else None
        return self._limit.refusal(subject, None, estimate(self._shape, settings), advice)

    def _terms_before_orbits(self, plan: Plan) -> int:
        """About what the dense engine would spend, if the classes turned out to be orbits."""
        return self._tuples if self._may_use_orbits and not plan.is_mostly_singletons else NO_LIMIT
