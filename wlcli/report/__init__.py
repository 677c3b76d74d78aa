"""Answers as Rich tables, JSON and pictures.

May import: errors, support, graph, formats, kernels, search, refinement, answers, difference,
batch.
"""
