"""The graphs in a folder, on disk or in an archive: a data set, or its files in order."""

from wlcli.errors import ReadError
from wlcli.formats.consecutive_graphs import Piece
from wlcli.formats.files import Pieces, read_opened, until_error
from wlcli.formats.folders import Folder
from wlcli.formats.options import ReadOptions


def read_folder(folder: Folder, options: ReadOptions) -> Pieces:
    """Every graph in it and below it, with each entry's error in its place."""
    if options.node_labels is not None:
        raise ReadError(folder.path, None, "--node-labels is for a file, not a folder")
    if not folder.entries:
        raise ReadError(folder.path, None, "the folder holds no files")
    if dataset := _dataset(folder, options):
        yield dataset
        return
    for entry in folder.entries:
        yield from until_error(_read_entry(folder, entry, options))


def _read_entry(folder: Folder, entry: str, options: ReadOptions) -> Pieces:
    if not folder.entries[entry]:
        yield from read_opened(folder.open(entry), options, in_folder=True)
    elif (child := folder.child(entry)).entries:
        yield from read_folder(child, options)


def _dataset(folder: Folder, options: ReadOptions) -> Piece | None:
    if any(entry.endswith("_graph_indicator.txt") for entry in folder.entries):
        from wlcli.formats.datasets import tudataset

        return tudataset.read(folder, options)
    if folder.entries.get("raw") or any(e.startswith("num-node-list.") for e in folder.entries):
        from wlcli.formats.datasets import ogb

        return ogb.read(folder, options)
    return None
