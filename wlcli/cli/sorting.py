"""What `wl classes` and `wl uniq` share: putting a collection's graphs in classes."""

import functools
from collections.abc import Iterable, Iterator
from typing import Any

import click
import numpy as np
from numpy.typing import NDArray

from wlcli.answers.comparison import mixed_direction
from wlcli.batch.classes import Classes, ExactClasses, NamelessClasses
from wlcli.batch.jobs import Job
from wlcli.cli.collection import Collection
from wlcli.errors import WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.refinement.settings import Settings


def empty_classes(
    collection: Collection, settings: Settings, decide: bool = False, with_digests: bool = False
) -> Classes:
    """Empty classes of the kind asked for."""
    if decide:
        if settings.rounds is not None:
            raise click.UsageError("--rounds cannot go with --decide")
        from wlcli.batch.isomorphism_classes import IsomorphismClasses

        referee = functools.partial(_isomorphic_pair, collection)
        classes: Classes = IsomorphismClasses(settings, referee)
    elif settings.exact:
        classes = ExactClasses(settings)
    elif settings.k == 1 or settings.variant or settings.rounds is not None or with_digests:
        classes = Classes(settings)
    else:
        classes = NamelessClasses(settings)
    if with_digests or settings.test == 1:
        return classes
    from wlcli.batch.large_graphs import LargeOnesLater

    return LargeOnesLater(classes, settings, decide, collection.attempt, collection.trouble)


def sorted_into(
    collection: Collection, classes: Classes
) -> Iterator[tuple[Piece, NDArray[np.int64]]]:
    """Each piece with its graphs' classes."""
    for piece, rows in rows_to_compare(collection, classes.jobs(collection.pieces())):
        yield piece, classes.assign(piece, rows)


def rows_to_compare(
    collection: Collection, jobs: Iterable[Job | WLError]
) -> Iterator[tuple[Piece, NDArray[Any]]]:
    """Each piece with its rows. Directed graphs beside undirected ones are trouble."""
    examples: dict[bool, str] = {}  # of a directed graph, and of an undirected one
    for job, rows in collection.results(jobs, "graphs"):
        if job.piece.directed not in examples:
            examples[job.piece.directed] = job.piece.name(0)
            if len(examples) == 2:
                collection.trouble(mixed_direction(examples[True], examples[False]))
        yield job.piece, rows


def _isomorphic_pair(collection: Collection, jobs: list[Job]) -> int | None:
    """A pair that cannot be decided is trouble, and its graphs stay apart."""
    match = None
    for job, (verdict,) in collection.results(jobs, "hard pairs"):
        if verdict.refusal:
            collection.trouble(WLError(verdict.refusal))
        elif verdict.isomorphic:
            match = jobs.index(job)
    return match
