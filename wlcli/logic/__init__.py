"""Sentences of counting logic: building, printing, parsing and evaluating them.

May import: errors, support, graph, kernels, search, refinement, answers.
"""
