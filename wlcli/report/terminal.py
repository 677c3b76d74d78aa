"""Reports for people. Users' text goes through `printable`, and markup is off."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import IO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wlcli.answers.comparison import Comparison, within_rounds
from wlcli.answers.smallest_k import Dimension
from wlcli.graph import Graph
from wlcli.refinement.rounds import Round
from wlcli.support.wording import counted, name_of_test, printable, quoted

_ROUNDS_AT_EACH_END = 6
_ROOMY = 76  # columns


class Report(Console):
    """Plain unless the stream is a terminal. Lines are never wrapped, so names stay whole."""

    def __init__(self, file: IO[str] | None = None) -> None:
        file = file or sys.stdout
        terminal = file.isatty()
        super().__init__(
            file=file,
            force_terminal=terminal,
            width=None if terminal else 200,
            markup=False,
            emoji=False,
            highlight=False,
        )
        if self.no_color:
            self._color_system = None  # NO_COLOR alone would leave bold and dim

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which means "distinguished"

    def say(self, *parts: str | tuple[str, str]) -> None:
        """A line of texts, each alone or with its style."""
        self.print(Text.assemble(*parts), soft_wrap=True)

    def table(self, *columns: str) -> Table:
        """An empty table of numbers."""
        padding = (0, 1 if self.width >= _ROOMY else 0)
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
        for column in columns:
            table.add_column(column, justify="right", overflow="fold")
        return table

    def graphs(self, graphs: Sequence[Graph]) -> None:
        """What was read."""
        for letter, graph in zip("GH", graphs, strict=False):
            facts = [
                counted(graph.vertices, "vertex", "vertices"),
                counted(graph.edges, "edge"),
                *["directed"] * graph.directed,
                *["vertex labels"] * bool(graph.vertex_labels),
                *["edge labels"] * bool(graph.edge_labels and not graph.multi),
                *["parallel edges counted"] * graph.multi,
                *[f"read as {graph.format}"] * bool(graph.format),
            ]
            self.say((letter, "bold"), f"  {printable(graph.name)}: {', '.join(facts)}")

    def test(self, k: int | str) -> None:
        """The names that one test goes by."""
        if isinstance(k, str):
            self.say((k, "bold"), ": a variant, between k=1 and k=2")
            return
        known_as = "colour refinement" if k == 1 else f"{k}-FWL or {k + 1}-WL"
        where = "" if k == 1 else " in GNN papers"
        self.say((f"k={k}", "bold"), f": {k}-WL, the same test as {known_as}{where}")

    def rounds(
        self,
        rounds: Sequence[Round],
        paired: bool,
        marked: int | None = None,
        stable_classes: int | None = None,
        differ: bool = False,
    ) -> None:
        """A row per round, and one for a stable colouring that was reached without the rest."""
        sides = ["in G", "in H"] if paired else []
        table = self.table("round", "classes", *sides, "work list", *["multisets"] * paired, "time")
        for number in self.some_rounds(table, range(len(rounds)), marked):
            row = rounds[number]
            counts = [number, row.classes, *[row.classes_in_g, row.classes_in_h] * paired]
            cells: list[str | Text] = [f"{count:,}" for count in (*counts, row.worklist)]
            if paired:
                cells.append(_multisets(row.differ))
            table.add_row(*cells, Text(_duration(row.seconds), "dim"))
        if stable_classes is not None:
            table.add_row(
                "stable", f"{stable_classes:,}", *["", "", "", _multisets(differ)] * paired
            )
        self.print("", table, "")

    def some_rounds(self, table: Table, every: range, marked: int | None = None) -> Iterator[int]:
        """Of many rounds, the ends and the marked one. The table gets a row for each gap."""
        shown: Sequence[int] = every
        if len(every) > 3 * _ROUNDS_AT_EACH_END:
            ends = *every[:_ROUNDS_AT_EACH_END], *every[-_ROUNDS_AT_EACH_END:]
            shown = sorted({*ends, marked or every.start})
        for previous, number in zip([every.start - 1, *shown], shown, strict=False):
            if number > previous + 1:
                table.add_row("…", style="dim")
            yield number

    def comparison(self, result: Comparison) -> None:
        """The report of `wl distinguish`, but for any advice."""
        self.graphs(result.graphs)
        self.test(result.variant or result.k)
        if result.rounds:
            skipped_to = None if result.rounds_complete else result.stable_classes
            differ = bool(result.distinguished)
            self.rounds(result.rounds, True, result.first_difference, skipped_to, differ)
        within = within_rounds(result.round_limit)
        test = name_of_test(result.variant) if result.variant else f"{result.k}-WL"
        undistinguished = f"not distinguished by {test}{within}"
        if witness := result.witness:
            self.say((f"distinguished{within}: not isomorphic", "bold red"))
            nouns = ("vertex", "vertices") if len(witness.sample) == 1 else ("tuple", "tuples")
            self.say(
                f"They first differ in round {result.first_difference:,}: the class of "
                f"{witness.graph}'s {nouns[0]} {tuple_text(witness.sample)} has "
                f"{counted(witness.count_in_g, *nouns)} in G and {witness.count_in_h:,} in H."
            )
        elif result.distinguished:
            self.say((f"distinguished{within}: not isomorphic", "bold red"))
            if result.reason:
                self.say(
                    f"{test[0].upper()}{test[1:]} would tell them apart, because {result.reason}."
                )
            elif result.first_difference is not None:
                self.say(f"They first differ in round {result.first_difference:,}.")
            else:
                self.say("Their colourings come to differ. The first round that does is not known.")
        elif result.isomorphic:
            self.say(
                ("isomorphic", "bold green"), within and f": not distinguished{within}, or ever"
            )
            finder = result.decided_by
            self.say(f"A mapping of the vertices was found by {finder}, and checked edge by edge.")
        elif result.isomorphic is False:
            reason = f": {undistinguished}, but decided by {result.decided_by}"
            if result.distinguished is None:
                reason = f": decided by search. Whether {test} sees that is not known."
            self.say(("not isomorphic", "bold red"), reason)
        else:
            self.say((f"{undistinguished}: may still be isomorphic", "bold yellow"))

    def dimension(self, graphs: Sequence[Graph], search: Dimension, advice: str) -> None:
        """The whole report of `wl dimension`."""
        self.graphs(graphs)
        k = search.largest_k_tried
        if search.dimension:
            if search.first_difference is None:
                how = f"because {search.reason or 'their stable colourings differ'}"
            else:
                how = f"in round {search.first_difference:,}"
            self.say((f"dimension {k}", "bold red"), f": distinguished at k={k}, {how}")
            fewer = f", and none with {k} does" if k > 1 else ""
            self.say(
                f"A sentence of counting logic with {k + 1} variables tells them apart{fewer}. ",
                advice,
            )
        elif search.isomorphic:
            self.say(("isomorphic", "bold green"), ": no k distinguishes them")
            self.say(f"At k={k} a mapping of the vertices was found, and checked edge by edge.")
        else:
            self.say((f"not distinguished up to k={k}: may still be isomorphic", "bold yellow"))
            if search.refusal:
                self.say(f"Memory ended the search: {search.refusal}.")
            self.say(advice)

    def classes(self, title: str, classes: Iterable[str]) -> None:
        """A line a class. Written past Rich, which is too slow for a million lines."""
        self.say((title, "bold"))
        self.file.writelines(f"  {{{members}}}\n" for members in classes)


def name_text(name: Hashable) -> str:
    """A vertex's name, in quotes if it could be taken for several."""
    text = printable(name)
    return quoted(text) if "," in text or text != text.strip() else text


def names_text(names: Sequence[Hashable]) -> str:
    """Several, with commas. Plain names, as most are, cost no call each."""
    texts = list(map(str, names))
    return ", ".join(texts if are_plain("".join(texts)) else map(name_text, names))


def are_plain(names: str) -> bool:
    """Whether none of some names, run together, needs quotes or escapes."""
    return names.isprintable() and "," not in names and " " not in names


def tuple_text(names: Sequence[Hashable]) -> str:
    """A vertex, or a tuple in brackets."""
    text = names_text(names)
    return text if len(names) == 1 else f"({text})"


def _multisets(differ: bool) -> str | Text:
    return Text("differ", "red") if differ else "equal"


def _duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.2f} ms"
