"""Whatever a message recommends works, and a refusal names its option and a size."""

import random
import re
import shlex

import networkx as nx
import pytest

import wlcli
from tests import networks
from tests.graphs import EXAMPLES, cycles, from_simple, shuffled
from wlcli.answers.colouring import Colouring, refined
from wlcli.graph.constructions import cfi_pair, named_base
from wlcli.refinement.blocks import budget
from wlcli.refinement.settings import Settings

SIZE = r"needs (about|more than) [\d.,]+ (bytes|[KMGTP]iB)"
G, H = EXAMPLES / "g.txt", EXAMPLES / "h.txt"


def sparse6(*graphs):
    return b"".join(nx.to_sparse6_bytes(graph, header=False) for graph in graphs)


def test_dimension_recommends_explain_only_where_that_fits(wl, write):
    pair = write(sparse6(cycles(1000), cycles(997, 3))), "--max-memory", "2M"
    found = wl("dimension", *pair).out
    assert "distinguished at k=2, in round" in found and "wl explain" not in found
    refusal = wl("explain", *pair)
    assert refusal.status == 2 and "there is one at k=2" in refusal.err
    assert re.search(SIZE, refusal.err) and "sure to fit" not in refusal.err
    assert "wl explain writes one" in wl("dimension", G, H).out and wl("explain", G, H).status == 0


def test_a_dimension_past_the_default_is_passed_on_to_explain(wl, monkeypatch):
    monkeypatch.setattr("wlcli.cli.commands.dimension.DEFAULT_MAX_K", 2)
    assert "wl explain --k 3 writes one" in wl("dimension", G, H).out


def test_dimension_does_not_recommend_a_k_below_those_that_it_has_done(wl, write):
    pair = write(sparse6(*map(from_simple, cfi_pair(named_base("K4")))))
    # Over orbits k=2 fits in less than its worst case, and k=3 does not fit.
    flags = ["--max-k", 6, "--max-memory", "100K", "--no-search"]
    found = wl("dimension", pair, *flags).out
    assert "not distinguished up to k=2" in found and re.search(f"k=3 .*{SIZE}", found)
    assert "sure to fit" not in found and "--max-k" not in found
    assert "sure to fit" not in wl("explain", pair, *flags[:-1]).err


@pytest.mark.parametrize("flags", ["-k 2", "-k 2 --decide", "-k 2 --exact", "--variant local"])
@pytest.mark.parametrize("memory", ["4M", "1G"])
def test_classes_names_a_way_to_list_them_that_works(wl, write, flags, memory):
    tree = nx.barabasi_albert_graph(320, 1, seed=0)
    words = [write(sparse6(tree, cycles(3), tree)), *flags.split(), "--max-memory", memory]
    advice = wl("classes", *words).out.splitlines()[-1]
    assert ("wl uniq -d --json" in advice) == (memory == "4M")
    listed = wl(*(["uniq", "-d"] if "wl uniq" in advice else ["classes"]), *words, "--json")
    assert (listed.status, len(listed.records)) == (0, 2)


@pytest.mark.parametrize(
    ("words", "advice", "ways"),
    [
        ("distinguish", "--k 2, or --decide to", ["distinguish --k 2", "distinguish --decide"]),
        ("distinguish --changes", "Try --decide to", ["distinguish --changes --decide"]),
        ("distinguish --no-search", "--decide in place of --no-search", ["distinguish --decide"]),
        ("distinguish --variant local", "--k 2 in place of --variant", ["distinguish --k 2"]),
        ("distinguish --rounds 1", "Try without --rounds", ["distinguish"]),
        ("distinguish --k 2 --max-memory 200K", "Try --decide to", ["distinguish --k 2 --decide"]),
        ("dimension --max-k 2", "--max-k 3, or wl distinguish --decide", ["dimension --max-k 3"]),
        ("dimension --max-k 2 --max-memory 200K", "Try wl distinguish", ["distinguish --decide"]),
        ("explain --k 2", "try --k 3, or wl distinguish", ["explain --k 3"]),
        ("explain --max-k 2", "try --max-k 3, or wl", ["explain --max-k 3"]),
        ("explain --k 2 --max-memory 200K", "try wl distinguish", ["distinguish --proof p"]),
    ],
)
def test_what_an_open_pair_recommends_works(wl, words, advice, ways):
    result = wl(*words.split(), G, H)
    assert advice in result.out + result.err
    limit = words.split()[-2:] if "--max-memory" in words else []
    assert all(wl(*way.split(), *limit, G, H).status in (0, 1) for way in ways)


