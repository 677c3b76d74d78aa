"""Whatever is asked, and whatever fits, a verdict is k-WL's."""

import itertools
from collections import Counter

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, cycles, graph6, ours, random_pair
from wlcli.answers import policy
from wlcli.answers.policy import Detail, Effort, Question, settle
from wlcli.refinement.dense import DenseRefinement
from wlcli.refinement.settings import Settings


@pytest.fixture
def fitting(monkeypatch):
    """Sets the largest k that fits."""
    begin = policy.begin_refinement

    def limit(largest):
        def limited(*graphs, settings, cross_tuples):
            if settings.k > largest:
                raise wlcli.MemoryLimitError("no room")
            return begin(*graphs, settings=settings, cross_tuples=cross_tuples)

        monkeypatch.setattr(policy, "begin_refinement", limited)
        for name in ("dense_fits", "may_fit"):
            monkeypatch.setattr(policy, name, lambda _, settings, __: settings.k <= largest)

    return limit


@pytest.mark.parametrize("tiny", [0, 500])
def test_every_answer_is_the_definitions(fitting, monkeypatch, tiny):
    monkeypatch.setattr(policy, "_TUPLES_WORTH_A_SHORT_CUT", tiny)
    outcomes = Counter()
    pairs = [random_pair(seed, 6) for seed in range(24)]
    pairs += [(cycles(6), cycles(3, 3)), (cycles(7), cycles(3, 4)), (cycles(3, 3), cycles(3, 3))]
    for (g, h), k in itertools.product(pairs, (2, 3)):
        first, isomorphic = naive.first_difference(g, h, k), naive.isomorphic(g, h)
        graphs = ours(g), ours(h)
        for largest, detail, effort, limit in itertools.product(
            range(1, k + 1), Detail, Effort, (None, 1)
        ):
            fitting(largest)
            try:
                result = settle(*graphs, Settings(k, rounds=limit), Question(detail, effort))
            except wlcli.MemoryLimitError:
                assert largest < k and (effort is Effort.NONE or (limit and not isomorphic))
                outcomes["refused"] += 1
                continue
            expected = first is not None and (limit is None or first <= limit)
            if result.distinguished is None:
                assert effort is Effort.DECIDE and result.isomorphic is False
            assert result.distinguished in (expected, None) and result.k == k
            assert result.isomorphic in (isomorphic, None)
            assert result.first_difference in (first, None)
            assert not result.isomorphic or naive.is_isomorphism(g, h, result.mapping)
            if effort is Effort.DECIDE and limit is None:
                assert result.isomorphic is not None
            elif result.isomorphic is False:
                assert result.distinguished
            if largest == k and detail is not Detail.NONE:
                assert result.rounds_complete and result.reason is None
            outcomes[(result.reason or "rounds")[:3]] += 1
    assert set(outcomes) == {"refused", "rou", "k=1", "k=2", "a s", "the"}


@pytest.mark.parametrize("by_exceptions", [False, True])
def test_a_failed_search_that_is_too_deep_proves_nothing_of_k(fitting, monkeypatch, by_exceptions):
    fitting(1)
    monkeypatch.setattr(policy, "suits_exceptions", lambda *_: by_exceptions)
    g, h = wlcli.read(EXAMPLES / "g.txt"), wlcli.read(EXAMPLES / "h.txt")
    with pytest.raises(wlcli.MemoryLimitError, match="no room"):
        wlcli.distinguish(g, h, 2)
    decided = wlcli.distinguish(g, h, 2, decide=True)
    assert (decided.distinguished, decided.isomorphic) == (None, False)
    assert wlcli.distinguish(g, h, 3).reason == "a search for a mapping fails within 2 levels"


@pytest.mark.parametrize(
    ("pair", "status", "words"),
    [
        ((nx.path_graph(60), nx.cycle_graph(60)), 1, "because k=1 distinguishes them in round 1"),
        ((cycles(60), cycles(30, 30)), 1, "because a search for a mapping fails within 8 levels"),
        ((cycles(60), cycles(60)), 0, "checked edge by edge"),
    ],
)
def test_a_k_that_cannot_fit_gets_its_verdict(wl, write, pair, status, words):
    file = write(graph6(*pair))
    for flags in ([], ["--decide"]):
        result = wl("distinguish", file, "-k", 9, *flags)
        assert result.status == status and words in result.out and "k=9" in result.err
    record = wl("distinguish", file, "-k", 9, "--json").json
    assert record["reason"] and record["distinguished"] == bool(status)
    fields = ("rounds", "rounds_complete", "stable_classes", "first_difference", "witness")
    assert [record[name] for name in fields] == [[], False, None, None, None]
    assert wl("pairs", file, "-k", 9, "--json").json["distinguished"] == bool(status)


@pytest.mark.parametrize(
    ("flags", "reasons"),
    [
        ("", "k=1 does not distinguish them, and a search of 1 level is inconclusive"),
        ("--no-search", "k=1 does not distinguish them, and --no-search forbids a search"),
        ("--rounds 2", "with --rounds only a mapping would, and none was found"),
    ],
)
def test_a_refusal_says_why_each_short_cut_passed(wl, fitting, flags, reasons):
    fitting(1)
    result = wl("distinguish", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "-k", 2, *flags.split())
    assert result.status == 2 and result.err.startswith("no room: no short cut answers, since ")
    assert result.err.endswith(f"{reasons}\n")


def test_a_first_difference_outlives_a_witness_that_does_not_fit(wl, write, monkeypatch):
    def refuse(_):
        raise wlcli.MemoryLimitError("no room")

    monkeypatch.setattr(DenseRefinement, "uneven_class", refuse)
    pair = write(graph6(cycles(6), cycles(3, 3)))
    assert "They first differ in round 1.\n" in wl("distinguish", pair, "-k", 2).out


def test_pairs_counts_an_unknown_verdict_apart(wl, fitting, monkeypatch):
    def refuse(*_):
        raise wlcli.MemoryLimitError("no room")

    fitting(1)
    monkeypatch.setattr("wlcli.answers.many_pairs.first_differences", refuse)
    text = wl("pairs", EXAMPLES / "g.txt", EXAMPLES / "h.txt", "-k", 2, "--decide").out
    assert "0 of 1 pair distinguished at k=2, and 1 not known" in text
