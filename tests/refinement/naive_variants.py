"""docs/variants.md in plain Python: the definitions, and then the digests."""

import itertools
from collections import Counter

import networkx as nx

from tests.naive import arc, atomic_type, numbered
from tests.refinement.digests.naive_digest import WORD, draw, pair, token


def neighbours(graph, v):
    return {w for w in graph if graph.has_edge(v, w) or graph.has_edge(w, v)}


def edge(graph, v, w):
    return arc(graph, v, w), arc(graph, w, v)


def distance(graph, c, v):
    lengths = nx.shortest_path_length(graph.to_undirected(as_view=True), v)
    return [(lengths.get(w), edge(graph, v, w), c(w)) for w in graph]


def subgraph(graph, c, u, v):
    return [(edge(graph, v, w), c(u, w)) for w in neighbours(graph, v)]


def local(graph, c, u, v):
    firsts = [("first", edge(graph, u, w), c(w, v)) for w in neighbours(graph, u)]
    return subgraph(graph, c, u, v) + firsts


def local_folklore(graph, c, u, v):
    return [(c(u, w), c(w, v)) for w in neighbours(graph, u) | neighbours(graph, v)]


def marked_type(graph, t):
    return atomic_type(graph, t[1:]), t[0] == t[1]


# The length of a tuple, its colour in round 0, and its terms.
DEFINITIONS = {
    "distance": (1, atomic_type, distance),
    "subgraph": (2, marked_type, subgraph),
    "local": (2, atomic_type, local),
    "local-folklore": (2, atomic_type, local_folklore),
}


def colourings(graphs, variant):
    """For each round up to the first that splits nothing, the colour of each (side, tuple)."""
    k, start, terms = DEFINITIONS[variant]
    tuples = [(s, t) for s, graph in enumerate(graphs) for t in itertools.product(graph, repeat=k)]

    def signature(s, t):
        multiset = Counter(terms(graphs[s], lambda *other: rounds[-1][s, other], *t))
        return rounds[-1][s, t], frozenset(multiset.items())

    rounds = [numbered({(s, t): start(graphs[s], t) for s, t in tuples})]
    while len(rounds) == 1 or len(set(rounds[-1].values())) > len(set(rounds[-2].values())):
        rounds.append(numbered({(s, t): signature(s, t) for s, t in tuples}))
    return rounds


def vertex_colours(colour, side):
    """A vertex has the multiset of the colours of the tuples that begin with it."""
    rows = {}
    for (s, t), c in colour.items():
        if s == side:
            rows.setdefault(t[0], []).append(c)
    return {u: tuple(sorted(row)) for u, row in rows.items()}


def differ(colour):
    own, other = (Counter(vertex_colours(colour, side).values()) for side in range(2))
    return own != other


def first_difference(g, h, variant):
    return next((r for r, colour in enumerate(colourings([g, h], variant)) if differ(colour)), None)


def digest(graph, variant, rounds=None):
    def word(u, v):
        return token(graph[u][v]) if graph.has_edge(u, v) else 0

    def link(u, v):
        return pair(word(u, v), word(v, u))

    def own(v):
        return pair(token(graph.nodes[v]), word(v, v))

    def pair_type(u, v):
        between = 1 if u == v else link(u, v) if v in neighbours(graph, u) else None
        return draw(own(u), 0) + draw(own(v), 3) + (draw(between, 1) if between else 0)

    def near(c, v):
        return sum(draw(link(v, w), c[w,]) for w in neighbours(graph, v))

    def far(c, v):
        lengths = nx.shortest_path_length(graph.to_undirected(as_view=True), v)
        return near(c, v) + sum(draw(lengths.get(w, 65535) * 2**32 + c[w,], 0) for w in graph)

    def steps(c, u, v):
        def term(w, first, second):
            if variant == "local-folklore":
                first, second = c[u, w], c[w, v]
            return draw(first, 0) * draw(second, 1)

        total = sum(term(w, c[u, w], link(v, w)) for w in neighbours(graph, v))
        return total + sum(term(w, link(u, w), c[w, v]) for w in neighbours(graph, u))

    def marked(u):
        return lambda v: draw(draw(own(v), 1) if v == u else own(v), 0)

    if variant == "subgraph":
        runs = [run(graph, 1, marked(u), near, rounds) for u in graph]
    elif variant == "distance":
        runs = [run(graph, 1, lambda v: draw(own(v), 0), far, rounds)]
    else:
        runs = [run(graph, 2, pair_type, steps, rounds)]
    digits = "".join(f"{sum(halves[h] for halves in runs) % WORD:016x}" for h in range(2))
    return f"wl1-{variant}-" + ("" if rounds is None else f"r{rounds}-") + digits


def run(graph, k, type_of, fingerprint, rounds):
    tuples = list(itertools.product(graph, repeat=k))
    classes, colour, value = [tuples] if tuples else [], {}, {}

    def split(function):
        """Returns each new class's number with its parent's."""
        value.update({t: function(*t) % WORD for t in tuples})
        made = []
        for number in range(len(classes)):
            ordered = sorted(classes[number], key=value.get)
            parts = [list(part) for _, part in itertools.groupby(ordered, value.get)]
            classes[number] = max(parts, key=len)
            for part in parts:
                if part is not classes[number]:
                    made.append(len(classes) * 2**32 + number)
                    classes.append(part)
        colour.update((t, number) for number, members in enumerate(classes) for t in members)
        return made

    def rows():
        return [sum(pair(value[t], colour[t]) for t in tuples if t[0] == u) for u in graph]

    def total(words, h):
        return sum(draw(word, h) for word in words) % WORD

    def absorb(words):
        return [draw(draw(halves[h], h), total(words, h)) for h in range(2)]

    split(type_of)
    halves = [total(rows(), h) for h in range(2)]
    for _ in itertools.count() if rounds is None else range(rounds):
        made = split(lambda *t: fingerprint(colour, *t))
        halves = absorb(made)
        if not made:
            break
    return absorb(rows())
