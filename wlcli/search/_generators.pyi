from wlcli.search._arena import Arena

class Generators:
    def __init__(self, arena: Arena) -> None: ...
