"""k=2 on large graphs: vertex classes, a default colour for each block, and the exceptions."""
