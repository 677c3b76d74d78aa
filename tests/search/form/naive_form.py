"""Version 1 of the canonical form, in plain Python. docs/search.md says the same in words.

It prunes nothing, so it visits every leaf that has the best trace. A graph is a dict of rows:
`graph[v][u]` is the link from v to its neighbour u.
"""

import copy
import hashlib
import struct
from collections import Counter, deque

from tests.refinement.digests.naive_digest import WORD, draw

INFINITY = float("inf")
# Where the selector stops looking. Tests lower them, so that small graphs reach them.
STARTS, SMALL, MOST_CELLS, MOST_LISTED = 256, 32, 4096, 8192


def mixed(word):
    word = (word + 1) * 0x9E3779B97F4A7C15 % WORD
    return (word ^ word >> 29) * word % WORD


def grouped(items, key):
    """Lists of the items that share a key, in the order of the keys."""
    groups = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return [groups[each] for each in sorted(groups)]


# Refinement


class Partition:
    """Cells have numbers, in the order in which they arose, and also stand in a row."""

    def __init__(self, graph, cells):
        self.graph, self.cells = graph, list(cells)
        self.row = list(range(len(cells)))
        self.cell_of = {v: c for c, cell in enumerate(cells) for v in cell}
        self.recent = [c for c in self.row if len(cells[c]) > 1]  # some may be singletons by now
        self.queues = {}  # of splitters, by the bit length of their first size

    def is_discrete(self):
        return len(self.cells) == len(self.graph)

    def in_a_row(self):
        return [self.cells[c] for c in self.row]

    def enqueue(self, c):
        self.queues.setdefault(len(self.cells[c]).bit_length(), deque()).append(c)

    def split(self, c, parts):
        """The first of the largest parts keeps the number."""
        self.cells[c], numbers = max(parts, key=len), []
        for part in parts:
            numbers.append(c if part is self.cells[c] else self._add(part))
        place = self.row.index(c)
        self.row[place : place + 1] = numbers

    def _add(self, cell):
        c = len(self.cells)
        self.cells.append(cell)
        self.cell_of.update(dict.fromkeys(cell, c))
        self.recent += [c] * (len(cell) > 1)
        self.enqueue(c)
        return c

    def split_all(self, keys):
        for c in range(len(self.cells)):
            self.split(c, grouped(self.cells[c], lambda v: keys.get(v, 0)))

    def refine(self):
        """Make the cells equitable, and return the trace."""
        trace = []
        while not self.is_discrete() and any(self.queues.values()):
            shortest = min(bits for bits, queue in self.queues.items() if queue)
            trace.append(self._split_by(self.cells[self.queues[shortest].popleft()]))
        return [*trace, 0 if self.is_discrete() else INFINITY]

    def _split_by(self, splitter):
        """Count and split for one link after another. Returns the step's word for the trace."""
        arcs = [arc for v in splitter for arc in self.graph[v].items()]
        word = 0
        for number, alike in enumerate(grouped(arcs, lambda arc: arc[1]) or [[]]):
            counts = Counter(u for u, _ in alike)
            seen = draw(word, number) if number else 0
            seen += sum(mixed(count << 32 | self.cell_of[u]) for u, count in counts.items())
            splits = 0
            for c in sorted({self.cell_of[u] for u in counts}):
                found = {counts[v] for v in self.cells[c]}
                splits += (0 in found) + (len(found - {0}) > 1)
                self.split(c, grouped(self.cells[c], counts.__getitem__))
            word = 4095 - min(splits, 4094) << 52 | seen % WORD >> 12
        return word

    def newest_first(self):
        while len(self.cells[self.recent[-1]]) == 1:
            self.recent.pop()
        return self.recent[::-1]

    def child(self, v):
        """The trace and the partition, once v has a cell of its own after the rest of its cell."""
        child = copy.copy(self)
        child.cells, child.row, child.cell_of = self.cells[:], self.row[:], dict(self.cell_of)
        child.recent, child.queues = self.newest_first()[::-1], {}
        c = self.cell_of[v]
        child.split(c, [[u for u in self.cells[c] if u != v], [v]])
        return child.refine(), child


def root(graph, words):
    partition = Partition(graph, [list(graph)])
    partition.split_all(words)
    partition.split_all({v: len(row) for v, row in graph.items()})
    before = 0 if len(partition.cells) > 1 else 1
    while not partition.is_discrete() and 4 * (len(partition.cells) - before) >= before:
        before, cell_of = len(partition.cells), partition.cell_of
        partition.split_all({v: sum(mixed(cell_of[u]) for u in graph[v]) % WORD for v in graph})

    partition.queues, splitters = {}, set()
    for cell in partition.cells:
        rows = {tuple(sorted(partition.cell_of[u] for u in graph[v])) for v in cell}
        links = {link for v in cell for link in graph[v].values()}
        if len(cell) > 1 and (len(rows) > 1 or len(links) > 1):
            splitters.update(*rows)
    for c in sorted(splitters):
        partition.enqueue(c)
    partition.refine()
    return partition


