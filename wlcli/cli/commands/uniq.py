"""wl uniq."""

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

_Choice = tuple[Piece, NDArray[np.int64], NDArray[np.int64]]  # graphs, classes, and which to print


@click.command("uniq", cls=options.GroupedHelp, epilog=INPUT_HELP)
@options.test_options
@options.flag("-d", "--repeated", help="Print all the graphs that share a class, once input ends.")
@options.flag("--exact", help="Confirm each class with the exact engine.")
@options.decide_option
@over_collection
def command(repeated: bool, decide: bool, collection: Collection) -> None:
    """Print the first graph of each k-WL class.

    WL-equivalent does not mean isomorphic: a graph that is left out may differ from the one that
    is kept. With --decide only isomorphic copies are left out.

    A graph6, sparse6 or digraph6 graph is printed as its line, and any other as its name.

    \b
      nauty-geng 8 | wl uniq -d | wl classes --k 2
    """
    classes = Classifier(collection, decide)
    for piece, numbers, chosen in (_sharing if repeated else _firsts)(collection, classes):
        lines, names = piece.originals(chosen), map(piece.name, chosen.tolist())
        if collection.as_json:
            texts = [line.decode() for line in lines] if lines else [None] * len(chosen)
            collection.write_records(
                {"name": name, "class": number + 1, "line": text}
                for name, number, text in zip(names, numbers[chosen].tolist(), texts, strict=True)
            )
        elif lines is None:
            collection.write(f"{printable(name)}\n" for name in names)
        else:
            collection.write(b"\n".join([*lines, b""]))


def _firsts(collection: Collection, classes: Classifier) -> Iterator[_Choice]:
    known = 0
    for piece, numbers in classes.sort(collection.comparable_pieces()):
        yield piece, numbers, first_members(numbers, known)
        known = classes.count


def _sharing(collection: Collection, classes: Classifier) -> Iterator[_Choice]:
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
