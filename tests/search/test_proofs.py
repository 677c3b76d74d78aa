"""The proofs that wl writes hold, and `--proof`, `wl verify` and the API say so rightly."""

import gzip
import itertools
import pickle
import random

import networkx as nx
import pytest

import wlcli
from tests import naive
from tests.graphs import EXAMPLES, LABELS, ROOT, cycles, graph6, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, multipede, tangled_pair
from tests.logic import naive_proofs
from tests.logic.test_proof_checker import changed
from wlcli.search.proving import tree

HEXAGON, TRIANGLES = EXAMPLES / "hexagon.txt", EXAMPLES / "triangles.txt"
SHRIKHANDE, ROOK = (nx.read_edgelist(EXAMPLES / name) for name in ("g.txt", "h.txt"))
PRISM, K33 = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)


def proved(g, h, isomorphic):
    """The proof's text, once it is seen to hold."""
    keywords = LABELS | {
        name: None
        for name, items in (
            ("node_attr", nx.get_node_attributes),
            ("edge_attr", nx.get_edge_attributes),
        )
        if not (items(g, "label") or items(h, "label"))
    }
    proof = wlcli.prove(g, h, **keywords)
    assert proof.isomorphic is isomorphic
    assert wlcli.verify(proof, g, h, **keywords) == wlcli.Verification(isomorphic)
    return str(proof)


def lines_of(text, rule):
    return [line.split() for line in text.splitlines() if line.split()[0] == rule]


def copies(*counted):
    return nx.disjoint_union_all([graph for count, graph in counted for _ in range(count)])


def test_small_pairs_with_labels_direction_and_loops():
    for seed in range(150):
        g, h = random_pair(seed, 7)
        proved(g, h, naive.isomorphic(g, h))


def test_components_twins_hubs_and_complements():
    for seed in range(40):
        proved(*tangled_pair(seed))


def nested_family(rng, depth):
    """A few graphs that colour refinement cannot part, even with a pebble or two."""
    if not depth:
        return rng.choice([[SHRIKHANDE, ROOK], [PRISM, K33], cfi_graphs(nx.complete_graph(4))])
    parts, count = nested_family(rng, depth - 1), rng.choice([1, 2, 2, 3])
    family = [nx.disjoint_union_all(rng.choices(parts, k=count)) for _ in range(3)]
    change = rng.choice(["hubs", "hubs", "twins", "complement", "beside", "nothing"])
    if change == "twins" and len(family[0]) < 60:
        return [nx.lexicographic_product(graph, nx.empty_graph(2)) for graph in family]
    for graph in family:
        vertices = list(graph)
        if change == "hubs":
            graph.add_edges_from(("hub", v) for v in vertices)
        elif change == "beside":
            graph.update(nx.relabel_nodes(SHRIKHANDE, lambda v: f"s{v}"))
        elif change == "complement" and len(graph) < 60:
            graph.add_edges_from(list(nx.non_edges(graph)), label=depth)
    return family


def nested_pair(seed):
    rng = random.Random(seed)
    pair = rng.sample(nested_family(rng, rng.choice([1, 2])), 2)
    if rng.random() < 0.2:
        pair = [graph.to_directed() for graph in pair]
        for graph in pair:
            graph.add_edges_from(("source", v) for v in list(graph))
    return [ours(shuffled(rng, graph)) for graph in pair]


def test_components_within_components():
    deep = 0
    for seed in range(40):
        g, h = nested_pair(seed)
        proof = wlcli.prove(g, h)
        assert wlcli.verify(proof, g, h).isomorphic is proof.isomorphic, seed
        deep += bool(lines_of(str(proof), "try"))
    assert deep > 10


def test_the_definition_accepts_our_trees_and_no_change_fits_them_to_isomorphic_graphs():
    rng = random.Random(0)
    pairs = [(SHRIKHANDE, ROOK), (copies((2, PRISM), (1, K33)), copies((1, PRISM), (2, K33)))]
    for g, h in [*pairs, cfi_graphs(nx.complete_graph(4))]:
        g, h = shuffled(rng, g), shuffled(rng, h)
        text = "\n".join(line for line in proved(g, h, False).split("\n") if "#" not in line)
        assert naive_proofs.first_failure(text, g, h) is None
        for attempt, graph in itertools.product(range(15), (g, h)):
            try:
                assert not wlcli.verify(
                    changed(rng, text, [text]) if attempt else text, graph, graph
                )
            except wlcli.ReadError:
                assert attempt


