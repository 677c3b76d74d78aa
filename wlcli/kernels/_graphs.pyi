from wlcli.kernels.encoding import Encoded

class Graphs:
    def __init__(self, encoded: Encoded) -> None: ...
