import itertools
import random
import subprocess
import sys

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, LABELS, cycles, from_simple, ours, paths, random_pair, shuffled
from wlcli.graph.constructions import CLASSIC_PAIRS, cfi_pair, named_base
from wlcli.logic import evaluation
from wlcli.logic.parser import parse
from wlcli.logic.sentence import Sentence

LARGEST = {1: 12, 2: 9, 3: 7}
RELATIONS = {">=": int.__ge__, ">": int.__gt__, "=": int.__eq__, "<=": int.__le__, "<": int.__lt__}
JOINS = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "implies": lambda a, b: b or not a,
    "iff": lambda a, b: a == b,
}


def random_formula(rng, variables, bound, depth):
    """Its text, and its meaning as a function of a graph and an assignment."""
    choice = rng.random()
    if bound and (depth <= 0 or choice < 0.15):
        a, b, label = rng.choice(bound), rng.choice(bound), rng.choice([1, 2, None])
        value = label or "none"
        return rng.choice(
            [
                *[(f"E({a},{b})", lambda g, at: g.has_edge(at[a], at[b]))] * 4,
                (f"{a} = {b}", lambda g, at: at[a] == at[b]),
                (f"label({a}) != {value}", lambda g, at: g.nodes[at[a]].get("label") != label),
                (f"label({a},{b}) = {value}", lambda g, at: naive.arc(g, at[a], at[b]) == (label,)),
            ]
        )
    if bound and choice < 0.55:
        (left, first), (right, second) = (
            random_formula(rng, variables, bound, depth - 1) for _ in range(2)
        )
        if choice < 0.22:
            return f"not {left}", lambda g, at: not first(g, at)
        word = rng.choice(["and", *JOINS])
        return f"({left} {word} {right})", lambda g, at: JOINS[word](first(g, at), second(g, at))
    v = rng.choice([name for name in variables if name not in bound] or variables)
    text, body = random_formula(rng, variables, [*bound, v], depth - 1)
    if choice > 0.9:
        return f"forall {v} {text}", lambda g, at: all(body(g, at | {v: u}) for u in g)
    sign, count = rng.choice(list(RELATIONS)), rng.randint(0, 3)
    return (
        f"exists{sign}{count} {v} {text}",
        lambda g, at: RELATIONS[sign](sum(body(g, at | {v: u}) for u in g), count),
    )


def assert_explains(g, h, k, seed=0):
    sentence = wlcli.explain(ours(g), ours(h), k)
    difference = wlcli.distinguish(ours(g), ours(h), k).first_difference
    assert (sentence is None) == (difference is None)
    if sentence is not None:
        reread = Sentence(parse(str(sentence), "text"))
        assert (reread.variables, reread.rank) == (sentence.variables, sentence.rank)
        assert sentence.variables <= k + 1 and sentence.rank <= difference + k
        for graph, truth in ((g, True), (h, False)):
            for copy in (graph, shuffled(random.Random(seed), graph)):
                assert wlcli.check(str(sentence), copy, **LABELS) is truth
    return sentence


@pytest.mark.parametrize("k", LARGEST)
def test_sentences_keep_their_bounds_and_tell_the_graphs_apart(k):
    found = [assert_explains(*random_pair(seed, LARGEST[k]), k, seed) for seed in range(150)]
    assert 50 < sum(sentence is not None for sentence in found) < 150


@pytest.mark.parametrize("name", CLASSIC_PAIRS)
def test_classic_pairs_are_explained(name):
    g, h = map(from_simple, CLASSIC_PAIRS[name]())
    assert assert_explains(g, h, 3) and assert_explains(h, g, 3)


def test_a_cfi_pair_is_explained():
    assert assert_explains(*map(from_simple, cfi_pair(named_base("K4"))), 3).variables == 4


def test_a_sentence_deeper_than_the_stack():
    sentence = assert_explains(paths(2400, 2402), paths(2401, 2401), 1)
    assert sentence.rank > sys.getrecursionlimit() and sentence.size < 6 * sentence.rank


def test_the_hexagon_takes_one_line():
    lines = str(wlcli.explain(cycles(6), cycles(3, 3))).splitlines()
    assert lines[-1] == "exists x exists y (E(x,y) and not exists z (E(x,z) and E(y,z)))"
    assert [line for line in lines[:-1] if not line.startswith("#")] == ["wl-formula 1"]


