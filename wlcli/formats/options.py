"""How to read a file, where its content does not say."""

from collections.abc import Sequence
from typing import NamedTuple

from wlcli.errors import WLError
from wlcli.formats.notations import NOTATIONS
from wlcli.graph import Lack

FORMATS = tuple(notation.name for notation in NOTATIONS if notation.name)
DELIMITERS = {"space": " ", "tab": "\t", "comma": ",", "semicolon": ";"}
IGNORED_VALUES = "ignored the edges' values (--edge-attr weight uses them)"


class ReadOptions(NamedTuple):
    """None means "as the file says"."""

    format: str | None = None
    directed: bool | None = None
    multi: bool = False
    ignore_labels: bool = False
    node_attrs: tuple[str, ...] = ()  # several make one label, in the order of their names
    edge_attrs: tuple[str, ...] = ()  # names, or column numbers counting from 1
    node_labels: str | None = None  # a file
    header: bool | None = None
    delimiter: str | None = None
    columns: tuple[str, ...] = ()  # the two that hold the ends, by name or by number
    names: bool = False  # whether a vertex's name is part of its label

    def checked(self) -> "ReadOptions":
        """The same options in one spelling, or an error that names the fault."""
        if self.format is not None and self.format not in FORMATS:
            raise WLError(f"the format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.ignore_labels and (self.node_attrs or self.node_labels):
            raise WLError("--ignore-labels contradicts --node-attr and --node-labels")
        if len(self.columns) not in (0, 2) or not all(self.columns):
            raise WLError("--columns takes two columns, by name or by number: A,B")
        nodes, edges = (tuple(sorted(set(each))) for each in (self.node_attrs, self.edge_attrs))
        plain = self._replace(node_attrs=nodes, edge_attrs=edges)
        if self.delimiter is None:
            return plain
        mark = (DELIMITERS | {"\\t": "\t"}).get(self.delimiter, self.delimiter)
        if len(mark) != 1 or mark not in " \t,;|:/-":
            raise WLError(f"the delimiter must be {', '.join(DELIMITERS)} or one of | : / -")
        return plain._replace(delimiter=mark)

    def attributes(self, kind: str) -> tuple[str, ...]:
        """What is asked of a file's "node"s or "edge"s. A file of labels answers for the nodes."""
        return self.edge_attrs if kind == "edge" else () if self.node_labels else self.node_attrs

    def lacks(self, source: str, *kinds: str) -> tuple[Lack, ...]:
        """What is asked in vain of a file whose items of these kinds have no attributes."""
        return tuple(Lack(source, kind, name) for kind in kinds for name in self.attributes(kind))


def value_column(wanted: str, names: Sequence[str] = ()) -> int:
    """Which value after the endpoints is meant, from 1, or 0 for none.

    Of named values, the last is the weight.
    """
    if wanted.lower() in names:
        return names.index(wanted.lower()) + 1
    if wanted.lower() in ("weight", "value"):
        return len(names) or 1
    return max((column_number(wanted) or 0) - 2, 0)


def split_columns(text: str) -> tuple[str, ...]:
    """`A,B`, in which a name with a comma is quoted as in CSV."""
    import csv

    fields = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    return tuple(field.strip() for field in fields) or ("",)


def column_number(word: str) -> int | None:
    """The word as a column number, if it is one."""
    return int(word) if word.isascii() and word.isdigit() and len(word) < 9 else None
