"""How to read a file, where its content does not say."""

from typing import NamedTuple

from wlcli.errors import ReadError, WLError

FORMATS = ("edgelist", "dimacs", "graph6", "sparse6", "digraph6", "mtx", "matrix", "graphml", "gml")
DELIMITERS = {"space": " ", "tab": "\t", "comma": ",", "semicolon": ";"}


class ReadOptions(NamedTuple):
    """None means "as the file says"."""

    format: str | None = None
    directed: bool | None = None
    multi: bool = False
    ignore_labels: bool = False
    node_attr: str | None = None
    edge_attr: str | None = None  # a name, or a column number counting from 1
    node_labels: str | None = None  # a file
    header: bool | None = None
    delimiter: str | None = None

    def checked(self) -> "ReadOptions":
        """The same options with the delimiter as a character, or an error that names the fault."""
        if self.format is not None and self.format not in FORMATS:
            raise WLError(f"the format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.ignore_labels and (self.node_attr or self.node_labels):
            raise WLError("--ignore-labels contradicts --node-attr and --node-labels")
        if self.delimiter is None:
            return self
        mark = (DELIMITERS | {"\\t": "\t"}).get(self.delimiter, self.delimiter)
        if len(mark) != 1 or mark not in " \t,;|:/-":
            raise WLError(f"the delimiter must be {', '.join(DELIMITERS)} or one of | : / -")
        return self._replace(delimiter=mark)

    def refuse_attributes(
        self, source: str, kind: str, *, vertices: bool = True, edges: bool = True
    ) -> None:
        """Fail if labels were asked of vertices or edges that cannot have any."""
        if vertices and self.node_attr is not None and self.node_labels is None:
            cause = f"{kind} has no vertex attribute {self.node_attr!r}: use --node-labels FILE"
            raise ReadError(source, None, cause)
        if edges and self.edge_attr is not None:
            raise ReadError(source, None, f"{kind} has no edge attribute {self.edge_attr!r}")

    def value_column(self, source: str) -> int:
        """Which value after the endpoints --edge-attr means, from 1, where none has a name."""
        if self.edge_attr is None:
            return 0
        if self.edge_attr.lower() in ("weight", "value"):
            return 1
        if (column := column_number(self.edge_attr)) and column > 2:
            return column - 2
        cause = (
            f"no column is named {self.edge_attr!r}: "
            "give --edge-attr a number, 3 for the column after the endpoints"
        )
        raise ReadError(source, None, cause)


def column_number(word: str) -> int | None:
    """The word as a column number, if it is one."""
    return int(word) if word.isascii() and word.isdigit() and len(word) < 9 else None
