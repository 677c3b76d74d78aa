"""What the compiled loops of the search and the refinement share: types, threads and sorts.

May import: errors, support, graph.
"""