# The selector


def joined_cells(partition, c):
    """The cells joined to c, each with whether that join is a perfect matching."""
    cells, v = partition.cells, partition.cells[c][0]
    joined = {}
    for arcs in grouped(partition.graph[v].items(), lambda arc: partition.cell_of[arc[0]]):
        other = partition.cell_of[arcs[0][0]]
        if len({link for _, link in arcs}) > 1 or len(arcs) < len(cells[other]) - (other == c):
            joined[other] = len(arcs) == 1 and len(cells[other]) == len(cells[c])
    return joined


def explored(partition, start, most_vertices, earlier):
    """Go out from a cell, layer by layer, until the component ends or there is reason to stop.

    Returns the cells met, the joins of those visited, and the component's size if it ended.
    """
    met, joins, layer, vertices = {start}, {}, {start}, 0
    while layer and vertices < most_vertices and len(joins) < MOST_CELLS:
        joins.update((c, joined_cells(partition, c)) for c in layer)
        vertices += sum(len(partition.cells[c]) for c in layer)
        layer = {other for c in layer for other in joins[c]} - met
        met |= layer
        if layer & earlier:
            break
    return met, joins, INFINITY if layer else vertices


def target(partition):
    listed, best, least = set(), None, INFINITY
    for start in partition.newest_first()[:STARTS]:
        if least <= SMALL or len(listed) >= MOST_LISTED:
            break
        if len(partition.cells[start]) > 1 and start not in listed:
            met, joins, size = explored(partition, start, least, listed)
            if best is None or size < least:
                best, least = best_cell(partition, met, joins), size
            listed |= met
    return partition.cells[best]


