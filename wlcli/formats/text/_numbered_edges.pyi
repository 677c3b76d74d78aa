from wlcli.formats.text._words import Buffer, Interner, Scanner

class NumberedScanner(Scanner):
    tails: Buffer
    heads: Buffer
    values: Buffer
    coloured: Buffer
    colours: Buffer
    value_words: Interner
    colour_words: Interner
    order: int
    bare_marks: bool
    arc_lines: int
    valued_lines: int
    zero_lines: int
    def __init__(self, order: int, tagged: bool, value_column: int) -> None: ...
    def counts(self) -> tuple[int, int, int, int]: ...
