"""The graphs in a folder, on disk or in an archive: a data set, or its files in order."""

from collections.abc import Iterator

from wlcli.errors import ReadError, WLError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.formats.files import read_opened
from wlcli.formats.folders import Folder
from wlcli.formats.options import ReadOptions


def read_folder(folder: Folder, options: ReadOptions) -> Iterator[Piece | WLError]:
    """Every graph in it and below it, with errors in their places."""
    try:
        if options.node_labels is not None:
            raise ReadError(folder.path, None, "--node-labels is for a file, not a folder")
        if not folder.entries:
            raise ReadError(folder.path, None, "the folder holds no files")
        if dataset := _dataset(folder, options):
            yield dataset
            return
    except WLError as error:
        yield error
        return
    for entry, is_folder in folder.entries.items():
        try:
            if not is_folder:
                yield from read_opened(folder.open(entry), options, in_folder=True)
            elif (child := folder.child(entry)).entries:
                yield from read_folder(child, options)
        except WLError as error:
            yield error


def _dataset(folder: Folder, options: ReadOptions) -> Piece | None:
    if any(entry.endswith("_graph_indicator.txt") for entry in folder.entries):
        from wlcli.formats.datasets import tudataset

        return tudataset.read(folder, options)
    if folder.entries.get("raw") or any(e.startswith("num-node-list.") for e in folder.entries):
        from wlcli.formats.datasets import ogb

        return ogb.read(folder, options)
    return None
