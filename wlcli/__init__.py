"""Graph isomorphism testing with the k-dimensional Weisfeiler-Leman algorithm."""
