"""The picture of a difference: a panel for each hunk, with the vertices around it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from wlcli.difference.edits import NONE
from wlcli.difference.hunks import Action, Column, Hunks, hunks_of
from wlcli.difference.result import Difference, names_of
from wlcli.graph import Graph
from wlcli.graph.assembly import Draft, assemble
from wlcli.report.difference import count_and_bound
from wlcli.report.drawing import draw_graph, layout, rendered, shortened
from wlcli.support.wording import counted

_MOST_PANELS, _PANELS_A_ROW = 24, 4
_MOST_EDITS, _MOST_VERTICES = 40, 24  # in a panel
_PANEL_INCHES = 3.6
# By action: its word, the colour and style of an edge, and the class whose colour a vertex takes.
_STYLES: Any = (
    ("removed", "#d7301f", "--", 3),
    ("added", "#1a9641", "-", 0),
    ("relabelled", "#e0a800", ":", 1),
)
_UNTOUCHED_CLASS = 9


def difference_plot(difference: Difference, kind: str) -> bytes:
    """As "svg" or "png". Vertices have their names in G, or in H if they are added."""
    hunks = hunks_of(difference._pair, difference._edits)
    unedited = _unedited_arcs(difference)
    count = max(len(hunks.starts) - 1, 0)
    panels = min(count, _MOST_PANELS)
    columns, rows = min(panels, _PANELS_A_ROW), math.ceil(panels / _PANELS_A_ROW)
    title = [
        " to ".join(shortened(graph.name, 30) for graph in difference.graphs),
        count_and_bound(difference) if count else "isomorphic: no edits",
        *[f"the first {panels} of {count:,} hunks"] * (panels < count),
    ]

    def figure() -> Figure:
        size = _PANEL_INCHES * max(columns, 1.5), _PANEL_INCHES * rows + 1
        figure = Figure(size, layout="constrained")
        figure.suptitle("\n".join(title), fontsize=11)
        for hunk in range(panels):
            axes = figure.add_subplot(rows, columns, hunk + 1)
            _draw_hunk(axes, difference, unedited, hunks, hunk)
        keys = [Line2D([], [], label=word, color=c, linestyle=s) for word, c, s, _ in _STYLES]
        figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
        return figure

    return rendered(figure, kind)


def _draw_hunk(axes: Axes, difference: Difference, arcs: Column, hunks: Hunks, hunk: int) -> None:
    (g, h), (start, stop) = difference.graphs, hunks.starts[hunk : hunk + 2].tolist()
    rows = slice(start, min(stop, start + _MOST_EDITS))
    ends = np.array([hunks.tails[rows], hunks.heads[rows]])
    ends = np.where(ends == NONE, ends[0], ends)
    while len(np.unique(ends)) > _MOST_VERTICES:
        ends = ends[:, :-1]
    rows = slice(start, start + ends.shape[1])
    actions, is_edge = hunks.actions[rows], hunks.heads[rows] != NONE
    part = f"{len(actions)} of " * (rows.stop < stop)
    axes.set_title(part + counted(stop - start, "edit"), fontsize=9)

    vertices = _neighbourhood(np.unique(ends), arcs, len(hunks.in_h))
    arcs = np.searchsorted(vertices, arcs[:, np.isin(arcs, vertices).all(axis=0)])
    ends = np.searchsorted(vertices, ends)
    names = names_of(g, vertices[vertices < g.vertices])
    names += names_of(h, hunks.in_h[vertices[vertices >= g.vertices]])

    def graph_of(edges: Column) -> Graph:
        tails, heads = np.ascontiguousarray(edges, np.int32)
        return assemble(Draft(g.name, range(len(names)), tails, heads, g.directed))

    places = layout(graph_of(np.hstack([arcs, ends])))
    classes = np.full(len(vertices), _UNTOUCHED_CLASS)
    classes[ends[0, ~is_edge]] = [_STYLES[action][3] for action in actions[~is_edge]]
    draw_graph(axes, replace(graph_of(arcs), names=names), places, classes, ())
    for action, (tail, head) in zip(actions[is_edge], ends.T[is_edge], strict=True):
        _draw_edit(axes, Action(action), places[tail], places[head], g.directed)


def _unedited_arcs(difference: Difference) -> Column:
    g, edges = difference._pair.g, difference._edits.edges
    return np.delete([g.tails, g.heads], np.concatenate([edges.removed, edges.relabelled]), axis=1)


def _neighbourhood(vertices: Column, arcs: Column, count: int) -> Column:
    """With their neighbours, as room allows. Each has one before any has two."""
    is_given = np.zeros(count, bool)
    is_given[vertices] = True
    leaving, arriving = is_given[arcs]
    own, other = np.hstack([arcs[:, leaving & ~arriving], arcs[::-1, arriving & ~leaving]])
    order = np.argsort(own, kind="stable")
    turns = np.arange(len(own)) - np.searchsorted(own[order], own[order])
    near = other[order[np.argsort(turns, kind="stable")]]
    return np.union1d(vertices, near[: _MOST_VERTICES - len(vertices)])


def _draw_edit(axes: Axes, action: Action, tail: Column, head: Column, directed: bool) -> None:
    _, colour, style, _ = _STYLES[action]
    if np.array_equal(tail, head):
        axes.scatter(tail[0], tail[1], 700, facecolors="none", edgecolors=colour, linestyles=style)
        return
    # It is curved, so that it hides no parallel or opposite edge.
    edge = FancyArrowPatch(tuple(tail), tuple(head), shrinkA=8, shrinkB=8)
    edge.set(arrowstyle="-|>" if directed else "-", connectionstyle="arc3,rad=0.15")
    edge.set(color=colour, linestyle=style, linewidth=2, mutation_scale=12, zorder=2)
    axes.add_patch(edge)
