"""wl hash."""

import itertools
import json
from collections.abc import Hashable, Iterator

import click
import numpy as np
from numpy.typing import NDArray

from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.batch.graph_names import vertex_names
from wlcli.batch.jobs import digest_job, jobs_of
from wlcli.cli import options
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.formats.consecutive_graphs import Piece
from wlcli.refinement.settings import Settings
from wlcli.report._rows import filled_in
from wlcli.support.wording import fields_of_test, printable

_HASHES_AT_ONCE = 1 << 15


@click.command("hash", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.k_option
@options.variant_option
@options.rounds_option
@options.flag("--vertices", help="Print each vertex's hash in rounds 0 to R. Needs --rounds.")
@options.flag("--canonical", help="Digest the canonical form: equal exactly for isomorphic graphs.")
@over_collection
def command(vertices: bool, canonical: bool, as_json: bool, collection: Collection) -> int:
    """Print each graph's digest and name.

    Graphs share a digest when k-WL does not distinguish them, within --rounds if that is given.
    It depends on no other graph, and stays the same in later releases.

    \b
      wl hash examples/*.txt --k 2
      wl hash examples/g.txt examples/h.txt --canonical
      nauty-geng 7 | wl hash --rounds 2 | sort
      wl hash examples/paper.txt --vertices --rounds 1
    """
    settings = collection.settings
    if canonical:
        options.refuse_beside("--canonical", "k", "rounds", "variant", "vertices")
    if not vertices:
        return _write_digests(collection, canonical, as_json)
    options.refuse_beside("--vertices", "variant")
    if settings.rounds is None:
        raise click.UsageError("--vertices needs --rounds R: it prints a hash for each round")

    from wlcli.batch.hashing_jobs import VertexHashes

    for job, names in collection.results(jobs_of(VertexHashes, collection.pieces())):
        for lines in _vertex_lines(job.piece, names, settings, as_json):
            collection.write(lines)
    return collection.status


def _write_digests(collection: Collection, canonical: bool, as_json: bool) -> int:
    settings = collection.settings
    prefix = digest_prefix(settings, canonical)
    frame = prefix, "  ", "\n"
    if as_json:
        fields = {} if canonical else fields_of_test(settings.test)
        if settings.rounds is not None:
            fields["round_limit"] = settings.rounds
        described = "".join(f', "{name}": {json.dumps(value)}' for name, value in fields.items())
        frame = '{"digest": "' + prefix, f'"{described}, "name": ', '"}\n'
    for job, digests in collection.results(jobs_of(digest_job(canonical), collection.pieces())):
        collection.write(_graph_lines(job.piece, digests, frame, as_json))
    return collection.status


def _graph_lines(
    piece: Piece, digests: NDArray[np.uint64], frame: tuple[str, str, str], as_json: bool
) -> bytes:
    before, between, after = frame

    def shown(name: str) -> str:
        return json.dumps(name)[:-1] if as_json else printable(name)

    if piece.numbered:
        between += shown(f"{piece.source}:")
        words, numbers = digests.shape[1], np.arange(piece.first, piece.first + len(digests))
        parts = [part.encode() for part in (before, *[""] * (words - 1), between, after)]
        return filled_in(parts, np.array([*digests.view(np.int64).T, numbers]), words)
    return "".join(
        f"{before}{digits}{between}{shown(piece.name(index))}{after}"
        for index, digits in enumerate(hex_digits(digests))
    ).encode()


def _vertex_lines(
    piece: Piece, names: NDArray[np.uint64], settings: Settings, as_json: bool
) -> Iterator[list[str]]:
    """A line a vertex, some at a time."""
    rounds = names.shape[1]
    vertices = _vertices(piece, as_json)
    step = max(1, _HASHES_AT_ONCE // rounds)
    for start in range(0, len(names), step):
        digits = hex_digits(names[start : start + step])
        rows = zip(zip(*[iter(digits)] * rounds, strict=True), vertices, strict=False)
        if as_json:
            head, comma = f'"], "k": {settings.k}, "name": ', '", "'
            yield [
                f'{{"hashes": ["{comma.join(hashes)}{head}{graph}, "vertex": {vertex}}}\n'
                for hashes, (graph, vertex) in rows
            ]
        else:
            yield [f"{' '.join(hashes)}  {graph}  {vertex}\n" for hashes, (graph, vertex) in rows]


def _vertices(piece: Piece, as_json: bool) -> Iterator[tuple[str, str]]:
    """Each vertex's graph and its own name, as they are printed."""

    def shown(name: Hashable) -> str:
        if type(name) is int:
            return str(name)
        return json.dumps(name) if as_json else printable(name)

    for index, names in enumerate(vertex_names(piece, int)):
        yield from zip(itertools.repeat(shown(piece.name(index))), map(shown, names))
