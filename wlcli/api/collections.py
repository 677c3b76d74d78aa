"""Digests and features of many graphs at once."""

import collections
import contextlib
from collections.abc import Iterable, Iterator
from typing import Any

from numpy.typing import NDArray

from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.api.batches import pieces_of
from wlcli.api.conversion import AnyGraph, Converter
from wlcli.batch.chunks import Outcomes, chunks_of, run_chunk
from wlcli.batch.executors import Pending, Threads
from wlcli.batch.features.matrix import Features, Gatherer
from wlcli.batch.hashing_jobs import ColourCounts, hashing_jobs
from wlcli.batch.jobs import Digests, Job, jobs_of
from wlcli.errors import WLError
from wlcli.formats.from_networkx import Attribute
from wlcli.refinement.settings import Settings
from wlcli.refinement.variants.table import VariantName
from wlcli.support.optional_packages import require_extra

_LONG_NANOSECONDS = 3e8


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
    prefix = digest_prefix(settings.test, settings.rounds)
    kind: type[Job] = Digests
    if canonical:
        from wlcli.answers.canonical import CANONICAL_PREFIX, require_no_test
        from wlcli.batch.canonical_jobs import CanonicalDigests

        require_no_test(settings)
        kind, prefix = CanonicalDigests, CANONICAL_PREFIX
    results = _results(jobs_of(kind, pieces_of(graphs, converter)), settings)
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
    for size, entries in _results(hashing_jobs(ColourCounts, pieces, settings), settings):
        gatherer.add(size, entries)
    converter.finish()
    return gatherer.finished(names)


def _results(
    jobs: Iterable[Job | WLError], settings: Settings
) -> Iterator[tuple[int, NDArray[Any]]]:
    """So many graphs and their rows, in order. The first error is raised."""
    for outcomes in _outcomes(jobs, settings):
        for size, result in (each for results in outcomes for each in results):
            if isinstance(result, WLError):
                raise result
            yield size, result.values


def _outcomes(jobs: Iterable[Job | WLError], settings: Settings) -> Iterator[Outcomes]:
    """The caller's thread reads its iterable, and does the long chunks so that Ctrl-C ends them."""
    waiting: collections.deque[Pending] = collections.deque()

    def until(left: int) -> Iterator[Outcomes]:
        while len(waiting) > left:
            if (outcomes := waiting[0]()) is not None:
                waiting.popleft()
                yield outcomes

    with contextlib.closing(Threads(settings)) as threads:
        for chunk in chunks_of(jobs, settings.k, threads.chunk_seconds):
            cost = sum(job.costs(settings.k).sum() for job in chunk if isinstance(job, Job))
            if settings.jobs == 1 or cost > _LONG_NANOSECONDS:
                yield from until(0)
                yield run_chunk(chunk, settings)
            else:
                waiting.append(threads.submit(chunk))
                yield from until(threads.window)
        yield from until(0)
