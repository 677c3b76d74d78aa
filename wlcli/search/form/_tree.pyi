from wlcli.search._heuristics import Experiments, Selector
from wlcli.search._nodes import Nodes

class Tree:
    def __init__(self, nodes: Nodes, selector: Selector, experiments: Experiments) -> None: ...
