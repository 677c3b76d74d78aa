"""The picture of a refinement."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from wlcli.answers.comparison import Comparison
from wlcli.refinement.dense import DenseRefinement
from wlcli.report.drawing import (
    MOST_VERTICES_DRAWN,
    WITNESS_COLOUR,
    class_colours,
    draw_graph,
    is_drawable,
    layout,
    rendered,
    shortened,
)
from wlcli.report.terminal import tuple_text
from wlcli.support.wording import counted, name_of_test

_MOST_ROUNDS_DRAWN = 5
_WIDEST_MATRIX = 600
_MOST_BARS = 20
_PANEL_INCHES = 2.5
_SIDE_COLOURS = ("#3b75af", "#e1812c")
_LEGEND: Any = {"fontsize": 7, "handlelength": 1.4, "columnspacing": 0.8, "frameon": False}


def plot(refinement: DenseRefinement, result: Comparison | None, kind: str) -> bytes:
    """The rounds done so far, as "svg" or "png"."""
    return rendered(_Picture(refinement, result).figure, kind)


class _Picture:
    def __init__(self, refinement: DenseRefinement, result: Comparison | None) -> None:
        self.refinement, self.result, self.last_round = refinement, result, refinement.round
        self.graphs = refinement.graphs
        self.difference = result.first_difference if result else None
        # The round that the summaries show.
        self.telling = self.last_round if self.difference is None else self.difference
        self.ancestors = refinement.earlier(np.arange(refinement.class_count), self.telling)
        self.vertex_classes: NDArray[Any] = np.zeros(0, np.uint32)  # drawn, in order of shade

    def figure(self) -> Figure:
        small = all(map(is_drawable, self.graphs))
        shown = self._rounds_shown() if small else []
        matrices = len(self.graphs) if self.refinement.k == 2 else 0
        rows = len(self.graphs) * small
        columns = max(len(shown), 3, matrices + 2)
        figure = Figure(
            (columns * _PANEL_INCHES, (rows + 1.2) * _PANEL_INCHES), layout="constrained"
        )
        figure.suptitle(self._title(), fontsize=11)
        lower: Figure | SubFigure = figure
        if small:
            upper, lower = figure.subfigures(2, squeeze=False, height_ratios=[rows, 1])[:, 0]
            self._draw_rounds(upper.subplots(rows, len(shown), squeeze=False), shown)
        panels = lower.subplots(1, matrices + 2)
        self._draw_counts(panels[0])
        self._draw_sizes(panels[1])
        for side in range(matrices):
            self._draw_matrix(panels[2 + side], side)
        return figure

    def _title(self) -> str:
        test, result = name_of_test(self.refinement.variant or self.refinement.k), self.result
        names = "     ".join(
            f"{letter}: {shortened(graph.name, 30)} (n={graph.vertices:,})"
            for letter, graph in zip("GH", self.graphs, strict=False)
        )
        if result is None:
            return f"{names}, {test}"
        if witness := result.witness:
            return (
                f"{names}\n{test}: distinguished in round {self.difference:,}. The class of "
                f"{shortened(tuple_text(witness.sample), 30)} in {witness.graph} has "
                f"{witness.count_in_g:,} in G and {witness.count_in_h:,} in H."
            )
        verdicts = {True: "isomorphic", False: "not distinguished, yet not isomorphic"}
        known = None if result.isomorphic is None else verdicts[result.isomorphic]
        return f"{names}\n{test}: {known or 'not distinguished'}"

    def _rounds_shown(self) -> list[int]:
        if self.last_round < _MOST_ROUNDS_DRAWN:
            return list(range(self.last_round + 1))
        spaced = (
            np.linspace(2, self.last_round, _MOST_ROUNDS_DRAWN - 2).round().astype(int).tolist()
        )
        if self.telling not in (0, 1, *spaced):
            spaced[1] = self.telling
        return sorted({0, 1, *spaced})

    def _draw_rounds(self, grid: NDArray[Any], shown: list[int]) -> None:
        refinement, rounds = self.refinement, self.refinement.rounds()
        sides = range(len(self.graphs))
        colours = {(s, r): refinement.vertex_colours(s, r) for s in sides for r in shown}
        self.vertex_classes = np.unique(np.concatenate(list(colours.values())))
        for side, graph in enumerate(self.graphs):
            places = layout(graph)
            for axes, number in zip(grid[side], shown, strict=True):
                differs = number == self.difference
                classes = self._shades(colours[side, number])
                draw_graph(axes, graph, places, classes, self._witnesses(side) if differs else ())
                count = rounds[number].classes_in_h if side else rounds[number].classes_in_g
                title = f"{'GH'[side]}, round {number}: {counted(count, 'class', 'classes')}"
                axes.set_title(title, fontsize=9, color=WITNESS_COLOUR if differs else "black")

    def _shades(self, classes: NDArray[Any]) -> NDArray[Any]:
        """Above k=1 vertices have few of the classes: those get the first, clearest shades."""
        place = np.searchsorted(self.vertex_classes, classes)
        others = classes + len(self.vertex_classes) - place
        return np.where(np.isin(classes, self.vertex_classes), place, others)

    def _sample(self) -> tuple[int, tuple[int, ...]]:
        """The side of the witness's sample, and its vertices: none if there is no witness."""
        if not (self.result and (witness := self.result.witness)):
            return 0, ()
        side = "GH".index(witness.graph)
        return side, tuple(map(list(self.graphs[side].names).index, witness.sample))

    def _witness_class(self) -> int | None:
        """If it is one of the tuples' classes. In a variant on pairs it is one of vertices."""
        side, sample = self._sample()
        if len(sample) != self.refinement.k:
            return None
        return int(self.ancestors[self.refinement.tuple_colours(side, sample)])

    def _witnesses(self, side: int) -> set[int]:
        """A whole class of vertices, or else the sample tuple."""
        own_side, sample = self._sample()
        if len(sample) > 1:
            return set(sample) if side == own_side else set()
        colours = [self.refinement.vertex_colours(s, self.telling) for s in (side, own_side)]
        return set(np.flatnonzero(colours[0] == colours[1][sample]).tolist())

    def _draw_counts(self, axes: Axes) -> None:
        rounds = self.refinement.rounds()
        numbers = np.unique(np.linspace(0, self.last_round, 400).round().astype(int)).tolist()
        rows = [rounds[number] for number in numbers]
        series = [("all", [row.classes for row in rows], "#444", "-")]
        if self.result:
            series.append(("in G", [row.classes_in_g for row in rows], _SIDE_COLOURS[0], "--"))
            series.append(("in H", [row.classes_in_h for row in rows], _SIDE_COLOURS[1], ":"))
        for label, counts, colour, style in series:
            axes.plot(
                numbers, counts, style, color=colour, label=label, marker="." * (len(rows) < 30)
            )
        if self.difference is not None:
            axes.axvline(self.difference, color=WITNESS_COLOUR, linewidth=1)
        _finish(axes, "classes by round", "round")

    def _draw_sizes(self, axes: Axes) -> None:
        """The largest classes, with the witness's first."""
        finest = self.refinement.class_sizes(np.arange(len(self.ancestors)))
        sizes = [np.bincount(self.ancestors, own) for own in finest]
        weight = sizes[0] + sizes[1]
        if (found := self._witness_class()) is not None:
            weight[found] = np.inf
        chosen = np.argsort(-weight, kind="stable")[:_MOST_BARS]
        width = 0.8 / len(self.graphs)
        for side in range(len(self.graphs)):
            places = np.arange(len(chosen)) + 0.6 + width * (side + 0.5)
            axes.bar(
                places, sizes[side][chosen], width, color=_SIDE_COLOURS[side], label="GH"[side]
            )
        if found is not None:
            axes.axvspan(
                0.5, 1.5, color=WITNESS_COLOUR, alpha=0.15, lw=0, zorder=0, label="witness"
            )
        which = "classes" if len(weight) <= _MOST_BARS else f"largest of {len(weight):,} classes"
        uneven = len(chosen) and weight[chosen[-1]] * 100 < max(own.max() for own in sizes)
        _finish(axes, f"class sizes, round {self.telling:,}", which, logarithmic=bool(uneven))

    def _draw_matrix(self, axes: Axes, side: int) -> None:
        """Vertices go by class, so that blocks show. A large graph gives an even sample."""
        order = np.argsort(self.refinement.vertex_colours(side, self.telling), kind="stable")
        order = order[:: -(-len(order) // _WIDEST_MATRIX) or 1]
        pairs = self.ancestors[self.refinement.tuple_colours(side, np.ix_(order, order))]
        axes.set(xticks=[], yticks=[])
        axes.set_title(f"pair colours of {'GH'[side]}, round {self.telling:,}", fontsize=9)
        if not len(order):
            return
        axes.imshow(class_colours(self._shades(pairs)), interpolation="nearest")
        if len(order) <= 16:
            names = [shortened(self.graphs[side].names[v], 6) for v in order.tolist()]
            axes.set_xticks(
                range(len(order)), names, fontsize=6, rotation=90 * (max(map(len, names)) > 2)
            )
            axes.set_yticks(range(len(order)), names, fontsize=6)
            axes.tick_params(length=0)
        if (found := self._witness_class()) is not None and len(order) <= MOST_VERTICES_DRAWN:
            rows, columns = np.nonzero(pairs == found)
            axes.scatter(columns, rows, s=min(30, 900 / len(order) ** 2 + 1), color=WITNESS_COLOUR)


def _finish(axes: Axes, title: str, across: str, logarithmic: bool = False) -> None:
    axes.set_title(title, fontsize=9)
    axes.set_xlabel(across)
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    if logarithmic:
        axes.set_yscale("log")
        axes.minorticks_off()
    # The default for a logarithmic scale is mathematics, which is switched off.
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.set_ylim(bottom=0.5 if logarithmic else 0)
    if len(axes.get_legend_handles_labels()[1]) > 1:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=3, **_LEGEND)
        axes.set_title(title, fontsize=9, pad=18)
