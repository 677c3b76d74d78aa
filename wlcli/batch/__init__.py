"""Many graphs in chunks, on threads or on Dask.

May import: errors, support, graph, formats, kernels, search, refinement, answers.
"""
