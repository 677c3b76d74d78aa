"""What a formula or a proof records of how its graphs were read."""

import shlex

from wlcli.cli.loading import Reading
from wlcli.formats.options import DELIMITERS


def reading_remarks(reading: Reading) -> list[str]:
    """The options that change what the graphs are, since whoever checks needs the same."""
    chosen, names = reading.options, {mark: name for name, mark in DELIMITERS.items()}
    words = [
        *(["--format", chosen.format] if chosen.format else []),
        *([] if chosen.header is None else ["--header" if chosen.header else "--no-header"]),
        *(["--delimiter", names.get(mark, mark)] if (mark := chosen.delimiter) else []),
        *([] if chosen.directed is None else ["--directed" if chosen.directed else "--undirected"]),
        *["--multi"] * chosen.multi,
        *["--names"] * chosen.names,
        *["--ignore-labels"] * chosen.ignore_labels,
        *["--columns", ",".join(chosen.columns)] * bool(chosen.columns),
        *(word for name in chosen.node_attrs for word in ("--node-attr", name)),
        *(word for name in chosen.edge_attrs for word in ("--edge-attr", name)),
        *(word for path in reading.label_files for word in ("--node-labels", path)),
    ]
    return [f"read with {shlex.join(words)}"] if words else []