@pytest.mark.parametrize(
    ("words", "option"),
    [
        ("distinguish g g", "--plot p.svg"),
        ("colors g", "--plot p.svg"),
        ("colors g", "--tuples"),
        ("colors g", "--matrix m.npy"),
        ("colors g", "--output roles.csv"),
        ("classes g g", "--json"),
        ("classes g g", "--by-round"),
    ],
)
def test_a_refusal_names_the_option_that_needs_every_tuple(wl, write, words, option):
    write(sparse6(nx.gnm_random_graph(1000, 3000, seed=1)), "g")
    words = [*words.split(), "-k", 2, "--max-memory", "10M"]
    result = wl(*words, *option.split())
    assert result.status == 2 and re.search(f"with {option.split()[0]}, .*{SIZE}", result.err)
    assert "sure to fit" not in result.err and wl(*words).status == 0


@pytest.mark.parametrize(
    ("words", "option"),
    [
        ("-k 3 --no-search --max-memory 200K", "--exact"),
        ("-k 3 --no-search --max-memory 200K", "--cross-tuples"),
        ("--max-memory 4K", "--decide"),
    ],
)
def test_a_refusal_names_the_option_that_made_a_pair_too_large(wl, words, option):
    result = wl("distinguish", G, H, *words.split(), option)
    assert result.status == 2 and re.search(f"with {option}.*{SIZE}", result.err)
    assert wl("distinguish", G, H, *words.split()).status in (0, 1)


@pytest.mark.parametrize("option", ["--quotient q", "--matrix m -k 2", "--schurian -k 2"])
def test_what_needs_the_stable_colouring_says_to_leave_out_rounds(wl, option):
    words = ["colors", EXAMPLES / "paper.txt", *option.split()]
    expected = f"{option.split()[0]} needs the stable colouring: leave out --rounds\n"
    assert wl(*words, "--rounds", 1).err == expected and wl(*words).status == 0


@pytest.mark.parametrize(
    "words",
    [
        *("hash -k 3", "hash -k 3 --rounds 2", "hash --variant local", "colors -k 3 --exact"),
        *("hash --vertices --rounds 300", "colors -k 3", "features -k 2 --rounds 9 -o out"),
    ],
)
def test_what_is_sure_to_fit_does(wl, write, words):
    file, followed = write(sparse6(nx.gnm_random_graph(24, 60, seed=1))), 0
    for memory in (2**power for power in range(11, 21)):
        arguments = [*words.split(), file, "--max-memory", memory]
        refusal = wl(*arguments).err
        assert not refusal or re.search(SIZE, refusal)
        if advice := re.search(r": (k=|--rounds )(\d+) is sure to fit", refusal):
            kept = [word for word in arguments if word not in ("--variant", "local")]
            assert wl(*kept, "-k" if advice[1] == "k=" else "--rounds", advice[2]).status == 0
            followed += 1
    assert followed


@pytest.mark.parametrize("test", ["-k 9", "-k 3 --rounds 1", "--variant local"])
def test_a_digest_that_cannot_fit_names_what_works(wl, write, test):
    flags = write(sparse6(nx.path_graph(90), nx.path_graph(90))), "--max-memory", "100K"
    result = wl("hash", *flags, *test.split())
    assert result.status == 2 and "wl uniq and wl hash --canonical need no" in result.err
    assert wl("hash", *flags, "--canonical").status == wl("uniq", *flags, *test.split()).status == 0


