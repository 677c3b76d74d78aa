"""docs/digests.md in plain Python, for networkx graphs with any labels in "label"."""

import hashlib
import itertools
import json
import math

WORD, HALF = 2**64, 2**32


def draw(word, index):
    x = (word + (index + 1) * 0x9E3779B97F4A7C15) % WORD
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % WORD
    x = (x ^ x >> 27) * 0x94D049BB133111EB % WORD
    return x ^ x >> 31


def pair(first, second):
    return draw(draw(first, 0), second)


def key(position, lane, colour):
    x = (colour + (3 * position + lane + 1) * 0x9E3779B9) % HALF
    for shift, factor in ((17, 0xED5AD4BB), (11, 0xAC4C1B51), (15, 0x31848BAB)):
        x = (x ^ x >> shift) * factor % HALF
    return x ^ x >> 14


def token(attributes):
    if attributes.get("label") is None:
        return 1
    text = json.dumps(attributes["label"])  # canonical for strings and small integers
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "little")


def digest(graph, k):
    def arc(u, v):
        return token(graph[u][v]) if graph.has_edge(u, v) else 0

    def link(u, v):
        return pair(arc(u, v), arc(v, u)) if arc(u, v) or arc(v, u) else None

    def type_of(t):
        total = 0
        for i, j in itertools.combinations_with_replacement(range(k), 2):
            if i == j:
                total += draw(pair(token(graph.nodes[t[i]]), arc(t[i], t[i])), i * k + j)
            elif t[i] == t[j] or link(t[i], t[j]):
                total += draw(1 if t[i] == t[j] else link(t[i], t[j]), i * k + j)
        return total % WORD

    def fingerprint(t):
        if k == 1:
            return sum(draw(link(*t, u), colour[u,]) for u in graph if link(*t, u)) % WORD
        rows = [[colour[(*t[:j], u, *t[j + 1 :])] for j in range(k)] for u in graph]
        a, b, c = (
            sum(math.prod(key(j, lane, row[j]) for j in range(k)) for row in rows) % HALF
            for lane in range(3)
        )
        return draw(b * HALF + a, c)

    def split(value):
        values = {t: value(t) for t in tuples}
        before = len(classes)
        for number in range(before):
            ordered = sorted(classes[number], key=values.get)
            parts = [list(part) for _, part in itertools.groupby(ordered, values.get)]
            classes[number] = max(parts, key=len)
            classes.extend(part for part in parts if part is not classes[number])
        colour.update((t, number) for number, members in enumerate(classes) for t in members)
        return len(classes) > before

    tuples = list(itertools.product(graph, repeat=k))
    classes, colour = [tuples] if tuples else [], {}
    split(type_of)
    while split(fingerprint):
        pass
    halves = []
    for half in range(2):
        total = start = draw(k, half)
        for number, (t, *others) in enumerate(classes):
            sized = draw(start, number * HALF + 1 + len(others))
            total += draw(draw(sized, type_of(t)), fingerprint(t))
        halves.append(f"{total % WORD:016x}")
    return f"wl1-k{k}-" + "".join(halves)
