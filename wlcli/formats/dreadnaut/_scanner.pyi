from wlcli.formats.text._words import Buffer, Scanner

class ListScanner(Scanner):
    tails: Buffer
    heads: Buffer
    ended: bool
    column: int
    def __init__(self, order: int, origin: int, loops: bool) -> None: ...
