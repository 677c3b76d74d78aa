"""Verdicts on many pairs. The strategy `rounds` runs on all at once, and `settle` does the rest."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import Verdict
from wlcli.answers.policy import Detail, Effort, Findings, Question, settle
from wlcli.errors import MemoryLimitError, WLError
from wlcli.graph import Graph, GraphRun
from wlcli.refinement.choice import suits_exceptions
from wlcli.refinement.runs import first_differences
from wlcli.refinement.settings import Settings
from wlcli.support.machine import exhaustion

_OPEN = Verdict(distinguished=False)


def settle_many(
    runs: Sequence[GraphRun],
    pair: Callable[[int], tuple[Graph, Graph]],
    settings: Settings,
    decide: bool,
) -> NDArray[Any]:
    """A `Verdict` for each two graphs of a run, or for one run's graph beside each of another's.

    `pair` gives the graphs of a pair by its number. A verdict with a `refusal` lacks its decision.
    Several pairs whose rounds do not fit together are refused, for the caller to part them.
    """
    units = np.arange(runs[-1].size if len(runs) > 1 else runs[0].size // 2)
    lefts, rights = (0 * units, units) if len(runs) > 1 else (2 * units, 2 * units + 1)
    alone, rounds = len(units) == 1, None  # as any large pair is
    if not (alone and suits_exceptions(pair(0), settings)):
        try:
            rounds = first_differences(runs, lefts, rights, settings)
        except MemoryLimitError:
            if not alone:
                raise
    if rounds is None:
        result = settle(*pair(0), settings, Question.of(Detail.DIFFERENCE, True, decide, False))
        return np.array([_without_graphs(result) if decide or result.distinguished else _OPEN])
    distinct, which = np.unique(rounds, return_inverse=True)
    verdicts = np.array([_verdict_in(round) for round in distinct.tolist()], object)[which]
    for unit in np.flatnonzero(rounds < 0).tolist() if decide else ():
        verdicts[unit] = _decided(*pair(unit), settings)
    return verdicts


def _decided(g: Graph, h: Graph, settings: Settings) -> Verdict:
    """Decide a pair that the test does not distinguish."""
    question, findings = Question(Detail.NONE, Effort.DECIDE), Findings({settings.test})
    try:
        return _without_graphs(settle(g, h, settings, question, findings))
    except (WLError, MemoryError) as error:
        cause = exhaustion(error) if isinstance(error, MemoryError) else error
        return replace(_OPEN, refusal=f"{g.name} and {h.name}: {cause}")


def _verdict_in(round: int) -> Verdict:
    if round < 0:
        return _OPEN
    return Verdict(
        distinguished=True, isomorphic=False, first_difference=round, decided_by="refinement"
    )


def _without_graphs(result: Verdict) -> Verdict:
    """A worker need not send those back."""
    return Verdict(**{f.name: getattr(result, f.name) for f in fields(Verdict)} | {"refusal": None})