@pytest.mark.parametrize("test", ["-k 2 --exact", "-k 3 --rounds 1", "-k 2", "--variant local"])
def test_uniq_never_needs_a_digest_that_does_not_fit(wl, write, test):
    rng = random.Random(0)
    graphs = [nx.gnm_random_graph(n, 2 * n, seed=n) for n in range(5, 40)]
    file = write(sparse6(*graphs, *(shuffled(rng, graph) for graph in graphs)))
    for memory in ("30K", "45K", "70K", "100K"):
        result = wl("classes", "--count", file, *test.split(), "--max-memory", memory)
        assert result == (0, f"{len(graphs)}\n", "")


@pytest.mark.parametrize("cause", ["memory", "work"])
def test_the_engine_by_blocks_gives_its_cause_and_sizes(wl, write, monkeypatch, cause):
    if cause == "work":
        monkeypatch.setattr(budget, "_STABLE_TERMS_A_BYTE", 0)
    _, edges = networks.square_grid(1600)
    flags = write(sparse6(nx.Graph(edges.tolist()))), "--max-memory"
    flags += ("1M",) if cause == "memory" else ("100M",)
    monkeypatch.setattr("wlcli.refinement.choice.MOST_TUPLES", 0)  # as for a larger graph
    refusal = wl("colors", "-k", 2, *flags).err
    assert ("too much work" in refusal) == (cause == "work")
    assert re.search(rf"{SIZE} of memory \([\d.]+ MiB at worst\), and --max-memory allows", refusal)
    assert refusal.endswith(": k=1 is sure to fit\n") and wl("colors", *flags).status == 0


def test_a_matrix_counts_together_with_its_refinement():
    graph = wlcli.read(G)
    refinement = refined(graph, Settings(2))
    refinement.drop_scratch()
    sorting, held = 64 * graph.vertices, refinement.held  # it sorts a row to number the relations

    def configuration(room):
        return Colouring(refinement, Settings(2, max_memory=held + room)).configuration()

    assert configuration(sorting).matrix().shape == (16, 16)
    with pytest.raises(
        wlcli.MemoryLimitError, match=r"matrix of 16 by 16 .* counting .* refinement"
    ):
        configuration(16 * 16 - 1).matrix()


def test_a_formula_lists_the_reading_options_that_check_needs(wl, write):
    g, h = write("a|b/1|2/2|3/3|1/3|4"), write("a|b/1|2/2|3/3|4/4|1")
    flags = ["--format", "edgelist", "--header", "--delimiter", "|"]
    text = wl("explain", g, h, *flags).out
    listed = shlex.split(re.search("# read with (.*)", text)[1])
    assert listed == flags
    assert [wl("check", "-", each, *listed, stdin=text).status for each in (g, h)] == [0, 1]


@pytest.mark.parametrize("word", ["compare", "iso"])
def test_other_words_for_distinguish_point_to_it(wl, word):
    result = wl(word, "a", "b")
    assert result.status == 2 and "Did you mean 'distinguish'?" in result.err


def test_what_is_worked_out_from_the_colours_keeps_to_the_limit(wl, write):
    torus = write(sparse6(nx.grid_2d_graph(20, 20, periodic=True)))
    assert wl("colors", torus, "-k", 2, "--json", "--max-memory", "2M").status == 0
    listing = wl("colors", torus, "-k", 2, "--json", "--max-memory", "2M", "--tuples")
    assert (listing.status, listing.out) == (2, "")
    assert listing.err.startswith("with --tuples") and re.search(SIZE, listing.err)
    tables = wl("explain", write(wl("generate", "cfi", "K4").out), "--max-memory", "1M")
    assert tables.status == 2 and re.search(f"a subformula .* {SIZE}", tables.err)
