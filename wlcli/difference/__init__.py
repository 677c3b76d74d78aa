"""Where two graphs differ: a matching of their vertices, and the edits that it implies.

The package cannot be called `diff`, since importing it would then hide the function `wlcli.diff`.

May import: errors, support, graph, kernels, refinement, answers.
"""
