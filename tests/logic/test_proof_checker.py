"""The checker accepts what docs/proofs.md allows, and nothing else."""

import ast
import inspect
import itertools
import random
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from tests import naive
from tests.graphs import ROOT, cycles, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, tangled_pair
from tests.logic import naive_proofs
from wlcli.errors import ReadError
from wlcli.logic.proofs import position
from wlcli.logic.proofs.parser import parse
from wlcli.logic.proofs.verifying import verification

NO, YES = "wl-proof 1/not isomorphic/", "wl-proof 1/isomorphic/"


def verified(text, g, h):
    return verification(parse(text.replace("/", "\n"), "proof"), ours(g), ours(h))


def labelled(graph, vertices=(), edges=()):
    graph = graph.copy()
    nx.set_node_attributes(graph, dict.fromkeys(vertices, "x"), "label")
    nx.set_edge_attributes(graph, dict.fromkeys(edges, "x"), "label")
    return graph


def looped(graph, *vertices):
    return nx.compose(graph, type(graph)((v, v) for v in vertices))


def directed_cycles(*lengths):
    return nx.disjoint_union_all(nx.cycle_graph(length, nx.DiGraph) for length in lengths)


HEXAGON, TRIANGLES, PATH = cycles(6), cycles(3, 3), nx.path_graph(3)
APART = HEXAGON, TRIANGLES
# A pebble in a triangle of each leaves a hexagon against two triangles.
DEEP = cycles(3, 6), cycles(3, 3, 3)
INNER = "pebble G 3/reject 3/automorphism H 3 6 4 7 5 8/end"
SPIN = "automorphism H 0 3 6 1 4 7 2 5 8"
TURN = "automorphism H 0 3 1 4 2 5"
STRIPED = (
    labelled(cycles(8), edges=[(0, 1), (2, 3), (4, 5), (6, 7)]),
    labelled(cycles(4, 4), edges=[(0, 1), (2, 3), (4, 5), (6, 7)]),
)
MARKED = labelled(cycles(6, 3), [6, 7, 8]), labelled(cycles(3, 3, 3), [6, 7, 8])
ARROWS = directed_cycles(6), directed_cycles(3, 3)
MORE = cycles(3, 3, 3, 3), cycles(3, 3, 6)
ALL = "pebble G 0/reject 0 1 2 3 4 5/{}/end"