@pytest.mark.parametrize("tight", [False, True])
def test_check_agrees_with_the_meaning_of_random_sentences(tight, monkeypatch):
    if tight:
        monkeypatch.setattr(evaluation, "_ASSIGNMENTS_AT_ONCE", 8)
        monkeypatch.setattr(evaluation, "_LARGEST_MATRIX", 0)
    truths = []
    for seed in range(600):
        rng = random.Random(seed)
        graph = random_pair(seed, 5)[0]
        text, meaning = random_formula(rng, "xyz"[: rng.randint(2, 3)], [], rng.randint(2, 5))
        truths.append(meaning(graph, {}))
        assert wlcli.check(text, graph, **LABELS) == truths[-1], (seed, text)
    assert 150 < sum(truths) < 450


@pytest.mark.parametrize(
    ("k", "pair"),
    [
        (1, (cycles(6), cycles(3, 3))),
        (1, tuple(map(from_simple, CLASSIC_PAIRS["decalin-bicyclopentyl"]()))),
        (
            1,
            (
                nx.cycle_graph(7, nx.DiGraph),
                nx.DiGraph(zip(range(7), (1, 2, 0, 4, 5, 6, 3), strict=True)),
            ),
        ),
        (2, tuple(map(from_simple, CLASSIC_PAIRS["shrikhande-rook"]()))),
        (2, tuple(map(from_simple, cfi_pair(named_base("K4"))))),
    ],
)
def test_few_variables_never_separate_what_k_wl_does_not(k, pair):
    g, h = map(ours, pair)
    assert not wlcli.distinguish(g, h, k).distinguished
    for seed in range(300):
        text, _ = random_formula(random.Random(seed), "xyz"[: k + 1], [], 7)
        assert wlcli.check(text, g) == wlcli.check(text, h), text


def test_two_way_arcs_are_seen_at_k_1_as_two_variables_see_them():
    two_cycles, four_cycle = (
        nx.DiGraph([(0, 1), (1, 0), (2, 3), (3, 2)]),
        nx.cycle_graph(4, nx.DiGraph),
    )
    assert assert_explains(two_cycles, four_cycle, 1)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("∀x ∃≥2 y E(x,y)", True),
        ("exists x: exists y. x != y & !E(x,y)", True),
        ("true or true and false", True),
        ("false -> false -> false", True),
        ("not true and false", False),
        ("let far(a,b) = not E(a,b) and a != b\nforall x exists=3 y far(y,x)", True),
        ("let p(a,b) = exists c (E(a,c) and E(c,b))\nforall c p(c,c)", True),
        ("let big = exists>6 x true; not big", True),
        ("let e(a,b,unused) = E(a,b)\nexists x e(x,x,x)", False),
        ("let big = exists>6 x true\n(big or\n big)\n and true # a remark", False),
        ("exists<0 x true", False),
        ("exists>=999999999999 x true", False),
    ],
)
def test_hand_written_sentences(text, truth):
    assert wlcli.check(text, cycles(6)) is truth


def test_a_vertex_without_a_label_has_none():
    with pytest.warns(UserWarning, match="read without any"):
        assert wlcli.check("forall x label(x) = none", cycles(6))


def test_labels_of_every_kind_are_written_and_read_back():
    values = [1.5, -3, 1e300, float("inf"), 'a "b"\né#', "", (1, ("x", None)), (), "none"]
    for first, second in itertools.permutations(values, 2):
        g, h = (nx.MultiGraph([(0, 1, {"w": value}), (0, 1)]) for value in (first, second))
        sentence = wlcli.explain(g, h, edge_attr="w", multi=True)
        truths = [wlcli.check(str(sentence), graph, edge_attr="w", multi=True) for graph in (g, h)]
        assert truths == [True, False]
    assert wlcli.check(
        "exists x exists y label(x,y) = 1.50", nx.Graph([(0, 1, {"w": 1.5})]), edge_attr="w"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1:1: expected a formula, not the end"),
        ("exists x\n  E(x,y)", "2:7: y is free"),
        ("exists x E(x,x) and E(x,x)", "1:23: x is free"),
        ("(true", r"1:6: expected '\)' for the bracket at 1:1"),
        ("true)", "1:5: this bracket closes nothing"),
        ("true true", "1:6: expected an operator or the end"),
        ("exists x E(x)", "1:10: E takes 2 variables, not 1"),
        ("exists>=1.5 x true", "1:9: a count is a whole number"),
        ("let p = p\np", "1:9: p is not defined"),
        ("let p = true\nlet p = true\np", "2:5: p is already defined"),
        ("let p(x,x) = true\ntrue", "1:5: the parameters of p must all differ"),
        ("let p = true\n", "1:13: expected a formula"),
        ("wl-formula 2\ntrue", "1:12: this wl reads format 1, not 2"),
        ('exists x label(x) = "a', "1:21: '\"' opens a string"),
        ("exists x label(x) = " + "(" * 99, "labels nest deeper"),
        ("__import__('os')", "1:1: __import__ is not defined"),
    ],
)
def test_parse_errors_give_the_place(text, message):
    with pytest.raises(wlcli.ReadError, match=message):
        wlcli.check(text, cycles(3))