def test_a_cfi_pair_needs_one_path():
    rng = random.Random(0)
    g, h = (shuffled(rng, graph) for graph in cfi_graphs(nx.random_regular_graph(3, 60, seed=1)))
    assert len(lines_of(proved(g, h, False), "try")) <= 31  # the base has so many cycles


def test_rigid_graphs_need_no_automorphisms():
    g, h = multipede(20, 36), multipede(20, 36, twisted=True)
    assert not lines_of(proved(g, h, False), "automorphism")


@pytest.mark.parametrize("hubs", [0, 2])
def test_more_copies_of_a_component_need_no_deeper_tree(hubs):
    def depth(count):
        pair = [copies((count + more, SHRIKHANDE), (count - more, ROOK)) for more in (0, 1)]
        for graph in pair:
            graph.add_edges_from(itertools.product(range(-hubs, 0), list(graph)))
        return len(lines_of(proved(*pair, False), "pebble"))

    assert depth(12) == depth(3) <= 4


def test_the_search_is_asked_for_what_the_generators_at_hand_miss(monkeypatch):
    """Here the pebbled graphs begin with none, bar one that keeps them asking."""
    real = tree.automorphism_group

    def stingy(graph, settings, fixed):
        group = real(graph, settings, fixed)
        return group if fixed else group._replace(starts=group.starts[:2])

    monkeypatch.setattr(tree, "automorphism_group", stingy)
    monkeypatch.setattr(tree, "_FEW_GENERATORS", 0)
    g, h = cfi_graphs(nx.random_regular_graph(3, 40, seed=1))
    assert len(lines_of(proved(g, h, False), "try")) < 100


def test_the_pebbles_orbit_is_completed_where_the_count_needs_it(monkeypatch):
    real, asked = tree.automorphism_group, itertools.count()

    def none_at_first(graph, settings, fixed):
        group = real(graph, settings, fixed)
        return group if next(asked) > 1 else group._replace(starts=group.starts[:1])

    monkeypatch.setattr(tree, "automorphism_group", none_at_first)
    proved(copies((2, PRISM), (1, K33)), copies((1, PRISM), (2, K33)), False)
    assert next(asked) == 3


def test_threads_make_no_difference(monkeypatch):
    monkeypatch.setattr(tree, "_ARCS_WORTH_A_THREAD", 0)
    assert wlcli.prove(SHRIKHANDE, ROOK, jobs=1) == wlcli.prove(SHRIKHANDE, ROOK, jobs=2)


def test_a_tree_is_right_whatever_test_gave_the_verdict(wl):
    for test in (["--k", 1], ["--k", 2], ["--variant", "distance"], ["--k", 2, "-q"]):
        for other in (TRIANGLES, EXAMPLES / "paper.txt", EXAMPLES / "g.txt"):
            assert wl("distinguish", HEXAGON, other, "--proof", "why", *test).status == 1
            assert wl("verify", "why", HEXAGON, other).status == 0


def test_isomorphic_graphs_get_no_tree():
    g = wlcli.read(HEXAGON)
    with pytest.raises(wlcli.WLError, match="no proof was found"):
        list(tree.refutation(g, g, wlcli.refinement.settings.Settings()))


@pytest.mark.parametrize(
    "names",
    [
        ["", "%", "a b", "|", "#x", "%41"],
        ["é", "e\u0301", "\u2028", "\x1b[0m", "\ud800", "a\nb"],
        [1, "1", (1, 2), 1.5, frozenset(), "end"],
        ["12345678", "1234567", "123456789", "2345678", "0", "00"],
        ["12345678", "1234567", "12345679", "2345678", "0", "00"],
    ],
    ids=range(5),
)
def test_any_names(names):
    g, h = (nx.relabel_nodes(graph, dict(enumerate(names))) for graph in (cycles(6), cycles(3, 3)))
    for text in (proved(g, h, False), proved(g, nx.cycle_graph(names[::2] + names[1::2]), True)):
        assert text.replace("\n", "").isprintable()


def test_names_that_print_alike_are_refused():
    graph = nx.path_graph([float("nan"), float("nan")])
    with pytest.raises(wlcli.WLError, match="print differently"):
        wlcli.prove(graph, graph)


