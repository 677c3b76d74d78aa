"""k ≥ 2: the tuples, and the routes by which a round finds their fingerprints."""