# The graphs; a proof with a gap; what makes it hold; what breaks one condition, where, and why.
RULES = {
    "differ": (APART, "{}", ALL.format(""), "differ", 3, "does not tell"),
    "pebble, unbalanced": ((PATH, cycles(3)), "{}", "differ", "pebble G 0/end", 3, "already"),
    "pebble, no vertex": (APART, "pebble G {}/reject 0 1 2 3 4 5/end", "0", "6", 3, "no vertex"),
    "reject, balanced": (
        *(DEEP, "pebble G {}/reject 0/" + SPIN + "/end", "3", "0", 4, "does not reject '0'"),
    ),
    "reject, another colour": (MARKED, "pebble G 0/reject 0 1 2 3 4 {}/end", "5", "6", 4, "candid"),
    "reject, twice": (APART, "pebble G 0/reject 0 1 2 3 4 {}/end", "5", "4", 5, "left: 1"),
    "try, another colour": (
        *(DEEP, f"pebble G 0/try 0/pebble G 1/try {{}}/{INNER}/automorphism H 1 2/end/{SPIN}/end"),
        *("1", "3", 6, "not a candidate"),
    ),
    "try, an open node": (
        *(DEEP, f"pebble G 0/try 0/{{}}/{SPIN}/end", INNER, "pebble G 3/end", 6, "left: 6"),
    ),
    "try, unbalanced": (APART, ALL, "", "try 0/pebble G 1/end", 6, "already"),
    "automorphism, edges": (APART, ALL, TURN, "automorphism H 0 3", 5, "edges"),
    "automorphism, the other graph's": (APART, ALL, TURN, TURN.replace("H", "G"), 5, "edges"),
    "automorphism, repeats": (APART, ALL, TURN, "automorphism H 0 1 | 0 1", 5, "repeat"),
    "automorphism, direction": (ARROWS, ALL, TURN, "automorphism H 0 1", 5, "edges"),
    "automorphism, edge labels": (
        *(STRIPED, "pebble G 0/reject 0 1 2 3 4 5 6 7/automorphism H {}/end"),
        *("0 2 | 1 3", "0 1 2 3", 5, "edges"),
    ),
    "automorphism, vertex labels": (MARKED, ALL, TURN, "automorphism H 0 6|1 7|2 8", 5, "colour"),
    "automorphism, pebbles": (
        *(DEEP, f"pebble G 0/try 0/pebble G 3/reject 3/{{}}/end/{SPIN}/end"),
        *("automorphism H 3 6 4 7 5 8", SPIN, 7, "colour"),
    ),
    "end, an orbit left": (
        *(APART, "pebble G 0/reject 0/{}/end", TURN, "automorphism H 0 1 2", 6, "left: 3"),
    ),
    "end, another node's automorphism": (
        DEEP,
        f"pebble G 0/{SPIN}/automorphism H 3 6 4 7 5 8/try 0/pebble G 3/reject 3/{{}}/end/end",
        *("automorphism H 3 6 4 7 5 8", "", 10, "left: 5"),
    ),
    "end, as many left as the orbit has": (
        *(MORE, "pebble G 0/reject 6 7 8 9 10 11/automorphism G {}/end"),
        *("0 3 6 1 4 7 2 5 8", "0 3 1 4 2 5", 6, "left: 6; vertices in the pebble's orbit: 6"),
    ),
    "end, another vertex's orbit": (
        MORE,
        "pebble G {}/reject 6 7 8 9 10 11/automorphism G 0 3 6 1 4 7 2 5 8/end",
        *("0", "9", 6, "orbit: 1"),
    ),
    "end, on the other side": (
        *(APART, "pebble H 0/reject 0/automorphism {}/end", "G 0 1 2 3 4 5", "H 0 1 2", 6, "left"),
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_a_tree_fails_where_one_condition_is_broken(rule):
    graphs, frame, right, wrong, line, reason = RULES[rule]
    assert verified(NO + frame.format(right), *graphs).isomorphic is False
    failure = verified(NO + frame.format(wrong.replace("|", " | ")), *graphs)
    assert (bool(failure), failure.isomorphic, failure.line) == (False, None, line)
    assert reason in failure.reason


@pytest.mark.parametrize(
    ("g", "h", "wrong", "line", "reason"),
    [
        (PATH, PATH, "0 1/1 0/2 2", 4, "edges"),
        (PATH, PATH, "0 0/1 1", 2, "leaves out"),
        (PATH, PATH, "0 0/1 1/2 0", 5, "repeats"),
        (PATH, PATH, "0 0/1 1/0 2", 5, "repeats"),
        (PATH, PATH, "0 0/1 1//2 3", 6, "does not have"),
        (PATH, PATH, "0 0/01 1/2 2", 4, "does not have"),
        (*[labelled(PATH, [2])] * 2, "0 2/1 1/2 0", 3, "label"),
        (*[labelled(PATH, edges=[(0, 1)])] * 2, "0 2/1 1/2 0", 3, "label"),
        (*[looped(PATH, 2)] * 2, "0 2/1 1/2 0", 5, "edges"),
        (*[nx.path_graph(3, nx.DiGraph)] * 2, "0 2/1 1/2 0", 3, "edges"),
    ],
)
def test_a_mapping_fails_where_one_condition_is_broken(g, h, wrong, line, reason):
    assert verified(YES + "2 2/0 0/1 1", g, h).isomorphic is True
    failure = verified(YES + wrong, g, h)
    assert (bool(failure), failure.line) == (False, line) and reason in failure.reason


@pytest.mark.parametrize(
    "h",
    [
        cycles(3),
        nx.disjoint_union(PATH, nx.empty_graph(1)),
        labelled(PATH, [1]),
        labelled(PATH, edges=[(1, 2)]),
    ],
)
def test_a_mapping_into_a_graph_with_something_more_fails(h):
    assert not verified(YES + "0 0/1 1/2 2", PATH, h) and verified(NO + "differ", PATH, h)


def test_graphs_without_vertices_are_isomorphic():
    empty = nx.Graph(), nx.Graph()
    assert verified(YES, *empty).isomorphic and not verified(NO + "differ", *empty)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a proof"),
        ("0 1/1 2", "not a proof"),
        ("wl-proof 2/isomorphic", "version 1, not '2'"),
        ("wl-proof 1/differ", "must follow"),
        (YES + "0 0//1 1 2/2", ":5: expected two names"),
        (YES + "0 |", ":3: expected two names"),
        (YES + "0 0/1\u00a01", ":4: white space"),
        (NO + "pebble G 0/reject 1\x1c2/end", ":4: white space"),
        (NO + "pebble G %ZZ/end", ":3: a % must"),
        (YES + "0 %FF", ":3: a % must"),
        (NO, "stops before"),
        (NO + "pebble G 0/reject 1", "stops before"),
        (NO + "pebble G 0/try 1/end", ":5: expected pebble"),
        (NO + "pebble G 0/try 1/differ/end", ":5: expected pebble"),
        (NO + "pebble G 0/pebble G 1/end/end", ":4: expected reject or"),
        (NO + "pebble G 0/end/end", ":5: expected nothing more"),
        (NO + "differ/differ", ":4: expected nothing more"),
        (NO + "pebble K 0/end", ":3: this is not the form"),
        *(
            (NO + f"pebble G 0/{step}/end", ":4: this is not the form")
            for step in ("reject", "try 1 2", "end 1", "automorphism H", "automorphism H 1 2 | 3")
        ),
    ],
)
def test_a_malformed_proof_is_refused(text, message):
    with pytest.raises(ReadError, match=message):
        parse(text.replace("/", "\n"), "proof")


def test_comments_spacing_and_line_ends_mean_nothing():
    text = "\ufeff# mine\n\nwl-proof  1\r\n# why\rnot\tisomorphic #\r\n\tpebble G 0 # a\r\n"
    assert verified(f"{text}reject %30\r\n\r\n{TURN}\r\nend", *APART)
    assert verified(f"{text}end", *APART).line == 7


