"""Frozen: every rule on which version 1 of the canonical form depends. See docs/search.md."""
