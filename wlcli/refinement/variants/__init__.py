"""The tests between k=1 and k=2. Each is a Space behind the paper's loop, and a row of `table`."""
