"""docs/proofs.md, written for clarity: a checker, and a prover that tries everything.

Graphs are networkx's. A vertex is (side, name), and pebbles are a list of pairs of vertices.
"""

from collections import Counter

import networkx as nx

OTHER = {"G": "H", "H": "G"}


def union(g, h):
    both = nx.DiGraph()
    for side, graph in zip("GH", (g, h), strict=True):
        both.add_nodes_from(((side, str(v)), data) for v, data in graph.nodes(data=True))
        arcs = graph.to_directed().edges(data=True)
        both.add_edges_from(((side, str(u)), (side, str(v)), data) for u, v, data in arcs)
    return both


def arc(both, u, v):
    return repr(both[u][v].get("label")) if v in both[u] else ""


def colouring(both, pebbles):
    def ranks(keys):
        order = {key: i for i, key in enumerate(sorted(set(keys.values())))}
        return {v: order[key] for v, key in keys.items()}

    def start(v):
        marks = tuple(v in pair for pair in pebbles)
        return repr(both.nodes[v].get("label")), arc(both, v, v), marks

    def signature(v):
        seen = [(colours[u], *link) for u, link in links[v].items()]
        return colours[v], *sorted(seen)

    links = {
        v: {u: (arc(both, v, u), arc(both, u, v)) for u in nx.all_neighbors(both, v)} for v in both
    }
    colours = ranks({v: start(v) for v in both})
    while (finer := ranks({v: signature(v) for v in both})) != colours:
        colours = finer
    return colours


def is_balanced(colours):
    own, other = (Counter(c for v, c in colours.items() if v[0] == side) for side in "GH")
    return own == other


def candidates(colours, v):
    return [w for w in colours if w[0] != v[0] and colours[w] == colours[v]]


def orbits(vertices, permutations):
    reached = set(vertices)
    while more := {p.get(v, v) for p in permutations for v in reached} - reached:
        reached |= more
    return reached


def keeps(both, image, colours):
    """Whether a map of some vertices keeps their colours and the arcs among them."""
    return all(colours[v] == colours[image[v]] for v in image) and all(
        arc(both, u, v) == arc(both, image[u], image[v]) for u in image for v in image
    )


def first_failure(text, g, h):
    """The line of the first step that fails in a well-formed tree, or None."""
    both, pebbles, nodes = union(g, h), [], []
    lines = [(i, line.split()) for i, line in enumerate(text.split("\n"), 1) if line.split()]
    for line, (step, *words) in lines[2:]:
        colours = colouring(both, pebbles)
        if step == "differ":
            holds = not is_balanced(colours)
        elif step == "pebble":
            holds = is_balanced(colours) and tuple(words) in both
            nodes.append((tuple(words), [], []))
        else:
            v, refuted, permutations = nodes[-1]
        if step in ("try", "reject"):
            refuted += (answers := [(OTHER[v[0]], word) for word in words])
            holds = set(answers) <= set(candidates(colours, v))
            if step == "try":
                pebbles.append((v, *answers))
            for w in answers if step == "reject" else ():
                holds = holds and not is_balanced(colouring(both, [*pebbles, (v, w)]))
        elif step == "automorphism":
            cycles = [[(words[0], x) for x in c.split()] for c in " ".join(words[1:]).split("|")]
            image = {c[i - 1]: c[i] for c in cycles for i in range(len(c))}
            holds = len(image) == sum(map(len, cycles)) and set(image) <= set(both)
            holds = holds and keeps(both, {u: u for u in both} | image, colours)
            permutations.append(image)
        elif step == "end":
            left = set(candidates(colours, v)) - orbits(refuted, permutations)
            holds = len(left) < len(orbits([v], permutations))
            del nodes[-1], pebbles[-1:]
        if not holds:
            return line
    return None


def automorphism(both, pebbles, v, w):
    """One that fixes the pebbles and takes v to w, or None."""
    own = both.subgraph(u for u in both if u[0] == v[0])
    twice = nx.union(*(nx.relabel_nodes(own, {u: (s, u[1]) for u in own}) for s in "GH"))
    pairs = [(u, u) for pair in pebbles for u in pair if u[0] == v[0]] + [(v, w)]
    image = _extension(twice, [(("G", a[1]), ("H", b[1])) for a, b in pairs])
    return image and {(v[0], a[1]): (v[0], b[1]) for a, b in image.items() if a[1] != b[1]}


def _extension(both, pebbles):
    if not is_balanced(colours := colouring(both, pebbles)):
        return None
    choices = {v: candidates(colours, v) for v in both if v[0] == "G"}
    v = max(choices, key=lambda v: len(choices[v]))
    if len(choices[v]) == 1:
        return {v: w for v, (w,) in choices.items()}
    return next(filter(None, (_extension(both, [*pebbles, (v, w)]) for w in choices[v])), None)


def tree(rng, g, h):
    """A proof by random choices, with every rule. For isomorphic graphs its leaves are false."""
    both = union(g, h)
    steps = _node(rng, both, []) if is_balanced(colouring(both, [])) else ["differ"]
    return "\n".join(["wl-proof 1", "not isomorphic", *steps]) + "\n"


def _node(rng, both, pebbles):
    colours = colouring(both, pebbles)
    choices = [v for v in both if len(candidates(colours, v)) > 1]
    if not choices:
        return [f"pebble {' '.join(rng.choice(list(both)))}", "end"] if both else ["differ"]
    v = rng.choice(choices)
    steps, refuted, permutations = [f"pebble {' '.join(v)}"], [], []

    def join(a, b):
        if image := automorphism(both, pebbles, a, b):
            permutations.append(image)
            steps.append(f"automorphism {a[0]} {cycles_text(image)}")
        return image

    for u in candidates(colours, candidates(colours, v)[0]):
        if u not in orbits([v], permutations) and rng.random() < 0.2:
            join(v, u)
    while len(left := sorted(set(candidates(colours, v)) - orbits(refuted, permutations))) >= len(
        orbits([v], permutations)
    ):
        w = rng.choice(left)
        if not is_balanced(colouring(both, [*pebbles, (v, w)])):
            steps.append(f"reject {w[1]}")
        elif not any(join(u, w) for u in refuted):
            steps += [f"try {w[1]}", *_node(rng, both, [*pebbles, (v, w)])]
        refuted.append(w)
    return [*steps, "end"]


def cycles_text(image):
    image, cycles = dict(image), []
    while image:
        cycles.append([next(iter(image))])
        while (v := image.pop(cycles[-1][-1])) != cycles[-1][0]:
            cycles[-1].append(v)
    return " | ".join(" ".join(name for _, name in cycle) for cycle in cycles)
