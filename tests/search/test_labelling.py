"""Canonical orders and automorphism groups, beside their definitions."""

import decimal
import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

import wlcli
from tests import naive
from tests.benchmarks import families
from tests.graphs import cycles, ours, random_pair, shuffled
from tests.hard_graphs import cfi_graphs, layered_graph, multipede, necklace, tangled_pair
from wlcli.graph import GraphRun
from wlcli.graph.mapping import is_isomorphism
from wlcli.graph.unions import run_of
from wlcli.refinement.settings import Settings
from wlcli.search._heuristics import Experiments, Selector
from wlcli.search._nodes import Nodes
from wlcli.search.assembly import WHOLE_HASH, new_tree, new_workspace
from wlcli.search.form._labeller import Labeller
from wlcli.search.form._selector import FormSelector
from wlcli.search.form._tree import Tree
from wlcli.search.form.labels import ranked
from wlcli.search.symmetry import Group, automorphism_group, canonical_orders

MASKS = [WHOLE_HASH, 0, 3]


def renumbered(graph, order):
    """The labels of the vertices and arcs, by their places in the order."""
    place = np.argsort(order)

    def texts(labels, count):
        return [labels.texts[code] for code in labels.codes] if labels else [""] * count

    ends = place[graph.tails()].tolist(), place[graph.targets].tolist()
    arcs = zip(*ends, texts(graph.edge_labels, len(graph.targets)), strict=True)
    labels = texts(graph.vertex_labels, graph.vertices)
    return tuple(labels[v] for v in order), tuple(sorted(arcs))


def form(graph, hash_mask=WHOLE_HASH):
    order = canonical_orders(GraphRun.of(graph), Settings(), hash_mask)
    assert sorted(order.tolist()) == list(range(graph.vertices))
    return renumbered(graph, order)


def generators(group):
    for start, stop in itertools.pairwise(group.starts):
        image = np.arange(len(group.orbits), dtype=np.int32)
        image[group.points[start:stop]] = group.images[start:stop]
        yield image


def generated(group):
    """All its elements."""
    moves, elements = list(generators(group)), [tuple(range(len(group.orbits)))]
    seen = set(elements)
    for element in elements:
        new = {tuple(move[list(element)].tolist()) for move in moves} - seen
        elements += new
        seen |= new
    return seen


def all_automorphisms(graph):
    """By the definition, a vertex at a time."""
    labels, arcs = renumbered(graph, range(graph.vertices))
    arcs = {(u, v): label for u, v, label in arcs}
    images = [()]
    for v in range(graph.vertices):
        images = [
            (*image, w)
            for image in images
            for w in range(graph.vertices)
            if w not in image
            and labels[v] == labels[w]
            and all(
                (arcs.get((u, v)), arcs.get((v, u))) == (arcs.get((x, w)), arcs.get((w, x)))
                for u, x in enumerate((*image, w))
            )
        ]
    return set(images)


def order_by_stabilisers(graph):
    """The product of orbit sizes down a chain of stabilisers, each from a search of its own."""
    fixed, order = [], 1
    while len((group := automorphism_group(graph, Settings(), fixed)).points):
        fixed.append(int(group.points[0]))
        order *= int((group.orbits == group.orbits[fixed[-1]]).sum())
    return order


@pytest.mark.parametrize("hash_mask", MASKS)
def test_forms_are_equal_exactly_for_isomorphic_graphs(hash_mask):
    pairs = [(*pair, naive.isomorphic(*pair)) for pair in (random_pair(s, 8) for s in range(100))]
    for seed, (g, h, isomorphic) in enumerate([*pairs, *map(tangled_pair, range(50))]):
        assert (form(ours(g), hash_mask) == form(ours(h), hash_mask)) == isomorphic, seed


@pytest.mark.parametrize("hash_mask", MASKS)
def test_groups_are_those_of_the_definition(hash_mask):
    for seed in range(100):
        graph = ours(random_pair(seed, 6)[0] if seed % 2 else layered_graph(seed, 9))
        if automorphism_group(graph, Settings()).order() > 1000:
            continue
        everything = all_automorphisms(graph)
        for fixed in ([], [0], [1, 0])[: graph.vertices + 1]:
            group = automorphism_group(graph, Settings(), fixed, hash_mask)
            expected = {image for image in everything if all(image[v] == v for v in fixed)}
            assert generated(group) == expected and group.order() == len(expected), seed
            assert group.orbits.tolist() == [min(each) for each in zip(*expected, strict=True)]


@pytest.mark.parametrize("hash_mask", MASKS)
def test_no_numbering_changes_a_form_or_a_group(hash_mask):
    for seed in range(hash_mask % 100, hash_mask % 100 + 25):
        graph, rng = layered_graph(seed, 80), random.Random(seed)
        copies = [ours(shuffled(rng, graph)) for _ in range(3)]
        assert len({form(copy, hash_mask) for copy in copies}) == 1, seed
        for copy in copies[:2]:
            group = automorphism_group(copy, Settings(), hash_mask=hash_mask)
            assert all(is_isomorphism(copy, copy, image) for image in generators(group))
        assert group.order() == order_by_stabilisers(copies[0]), seed


