"""Frozen: version 1 of the canonical form. No change here may change a form. See docs/search.md.

`_constants.pxd` has its numbers and hashes. The rest of the search reaches it only through
`search/_heuristics.pyx` and checked generators, which can change the work and nothing else.
"""
