from collections.abc import Sequence

from wlcli.formats.text._words import Buffer, Interner, Scanner

MOST_LABEL_COLUMNS: int

class EdgeScanner(Scanner):
    tails: Buffer
    heads: Buffer
    labels: Buffer
    lone: Buffer
    doubtful: Buffer
    graphs: Buffer
    names: Interner
    graph_ids: Interner
    fault: int
    label_words: Interner
    ignored_columns: int
    runs: int
    second_run: int
    row_width: int
    has_header: bool
    literal_lines: Buffer
    comment_lines: Buffer
    def __init__(
        self, delimiter: str, source: int, target: int, labels: Sequence[int], graph: int, /
    ) -> None: ...
    def cause(self) -> str: ...
