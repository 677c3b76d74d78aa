"""The paper's loop, the partition that it splits, and the vertices as its space at k=1."""
