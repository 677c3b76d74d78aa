"""The paper's refinement: from graphs to the colours of their tuples. See docs/algorithm.md.

Other packages use only the modules without an underscore, and chiefly these:

- `choice.begin_refinement` starts on one graph or a pair, and gives an `interface.Refinement`;
- `runs` takes many graphs through one loop;
- `settings` says how, and `memory_budget` what it may take.

May import: errors, support, graph, kernels, search.
"""
