"""The public functions. `wlcli` hands them out.

The keywords `node_attr`, `edge_attr` and `multi` say what counts in another library's graph; for a
file, give them to `read`.

May import: errors, support, graph, formats, kernels, search, refinement, answers, difference,
logic, batch.
"""
