from wlcli.search._workspace import Workspace

class Nodes:
    def __init__(self, workspace: Workspace) -> None: ...
