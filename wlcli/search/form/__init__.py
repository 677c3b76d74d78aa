"""Frozen: version 1 of the canonical form. No change here may change a form. See docs/search.md.

`_constants.pxd` has its numbers and hashes. Tuned code reaches it only through checked generators
and `search/_heuristics.pyx`, whose experiments change only the work if they keep their contract.
"""