def best_cell(partition, met, joins):
    size = {c: len(partition.cells[c]) for c in met}
    vertices, largest = sum(size.values()), max(size.values())
    large = [c for c in met if size[c] ** 2 >= vertices]
    if slim := [c for c in large if 5 * size[c] <= largest]:
        return max(slim, key=lambda c: (-size[c], c))
    if large:
        return max(large, key=lambda c: (size[c], c))

    matchings, scores = {c: set() for c in met}, {}
    for c, joined in joins.items():
        for other in filter(joined.get, joined):
            matchings[c].add(other)
            matchings[other].add(c)
    for tied in components(matchings):
        others = sum(not matches for c in tied for matches in joins.get(c, {}).values())
        scores.update((c, 16 * (others + len(tied) - 1) // size[c]) for c in tied)
    return max(met, key=lambda c: (scores[c], c))


# The tree


def rows_of(graph, order):
    """What leaves are compared by: in each row the degree, and then the link to each place."""
    return [(len(graph[v]), [graph[v].get(u, 0) for u in order]) for v in order]


def best_leaf(graph, cells):
    frontier = [Partition(graph, cells)]
    while not frontier[0].is_discrete():
        children = [node.child(v) for node in frontier for v in target(node)]
        best = min(trace for trace, _ in children)
        frontier = [child for trace, child in children if trace == best]
    orders = ([v for (v,) in leaf.in_a_row()] for leaf in frontier)
    return min(orders, key=lambda order: rows_of(graph, order))


# Reductions. Each takes a graph and its equitable cells, and gives an order or passes with None.


def components(graph):
    found, seen = [], set()
    for start in graph:
        if start not in seen:
            found.append([start])
            seen.add(start)
            for v in found[-1]:
                found[-1] += [u for u in graph[v] if u not in seen]
                seen.update(graph[v])
    return found


def reduced(graph, cells, kept):
    """The graph on some vertices, without loops, and with the majority links flipped."""
    kept = set(kept)
    cells = [inside for cell in cells if (inside := [v for v in cell if v in kept])]
    rows = {v: {} for cell in cells for v in cell}
    for v, row in rows.items():
        for cell in cells:
            links = {u: graph[v].get(u, 0) for u in cell if u != v}
            for common, count in Counter(links.values()).items():
                if 2 * count > len(links):
                    links = {u: {common: 0, 0: common}.get(link, link) for u, link in links.items()}
            row.update((u, link) for u, link in links.items() if link)
    return rows, cells


def solve(graph, cells, kept):
    """The canonical order of some vertices."""
    graph, cells = reduced(graph, cells, kept)
    steps = pendant_trees, several_components, twins, hubs, separated, best_leaf
    return next(filter(None, (step(graph, cells) for step in steps))) if graph else []


def expanded(order, followers):
    """Each vertex is followed at once by its followers, and each of those by its own."""
    return [u for v in order for u in [v, *expanded(followers.get(v, ()), followers)]]


def pendant_trees(graph, cells):
    rest, followers = {v: set(row) for v, row in graph.items()}, {v: [] for v in graph}
    queue = [cell for cell in cells if len(rest[cell[0]]) == 1]
    for cell in queue:
        if len(rest[cell[0]]) == 1 and rest[cell[0]].isdisjoint(cell):
            for v in cell:
                (parent,) = rest.pop(v)
                rest[parent].remove(v)
                followers[parent].append(v)
            queue += [each for each in cells if parent in each and len(rest[parent]) == 1]
    isolated = [v for cell in cells for v in cell if v in rest and not rest[v]]
    core = [v for v in rest if rest[v]]
    if len(core) == len(graph):
        return None
    return expanded(isolated + solve(graph, cells, core), followers)


def forms(graph, cells, subgraphs):
    """The order of each, after what they are sorted by: size, cells, and then the rows."""
    cell_of = {v: c for c, cell in enumerate(cells) for v in cell}
    orders = [solve(graph, cells, each) for each in subgraphs]
    return [(form_of(graph, cell_of, order), order) for order in orders]


def form_of(graph, cell_of, order):
    rows = tuple((degree, *links) for degree, links in rows_of(graph, order))
    return len(order), tuple(cell_of[v] for v in order), rows


def ranks(found):
    """For each of the forms, how many different ones are less."""
    distinct = sorted({form for form, _ in found})
    return [distinct.index(form) for form, _ in found]


def refined(graph, cells, *each_keys):
    partition = Partition(graph, cells)
    for keys in each_keys:
        partition.split_all(keys)
    partition.refine()
    return partition.in_a_row()


def several_components(graph, cells):
    if len(each := components(graph)) == 1:
        return None
    return [v for _, order in sorted(forms(graph, cells, each)) for v in order]


def twins(graph, cells):
    def are_twins(v, w):
        return {{v: w, w: v}.get(u, u): link for u, link in graph[v].items()} == graph[w]

    classes = {v: [w for w in cell if are_twins(v, w)] for cell in cells for v in cell}
    followers = {v: alike[1:] for v, alike in classes.items() if v == alike[0]}
    if len(followers) == len(graph):
        return None
    sizes = {v: len(alike) for v, alike in classes.items()}
    inner_links = {v: graph[alike[0]].get(alike[-1], 0) for v, alike in classes.items()}
    return expanded(solve(graph, refined(graph, cells, sizes, inner_links), followers), followers)


def components_without(graph, cell):
    return components({v: set(row) - set(cell) for v, row in graph.items() if v not in cell})


def hubs(graph, cells):
    smallest = min(cells, key=len)
    hung = {hub: [] for hub in smallest}
    for component in components_without(graph, smallest):
        if len(near := {u for v in component for u in graph[v] if u in hung}) == 1:
            hung[near.pop()] += component
    hanging = set().union(*hung.values())
    if not hanging or any(len({v in hanging for v in cell}) > 1 for cell in cells):
        return None
    found = forms(*reduced(graph, cells, hanging), hung.values())
    cells = refined(graph, cells, dict(zip(hung, ranks(found), strict=True)))
    followers = {hub: order for hub, (_, order) in zip(hung, found, strict=True)}
    return expanded(solve(graph, cells, graph.keys() - hanging), followers)


def separated(graph, cells):
    smallest = min(cells, key=len)
    largest = max(map(len, components_without(graph, smallest)), default=0)
    if not 1 < largest <= len(graph) // 2:
        return None
    rest, rest_cells = reduced(graph, cells, graph.keys() - smallest)
    found = forms(rest, rest_cells, components(rest))
    keys = {v: rank for rank, (_, order) in zip(ranks(found), found, strict=True) for v in order}
    finer = refined(graph, cells, keys)
    return solve(graph, finer, graph) if len(finer) > len(cells) else None


# The form


def canonical_order(labels, arcs):
    """`labels` has each vertex's text and `arcs` each arc's, by its ends. No label is ''."""
    rank = {text: i for i, text in enumerate(sorted({"", *labels, *arcs.values()}), 1)}
    token = Counter({ends: rank[text] for ends, text in arcs.items()})
    graph = {v: {} for v in range(len(labels))}
    for v, u in [*arcs, *(ends[::-1] for ends in arcs)]:
        graph[v][u] = token[v, u] << 32 | token[u, v]
    if not graph:
        return []
    partition = root(graph, {v: rank[labels[v]] << 32 | token[v, v] for v in graph})
    undecided = [v for cell in partition.cells if len(cell) > 1 for v in cell]
    place = {v: i for i, v in enumerate(solve(graph, partition.cells, undecided))}
    return [v for cell in partition.in_a_row() for v in sorted(cell, key=place.get)]


def canonical_digest(labels, arcs):
    order = canonical_order(labels, arcs)
    place = {v: i for i, v in enumerate(order)}
    rows = sorted((place[v], place[u], text) for (v, u), text in arcs.items())
    degrees = Counter(tail for tail, _, _ in rows)
    numbers = [len(order), *(degrees[i] for i in range(len(order))), *(row[1] for row in rows)]
    texts = [*(labels[v] for v in order), *(row[2] for row in rows)]
    data = struct.pack(f"<{len(numbers)}I", *numbers)
    if any(texts):
        data += "".join(f"{text}\n" for text in texts).encode()
    return f"wl1-canon-{hashlib.sha256(data).hexdigest()}"
