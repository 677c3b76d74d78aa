from wlcli.formats.text._words import Buffer, Interner, Scanner

class RowScanner(Scanner):
    values: Buffer
    ends: Buffer
    lines: Buffer
    words: Interner
    def __init__(self, gaps: bytes, comments: bytes) -> None: ...
