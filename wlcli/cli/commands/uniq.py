"""wl uniq."""

import json
import pickle
import tempfile
from collections.abc import Iterator

import click
import numpy as np
from numpy.typing import NDArray

from wlcli.batch.classes import Classifier, first_members
from wlcli.cli import options
from wlcli.cli.collection import INPUT_HELP, Collection, over_collection
from wlcli.formats.consecutive_graphs import Piece
from wlcli.support.wording import printable


@click.command("uniq", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.k_option
@options.variant_option
@options.rounds_option
@options.flag("-d", "--repeated", help="Print all the graphs that share a class, once input ends.")
@options.flag("--exact", help="Confirm each class with the exact engine.")
@options.decide_option
@over_collection
def command(repeated: bool, decide: bool, as_json: bool, collection: Collection) -> int:
    """Print the first graph of each k-WL class.

    WL-equivalent does not mean isomorphic: a graph that is left out may differ from the one that
    is kept. With --decide only isomorphic copies are left out.

    A graph6, sparse6 or digraph6 graph is printed as its line, and any other as its name.

    \b
      nauty-geng 8 | wl uniq -d | wl classes --k 2
    """
    if decide:
        options.refuse_beside("--decide", "rounds")
    classes = Classifier(collection, decide)
    if repeated:
        for piece, numbers, chosen in _sharing(collection, classes):
            collection.write(_lines(piece, numbers, chosen, as_json))
        return collection.status
    known = 0
    for piece, numbers in classes.sort(collection.comparable_pieces()):
        collection.write(_lines(piece, numbers, first_members(numbers, known), as_json))
        known = classes.count
    return collection.status


def _sharing(
    collection: Collection, classes: Classifier
) -> Iterator[tuple[Piece, NDArray[np.int64], NDArray[np.int64]]]:
    """A graph's twin may come last of all, so the input waits in a temporary file."""
    shared = bytearray()
    pieces = 0
    with tempfile.TemporaryFile() as spool:
        for piece, numbers in classes.sort(collection.comparable_pieces()):
            later = np.delete(numbers, first_members(numbers, len(shared)))
            shared.extend(bytes(classes.count - len(shared)))
            np.frombuffer(shared, bool)[later] = True
            pickle.dump((piece, numbers), spool)
            pieces += 1
        spool.seek(0)
        for _ in range(pieces):
            piece, numbers = pickle.load(spool)
            yield piece, numbers, np.flatnonzero(np.frombuffer(shared, bool)[numbers])


def _lines(
    piece: Piece, numbers: NDArray[np.int64], chosen: NDArray[np.int64], as_json: bool
) -> bytes:
    lines = piece.originals(chosen)
    if as_json:
        records = (
            {
                "name": piece.name(index),
                "class": int(numbers[index]) + 1,
                "line": lines[place].decode() if lines else None,
            }
            for place, index in enumerate(chosen.tolist())
        )
        lines = [json.dumps(record).encode() for record in records]
    elif lines is None:
        lines = [printable(piece.name(index)).encode() for index in chosen.tolist()]
    return b"\n".join([*lines, b""])
