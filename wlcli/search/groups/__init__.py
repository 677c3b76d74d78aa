"""Tuned: ways to find automorphisms early. They change the work of a search, and no result."""
