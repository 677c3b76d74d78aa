"""Verdicts, colourings, the smallest k, decisions and digests.

May import: errors, support, graph, kernels, search, refinement.
"""