def test_results_can_be_pickled():
    proof = wlcli.prove(PRISM, K33)
    for result in (proof, wlcli.verify(proof, PRISM, K33), wlcli.verify(proof, K33, K33)):
        assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    ("other", "status", "verdict"), [(TRIANGLES, 1, "not isomorphic"), (HEXAGON, 0, "isomorphic")]
)
def test_a_written_proof_is_verified(wl, other, status, verdict):
    assert wl("distinguish", HEXAGON, other, "--proof", "why").status == status
    assert wl("verify", "why", HEXAGON, other) == (0, f"proved: {verdict}\n", "")
    assert wl("verify", "why", HEXAGON, other, "-q") == (0, "", "")
    record = {"valid": True, "isomorphic": not status, "line": None, "reason": None}
    assert wl("verify", "why", HEXAGON, other, "--json").json == record


def test_a_proof_does_not_depend_on_the_order_of_the_input(wl, write):
    text = wl("distinguish", HEXAGON, TRIANGLES, "-q", "--proof", "-").out
    g, h = write("4 3/6 1/5 4/2 3/6 5/1 2"), write("f d/a c/e f/b a/e d/c b")
    assert wl("verify", "-", g, h, stdin=text).status == 0
    assert wl("verify", write(gzip.compress(text.encode())), g, h).status == 0


def test_a_failure_names_its_step(wl, write):
    proof = write("wl-proof 1/not isomorphic/pebble G 1/reject a \x1bz/end", "why")
    failure = wl("verify", proof, HEXAGON, TRIANGLES)
    assert failure == (1, "not proved: why:4: H has no vertex '\\x1bz'\n", "")
    assert wl("verify", proof, HEXAGON, TRIANGLES, "-q") == (1, "", "")
    record = wl("verify", proof, HEXAGON, TRIANGLES, "--json").json
    assert (record["valid"], record["isomorphic"], record["line"]) == (False, None, 4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2", "why: this is not a proof"),
        ("wl-proof 1/not isomorphic/pebble G 1", "why: the proof stops"),
        (b"wl-proof 1\nisomorphic\n\xff 1\n", "why:3: a proof is UTF-8"),
    ],
)
def test_a_malformed_file_is_trouble(wl, write, content, message):
    outcome = wl("verify", write(content, "why"), HEXAGON, TRIANGLES)
    assert outcome.status == 2 and message in outcome.err and not outcome.out


def test_other_trouble(wl, write):
    proof = write("wl-proof 1/not isomorphic/differ")
    assert "standard input" in wl("verify", "-", "-").err
    assert wl("verify", "missing", HEXAGON, TRIANGLES).status == 2
    mixed = wl("verify", proof, write("1 2"), write("digraph {1 -> 2}"))
    assert mixed.status == 2 and "is directed" in mixed.err
    assert "--proof" in wl("distinguish", HEXAGON, HEXAGON, "--proof", "p", "--no-search").err
    pair = write(graph6(PRISM, K33))
    assert "one of the inputs" in wl("distinguish", pair, "--proof", pair).err


def test_the_reading_options_are_recorded_and_matter(wl, write, tmp_path):
    g, h = write("1 2/1 2/2 3/3 4"), write("1 2/2 3/2 3/3 4")
    assert wl("distinguish", g, h, "--multi", "--proof", "why").status == 1
    assert "# read with --multi\n" in (tmp_path / "why").read_text()
    assert [wl("verify", "why", g, h, *multi).status for multi in (["--multi"], [])] == [0, 1]


def test_a_proof_is_written_whole_or_not_at_all(wl, write, tmp_path, monkeypatch):
    def interrupted(*_):
        yield from [tree.Step("pebble", 0, [0])] * 10_000
        raise KeyboardInterrupt

    monkeypatch.setattr(tree, "refutation", interrupted)
    assert wl("distinguish", HEXAGON, TRIANGLES, "--proof", write("old", "why")).status == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/proofs/*.proof")), ids=lambda p: p.stem)
def test_proofs_of_version_1_still_hold(wl, path):
    graphs = sorted(set(path.parent.glob(f"{path.stem}.*")) - {path})
    verdict = next(line for line in path.read_text().split("\n") if line.endswith("isomorphic"))
    options = path.read_text().partition("# read with ")[2].split("\n")[0].split()
    assert wl("verify", path, *graphs, *options)[:2] == (0, f"proved: {verdict}\n")
