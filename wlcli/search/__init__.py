"""Individualisation and refinement: canonical forms, groups and mappings. See docs/search.md.

Other packages use `symmetry` for one graph or a run, and `pairs` for two graphs.

May import: errors, support, graph, kernels.
"""