@pytest.mark.parametrize(
    "text",
    [
        "(" * 20_000 + "true" + ")" * 20_000,
        "not " * 20_000 + "true",
        "exists x " * 3000 + "x = x",
        "true and " * 20_000 + "true",
        "let p0 = true\n"
        + "".join(f"let p{i + 1} = p{i} and p{i}\n" for i in range(3000))
        + "p3000",
    ],
    ids=["brackets", "negations", "quantifiers", "conjunction", "definitions"],
)
def test_deep_nesting(text):
    assert wlcli.check(text, cycles(3))


def test_too_many_variables_are_refused():
    names = [f"v{i}" for i in range(12)]
    text = "".join(f"exists {v} " for v in names) + f"({' and '.join(f'{v} = {v}' for v in names)})"
    with pytest.raises(wlcli.MemoryLimitError, match="12 variables on 100 vertices"):
        wlcli.check(text, cycles(100))


def test_the_checker_loads_nothing_of_the_engine():
    code = "import sys, wlcli.logic.evaluation, wlcli.logic.parser; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "wlcli.logic.evaluation" in modules
    assert not {"wlcli.kernels", "wlcli.search", "wlcli.refinement"} & set(modules)


def test_a_stored_formula_of_version_1_keeps_its_meaning():
    text = (
        "wl-formula 1\n# a remark\n"
        'let p1(x) = exists=1 y (E(y,x) and label(y,x) = {1*"a",1*2.5} and label(y) != (1,none))\n'
        "exists x (p1(x) and not exists y E(x,y) and forall y (x != y or label(y) = none))\n"
    )
    for weight, truth in ((2.5, True), (2, False)):
        graph = nx.MultiDiGraph([(0, 1, {"label": weight}), (0, 1, {"label": "a"})])
        assert wlcli.check(text, graph, multi=True, **LABELS) is truth


def test_explain_and_check_as_commands(wl):
    g, h = EXAMPLES / "g.txt", EXAMPLES / "h.txt"
    assert wl("explain", g, h, "-o", "why").status == 0
    assert wl("check", "why", g)[:2] == (0, "true\n")
    assert wl("check", "why", h)[:2] == (1, "false\n")
    assert wl("check", "why", h, "--json").json["variables"] == 4
    none = wl("explain", g, h, "--k", 2)
    assert (none.status, none.out) == (1, "") and "no sentence with 3 variables" in none.err
    assert wl("explain", g, h, "--max-memory", "10K").status == 2
    assert wl("check", "-", g, stdin="exists x (").err.startswith("-:1:11: expected a formula")


def test_explain_as_json(wl):
    g, h = EXAMPLES / "g.txt", EXAMPLES / "h.txt"
    fields = "sentence", "k", "variables", "rank", "size", "isomorphic"
    for words, status, expected in (
        ([g, h], 0, [wl("explain", g, h).out, 3, 4, 4, 15, False]),
        ([g, h, "--latex"], 0, [wl("explain", g, h, "--latex").out, 3, 4, 4, 15, False]),
        ([g, h, "--k", 2], 1, [None, 2, None, None, None, None]),
        ([g, g], 1, [None, 4, None, None, None, True]),
    ):
        result = wl("explain", *words, "--json")
        assert (result.status, result.err) == (status, "")
        assert [result.json[name] for name in fields] == expected
        assert [each["vertices"] for each in result.json["graphs"]] == [16, 16]


def test_latex_keeps_labels_as_text(wl, write):
    g, h = write(b"a b $x_%\\\n"), write("a b 1")
    latex = wl("explain", g, h, "--edge-attr", 3, "--latex").out
    body = latex[latex.index(r"\begin{align*}") :]
    assert r"\exists x\, \exists y\, (E(x,y) \wedge \ell(x,y) = \texttt{" in body
    assert not set("$%_") & set(body) and "% read with --edge-attr 3" in latex


def test_check_notes_labels_that_were_not_read(wl, write):
    result = wl("check", write("exists x exists y label(x,y) = 5"), write("a b 5"))
    assert result.status == 1 and "read without any (--edge-attr" in result.err


def test_the_api_warns_of_labels_that_the_graph_lacks():
    with pytest.warns(UserWarning, match="speaks of vertex labels"):
        assert not wlcli.check("exists x label(x) = 1", nx.path_graph(2))


def test_a_quantifier_over_two_variables_is_explained():
    with pytest.raises(wlcli.ReadError, match="1:10: a quantifier takes one variable"):
        wlcli.check("forall x y: E(x,y)", nx.path_graph(2))
