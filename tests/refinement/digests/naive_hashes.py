"""The colour hashes of docs/digests.md, for networkx graphs with any labels in "label"."""

import hashlib
import itertools
import json
import math

from tests.refinement.digests.naive_digest import WORD, draw

HASH = 2**128
GOLDEN = 0x9E3779B97F4A7C15F39CC0605CEDC835


def mix(x):
    x = (x + GOLDEN) % HASH
    for _ in range(3):
        x = (x ^ x >> 64) * GOLDEN % HASH
    return x ^ x >> 64


def join(first, second):
    return mix(mix(first) + second)


def token(attributes):
    if attributes.get("label") is None:
        return 1
    text = json.dumps(attributes["label"])  # canonical for strings and small integers
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=16).digest(), "little")


def key(position, lane, value):
    return draw(draw(value // WORD, 3 * position + lane), value % WORD)


def each_round(graph, k):
    """For round 0, 1, and so on without end, the hash of each tuple."""

    def arc(u, v):
        return token(graph[u][v]) if graph.has_edge(u, v) else 0

    def neighbours(u, v):
        return graph.has_edge(u, v) or graph.has_edge(v, u)

    def link(u, v):
        return join(arc(u, v), arc(v, u))

    def type_terms(t):
        for i, j in itertools.combinations_with_replacement(range(k), 2):
            if i == j:
                yield join(join(token(graph.nodes[t[i]]), arc(t[i], t[i])), i * k + j)
            elif t[i] == t[j]:
                yield join(1, i * k + j)
            elif neighbours(t[i], t[j]):
                yield join(link(t[i], t[j]), i * k + j)

    def rehashed(t):
        if k == 1:
            offers = (join(link(*t, u), hashes[u,]) for u in graph if neighbours(*t, u))
            return join(hashes[t], sum(offers))
        rows = [[(*t[:j], u, *t[j + 1 :]) for j in range(k)] for u in graph]
        a, b, c = (
            sum(math.prod(keys[row[j]][j][lane] for j in range(k)) for row in rows) % WORD
            for lane in range(3)
        )
        return join(join(hashes[t], b * WORD + a), c)

    hashes = {t: join(WORD + k, sum(type_terms(t))) for t in itertools.product(graph, repeat=k)}
    while True:
        yield hashes
        keys = {t: [[key(j, i, hashes[t]) for i in range(3)] for j in range(k)] for t in hashes}
        hashes = {t: rehashed(t) for t in hashes}


def vertex_hashes(graph, k, rounds):
    history = list(itertools.islice(each_round(graph, k), rounds + 1))
    return {v: [f"{hashes[(v,) * k]:032x}" for hashes in history] for v in graph}


def digest(graph, k, rounds):
    before = None
    for last, hashes in enumerate(each_round(graph, k)):
        colours = len(set(hashes.values()))
        if last == rounds or colours == before:
            return f"wl1-k{k}-r{rounds}-{join(join(WORD + k, last), sum(hashes.values())):032x}"
        before = colours
