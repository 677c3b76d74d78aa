"""What a formula or a proof records of how its graphs were read."""

import shlex

from wlcli.cli.loading import Reading


def reading_remarks(reading: Reading) -> list[str]:
    """The options that change what the graphs are, since whoever checks needs the same."""
    chosen = reading.options
    words = [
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