def test_experiments_change_no_form():
    for seed in range(60):
        graph = ours(layered_graph(seed, 60))
        tree = Tree(Nodes(new_workspace(Settings())), FormSelector(), Experiments())
        order = Labeller(tree, False).orders(ranked(GraphRun.of(graph)), 1)
        assert renumbered(graph, order) == form(graph), seed


def test_another_selector_gives_the_same_group():
    for seed in range(60):
        graph = ours(layered_graph(seed, 60))
        labeller = Labeller(new_tree(new_workspace(Settings()), Selector()), True)
        group = Group(*labeller.automorphisms(ranked(GraphRun.of(graph)), []), 0)
        usual = automorphism_group(graph, Settings())
        assert group.order() == usual.order() and (group.orbits == usual.orbits).all(), seed


def test_a_form_does_not_depend_on_the_rest_of_the_run():
    graphs = [ours(layered_graph(seed, 30)) for seed in range(40)] + [ours(nx.empty_graph(0))]
    for chosen in (graphs, graphs[::-1]):
        alone = [canonical_orders(GraphRun.of(graph), Settings()) for graph in chosen]
        run = run_of(chosen)
        together = np.split(canonical_orders(run, Settings()), run.starts[1:-1])
        for graph, own, other in zip(chosen, alone, together, strict=True):
            assert renumbered(graph, own) == renumbered(graph, other)


def test_direction_and_labels_give_the_groups_that_gadgets_give():
    """Each arc becomes a path whose vertices are coloured, so the two searches share no links."""
    for seed in range(12):
        rng = random.Random(seed)
        arcs = [(v, (v + step) % 6) for step in rng.sample(range(1, 6), 2) for v in range(6)]
        graph = nx.lexicographic_product(nx.DiGraph(arcs), nx.cycle_graph(2, nx.DiGraph))
        graph = nx.cartesian_product(graph, nx.cycle_graph(rng.choice([3, 4]), nx.DiGraph))
        graph, gadgets = nx.convert_node_labels_to_integers(graph), nx.Graph()
        for u, v in graph.edges:
            graph[u][v]["label"] = label = "a" if seed % 2 and abs(u - v) > 8 else None
            nx.add_path(gadgets, [u, (u, v, 0), (u, v, 1), v])
            gadgets.add_node((u, v, 0), label=f"tail of {label}")
        groups = [automorphism_group(ours(each), Settings()) for each in (graph, gadgets)]
        assert groups[0].order() == groups[1].order(), seed


# Connected, regular and of one size, so that only a search tells them apart.
PRISM, K33 = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)
BEADS = [PRISM, K33, K33, PRISM, K33, K33]
KNOWN = {
    "beads on one hub": (lambda: necklace(BEADS, 1), 4 * 12**2 * 72**4, 4),
    "beads on two hubs": (lambda: necklace(BEADS, 2), 4 * 12**2 * 72**4, 4),
    "Petersen": (nx.petersen_graph, 120, 1),
    "Hoffman-Singleton": (nx.hoffman_singleton_graph, 252_000, 1),
    "7-cube": (lambda: nx.hypercube_graph(7), 2**7 * math.factorial(7), 1),
    "torus": (lambda: nx.grid_2d_graph(9, 9, periodic=True), 8 * 81, 1),
    "plane": (lambda: nx.Graph(families.plane(5)[1].tolist()), 2 * 372_000, 1),
    "binary tree": (lambda: nx.balanced_tree(2, 9), 2**511, 10),
    "star": (lambda: nx.star_graph(300), math.factorial(300), 2),
    "cycles": (lambda: cycles(3, 3, 3, 5, 5, 6), 6**3 * 6 * 10**2 * 2 * 12, 3),
    "CFI": (lambda: cfi_graphs(nx.frucht_graph())[1], 2**7, 12 + 2 * 18),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_groups(name):
    make, order, orbits = KNOWN[name]
    group = automorphism_group(ours(nx.convert_node_labels_to_integers(make())), Settings())
    assert (group.order(), group.order_text()) == (order, str(order))
    assert len(set(group.orbits.tolist())) == orbits


def test_a_large_order_is_written_out_and_has_few_generators():
    group = automorphism_group(ours(nx.star_graph(5000)), Settings())
    assert decimal.Decimal(group.order_text()) == math.factorial(5000) and len(group.starts) == 3


def test_a_search_keeps_to_the_memory_allowed():
    graph = ours(multipede(500, 550))
    with pytest.raises(wlcli.MemoryLimitError, match=r"more than .* --max-memory allows 1\.0 MiB"):
        automorphism_group(graph, Settings(max_memory=1 << 20))
