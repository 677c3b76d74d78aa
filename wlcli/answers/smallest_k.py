"""The search for the smallest k that tells two graphs apart."""

from dataclasses import dataclass
from typing import Literal

from wlcli.answers.policy import Detail, Effort, Findings, Question, settle
from wlcli.errors import MemoryLimitError
from wlcli.graph import Graph
from wlcli.refinement.settings import Settings


@dataclass(frozen=True)
class Dimension:
    """How the search ended."""

    dimension: int | None  # None if no k that was tried distinguishes them
    first_difference: int | None  # the round, at that k, unless a search stood in for k-WL
    isomorphic: bool | None
    largest_k_tried: int
    stopped_by: Literal["difference", "isomorphism", "limit", "memory"]
    refusal: str | None = None  # why the next k did not fit
    reason: str | None = None  # what proves the dimension, if its rounds do not


def find_dimension(g: Graph, h: Graph, settings: Settings, search: bool = True) -> Dimension:
    """Try each k up to that of the settings."""
    question = Question(Detail.DIFFERENCE_IF_IT_FITS, Effort.USUAL if search else Effort.NONE)
    findings = Findings()
    for k in range(1, settings.k + 1):
        try:
            result = settle(g, h, settings._replace(k=k), question, findings)
        except MemoryLimitError as error:
            if k == 1:
                raise
            return Dimension(None, None, None, k - 1, "memory", str(error))
        if result.distinguished:
            return Dimension(
                k, result.first_difference, False, k, "difference", None, result.reason
            )
        if result.isomorphic:
            return Dimension(None, None, True, k - 1 if result.reason else k, "isomorphism")
    return Dimension(None, None, None, settings.k, "limit")
