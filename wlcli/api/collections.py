"""Many graphs at once: their digests, classes, verdicts and features."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.api.batches import comparable, pieces_of
from wlcli.api.conversion import AnyGraph, Converter
from wlcli.batch.executors import Batch
from wlcli.batch.features.matrix import Features, Gatherer
from wlcli.batch.hashing_jobs import ColourCounts
from wlcli.batch.jobs import digest_job, jobs_of
from wlcli.errors import MemoryLimitError, WLError
from wlcli.formats.from_networkx import Attribute
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName
from wlcli.support.optional_packages import require_extra

if TYPE_CHECKING:
    from wlcli.answers.comparison import Verdict


def digests(
    graphs: Iterable[AnyGraph],
    k: int = 1,
    *,
    variant: VariantName | None = None,
    rounds: int | None = None,
    canonical: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> list[str]:
    """Each graph's `digest`, worked out in batches, which is far faster for small graphs.

    >>> import networkx as nx
    >>> len(set(digests(nx.graph_atlas_g(), rounds=1))), len(set(digests(nx.graph_atlas_g())))
    (494, 1227)
    """
    settings = Settings(k, False, jobs, max_memory, rounds, variant=variant).checked()
    converter = Converter(node_attr, edge_attr, multi)
    prefix = digest_prefix(settings, canonical)
    results = Batch(settings).results(jobs_of(digest_job(canonical), pieces_of(graphs, converter)))
    texts = [prefix + digits for _, words in results for digits in hex_digits(words)]
    converter.finish()
    return texts


def classes(
    graphs: Iterable[AnyGraph],
    k: int = 1,
    *,
    variant: VariantName | None = None,
    rounds: int | None = None,
    exact: bool = False,
    decide: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> list[list[int]]:
    """The graphs' places from 0, grouped into the classes that k-WL cannot split.

    With `decide`, those are the isomorphism classes. They come in the order of their first members.

    >>> import networkx as nx
    >>> graphs = [nx.cycle_graph(6), nx.path_graph(6), nx.disjoint_union(*[nx.cycle_graph(3)] * 2)]
    >>> classes(graphs), classes(graphs, k=2)
    ([[0, 2], [1]], [[0], [1], [2]])
    """
    from wlcli.answers.colouring import grouped
    from wlcli.batch.classes import Classifier

    settings = _comparing(Settings(k, exact, jobs, max_memory, rounds, variant=variant), decide)
    converter = Converter(node_attr, edge_attr, multi)
    pieces = Classifier(Batch(settings), decide).sort(pieces_of(comparable(graphs), converter))
    numbers = np.concatenate([np.zeros(0, np.int64), *(own for _, own in pieces)])
    converter.finish()
    return list(grouped(numbers)) if len(numbers) else []


def pairs(
    graphs: Iterable[tuple[AnyGraph, AnyGraph]],
    k: int = 1,
    *,
    variant: VariantName | None = None,
    rounds: int | None = None,
    exact: bool = False,
    decide: bool = False,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> list["Verdict"]:
    """A verdict on each pair, worked out in batches. Only with `decide` is a mapping looked for.

    >>> import networkx as nx
    >>> star, path = nx.star_graph(3), nx.path_graph(4)
    >>> [verdict.distinguished for verdict in pairs([(star, path), (path, path)])]
    [True, False]
    """
    from wlcli.batch.pair_jobs import Pairs

    settings = _comparing(Settings(k, exact, jobs, max_memory, rounds, variant=variant), decide)
    converter = Converter(node_attr, edge_attr, multi)
    pieces = pieces_of(_each_of_two(graphs), converter, two_by_two=True)
    verdicts: list[Verdict] = []
    for _, own in Batch(settings).results(Pairs(piece, None, decide) for piece in pieces):
        verdicts += own.tolist()
        if refusal := next((verdict.refusal for verdict in own if verdict.refusal), None):
            raise MemoryLimitError(refusal)
    converter.finish()
    return verdicts


def _comparing(settings: Settings, decide: bool) -> Settings:
    if decide and settings.rounds is not None:
        raise WLError("decide cannot go with rounds")
    return settings.checked()


def _each_of_two(pairs: Iterable[Any]) -> Iterator[AnyGraph]:
    for number, pair in enumerate(pairs):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError("expected an iterable of pairs of graphs, such as zip(firsts, seconds)")
        yield from comparable(pair, 2 * number + 1)


def features(
    graphs: Iterable[AnyGraph],
    k: int = 1,
    *,
    rounds: int,
    columns_from: Features | None = None,
    node_attr: Attribute = None,
    edge_attr: Attribute = None,
    multi: bool = False,
    jobs: int | None = None,
    max_memory: int | None = None,
) -> Features:
    """A sparse matrix of each graph's counts of the colours of rounds 0 to `rounds`.

    With `columns_from`, its columns are those of earlier features. Needs the [features] extra.

    >>> import networkx as nx
    >>> features([nx.path_graph(3), nx.cycle_graph(3)], rounds=1).kernel().tolist()
    [[14.0, 12.0], [12.0, 18.0]]
    """
    settings = Settings(k, False, jobs, max_memory, rounds).checked()
    if settings.rounds is None:
        raise TypeError("rounds is the last round whose colours are counted, and cannot be None")
    if not isinstance(columns_from, Features | None):
        raise TypeError(f"columns_from takes what features returned, not {type(columns_from)}")
    require_extra("features")  # before the work
    converter, gatherer = Converter(node_attr, edge_attr, multi), Gatherer(settings, columns_from)
    names: list[str] = []
    pieces = pieces_of(graphs, converter, names)
    for job, entries in Batch(settings).results(jobs_of(ColourCounts, pieces)):
        gatherer.add(job.size, entries)
    converter.finish()
    return gatherer.finished(names)
