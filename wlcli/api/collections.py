"""Digests and features of many graphs at once."""

from collections.abc import Iterable

from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.api.batches import pieces_of
from wlcli.api.conversion import AnyGraph, Converter
from wlcli.batch.executors import Batch
from wlcli.batch.features.matrix import Features, Gatherer
from wlcli.batch.hashing_jobs import ColourCounts
from wlcli.batch.jobs import digest_job, jobs_of
from wlcli.formats.from_networkx import Attribute
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName
from wlcli.support.optional_packages import require_extra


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