def partition(colours):
    return np.unique(colours, return_index=True)[1][np.unique(colours, return_inverse=True)[1]]


@pytest.mark.parametrize(("wide", "bits"), [(0, None), (10**6, None), (8, 7)])
def test_colourings_are_those_of_the_definition(monkeypatch, wide, bits):
    """Narrow and wide splits, and counts that need several integers."""
    monkeypatch.setattr(position, "_WIDE", wide)
    for seed in range(60):
        rng = random.Random(seed)
        g, h = tangled_pair(seed, 2)[:2] if seed % 2 else random_pair(seed, 12)
        if (len(g), len(ours(g).targets)) != (len(h), len(ours(h).targets)) or len(g) > 30:
            continue
        both, state, pebbles = naive_proofs.union(g, h), position.Position(ours(g), ours(h)), []
        vertices, balanced = list(both), state.begin()
        state._bits = bits or state._bits
        marks = [state.mark()]
        for _ in range(5):
            colours = naive_proofs.colouring(both, pebbles)
            assert balanced == naive_proofs.is_balanced(colours), seed
            if balanced and vertices:
                assert np.array_equal(partition(state.colours), partition([*colours.values()]))
                assert np.array_equal(
                    state.sizes[state.colours],
                    [list(colours.values()).count(c) for c in colours.values()],
                )
                v = rng.choice(vertices)
                pebbles.append((v, rng.choice(naive_proofs.candidates(colours, v))))
                balanced = state.pebble(*map(vertices.index, pebbles[-1]))
                marks.append(state.mark())
            elif pebbles:
                del pebbles[-1], marks[-1]
                state.undo(marks[-1])
                balanced = True


def changed(rng, text, others):
    """With a line or a word dropped, repeated, or taken from elsewhere."""
    lines = [line.split() for line in text.splitlines()]
    donor = rng.choice(rng.choice(others).splitlines()[2:]).split()
    i = rng.randrange(2, len(lines))
    words, j = lines[i], rng.randrange(len(lines[i]))
    lines[i : i + 1] = rng.choice(
        [
            [],
            [words, words],
            [donor, words],
            [words[:j] + words[j + 1 :]],
            [[*words[:j], rng.choice(["G", "H", *"012345"]), *words[j + 1 :]]],
            [[*words[:-1], rng.choice("012345")]],
        ]
    )
    return "\n".join(map(" ".join, lines)) + "\n"


def test_trees_hold_as_the_definition_says_and_never_for_isomorphic_graphs():
    """Each is tried on its own graphs, on an isomorphic pair, and after random changes."""
    pairs = [tangled_pair(seed, 1) for seed in range(24)]
    pairs += [(*DEEP, False), (*MORE, False), (*cfi_graphs(nx.cycle_graph(3)), False)]
    texts = [naive_proofs.tree(random.Random(i), g, h) for i, (g, h, _) in enumerate(pairs)]
    rng, held = random.Random(0), 0
    for (g, h, isomorphic), text in zip(pairs, texts, strict=True):
        assert bool(verified(text, g, h)) != isomorphic
        for attempt in [text, rng.choice(texts), *(changed(rng, text, texts) for _ in range(8))]:
            try:
                result = verified(attempt, g, h)
            except ReadError:
                continue
            assert result.line == naive_proofs.first_failure(attempt, g, h), attempt
            assert not (result and isomorphic)
            assert not verified(attempt, g, shuffled(rng, g)) and not verified(attempt, h, h)
            held += bool(result)
    assert held > 20


def test_a_mapping_holds_exactly_if_it_is_an_isomorphism():
    for seed in range(40):
        g, h = random_pair(seed, 4)
        texts = (
            YES + "/".join(f"{v} {w}" for v, w in zip(g, images, strict=False))
            for images in itertools.permutations(h)
        )
        assert any(verified(text, g, h) for text in texts) == naive.isomorphic(g, h)


def test_a_deep_proof_needs_no_recursion():
    depth, limit = 150, sys.getrecursionlimit()
    g, h = (nx.disjoint_union(graph, nx.empty_graph(depth)) for graph in APART)
    down = "".join(f"pebble G {v}/try {v}/" for v in range(6, 6 + depth))
    left = (range(v, 6 + depth) for v in reversed(range(6, 5 + depth)))
    up = "".join(f"/automorphism H {' '.join(map(str, cycle))}/end" for cycle in left)
    sys.setrecursionlimit(len(inspect.stack(0)) + depth // 2)
    try:
        assert verified(NO + down + ALL.format("") + "/end" + up, g, h)
    finally:
        sys.setrecursionlimit(limit)


def test_the_checker_loads_nothing_of_the_engine():
    code = "import sys, wlcli.logic.proofs.verifying; print([*sys.modules])"
    loaded = ast.literal_eval(
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    )
    assert "wlcli.logic.proofs.checker" in loaded
    checked = "wlcli.kernels", "wlcli.search", "wlcli.refinement", "wlcli.answers"
    assert [name for name in loaded if name.startswith(checked)] == []
