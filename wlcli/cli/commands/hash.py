"""wl hash."""

import itertools
import json
from collections.abc import Hashable, Iterator

import click
import numpy as np

from wlcli.answers.digests import digest_prefix, hex_digits
from wlcli.batch.jobs import digest_job, jobs_of
from wlcli.batch.vertex_names import vertex_names
from wlcli.cli import options
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.formats.consecutive_graphs import Piece
from wlcli.report._rows import filled_in
from wlcli.support.wording import fields_of_test, printable

_HASHES_AT_ONCE = 1 << 15


@click.command("hash", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.test_options
@options.flag("--vertices", help="Print each vertex's hash in rounds 0 to R. Needs --rounds.")
@options.flag("--canonical", help="Digest the canonical form: equal exactly for isomorphic graphs.")
@over_collection
def command(vertices: bool, canonical: bool, collection: Collection) -> None:
    """Print each graph's digest and name.

    Graphs share a digest when k-WL does not distinguish them, within --rounds if that is given.
    It depends on no other graph, and stays the same in later releases.

    \b
      wl hash examples/*.txt --k 2
      wl hash examples/g.txt examples/h.txt --canonical
      nauty-geng 7 | wl hash --rounds 2 | sort
      wl hash examples/paper.txt --vertices --rounds 1
    """
    options.refuse_beside("canonical", "k", "rounds", "variant", "vertices")
    options.refuse_beside("vertices", "variant")
    if vertices:
        _write_vertices(collection)
    else:
        _write_digests(collection, canonical)


def _write_digests(collection: Collection, canonical: bool) -> None:
    settings, as_json = collection.settings, collection.as_json
    before, between, after = digest_prefix(settings, canonical), "  ", "\n"
    if as_json:
        fields = {} if canonical else fields_of_test(settings.test)
        if settings.rounds is not None:
            fields["round_limit"] = settings.rounds
        described = "".join(f', "{name}": {json.dumps(value)}' for name, value in fields.items())
        before, between, after = '{"digest": "' + before, f'"{described}, "name": ', '"}\n'

    def shown(name: str) -> str:
        return json.dumps(name)[:-1] if as_json else printable(name)

    for job, digests in collection.results(jobs_of(digest_job(canonical), collection.pieces())):
        piece, words = job.piece, digests.shape[1]
        if piece.numbered:
            parts = before, *[""] * (words - 1), between + shown(f"{piece.source}:"), after
            columns = np.array([*digests.view(np.int64).T, piece.first + np.arange(piece.size)])
            collection.write(filled_in([part.encode() for part in parts], columns, words))
        else:
            collection.write(
                f"{before}{digits}{between}{shown(piece.name(index))}{after}"
                for index, digits in enumerate(hex_digits(digests))
            )


def _write_vertices(collection: Collection) -> None:
    """A line a vertex, some at a time."""
    from wlcli.batch.hashing_jobs import VertexHashes

    if collection.settings.rounds is None:
        raise click.UsageError("--vertices needs --rounds R: it prints a hash for each round")
    as_json = collection.as_json
    head, comma = f'"], "k": {collection.settings.k}, "name": ', '", "'
    for job, words in collection.results(jobs_of(VertexHashes, collection.pieces())):
        rounds, vertices = words.shape[1], _vertices(job.piece, as_json)
        step = max(1, _HASHES_AT_ONCE // rounds)
        for start in range(0, len(words), step):
            digits = hex_digits(words[start : start + step])
            rows = zip(zip(*[iter(digits)] * rounds, strict=True), vertices, strict=False)
            if as_json:
                lines = [
                    f'{{"hashes": ["{comma.join(hashes)}{head}{graph}, "vertex": {vertex}}}\n'
                    for hashes, (graph, vertex) in rows
                ]
            else:
                lines = [f"{' '.join(own)}  {graph}  {vertex}\n" for own, (graph, vertex) in rows]
            collection.write(lines)


def _vertices(piece: Piece, as_json: bool) -> Iterator[tuple[str, str]]:
    """Each vertex's graph and its own name, as they are printed."""

    def shown(name: Hashable) -> str:
        if type(name) is int:
            return str(name)
        return json.dumps(name) if as_json else printable(name)

    for index, names in enumerate(vertex_names(piece, int)):
        yield from zip(itertools.repeat(shown(piece.name(index))), map(shown, names))
