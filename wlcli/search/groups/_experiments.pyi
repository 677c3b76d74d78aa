from wlcli.search._heuristics import Experiments, Selector
from wlcli.search._nodes import Nodes

class PathsAndWalks(Experiments):
    def __init__(self, nodes: Nodes, selector: Selector) -> None: ...
