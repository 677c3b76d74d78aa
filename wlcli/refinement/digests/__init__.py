"""Frozen: every hash of a refinement that users store. docs/digests.md is the specification.

`_stable` makes the stable digest from the table of classes, and `variants` those of the variants.
The rest is colour hashes. A refinement numbers its classes, and the numbers mean nothing in
another graph. So there every tuple is hashed afresh in every round, and its hash depends on its
colour alone.
"""
