"""The picture of a graph's orbits."""

import numpy as np
from matplotlib.figure import Figure

from wlcli.graph import Graph
from wlcli.report.drawing import draw_graph, is_drawable, layout, rendered, shortened
from wlcli.report.structure import order_in_brief
from wlcli.search.symmetry import Group
from wlcli.support.wording import counted


def orbit_plot(graph: Graph, group: Group, kind: str) -> bytes:
    """As "svg" or "png": the graph coloured by orbit, or if it is too large, the orbits' sizes."""
    _, orbits, sizes = np.unique(group.orbits, return_inverse=True, return_counts=True)

    def figure() -> Figure:
        figure = Figure((5, 4.5), layout="constrained")
        facts = f"{counted(len(sizes), 'orbit')}, group of order {order_in_brief(group)}"
        figure.suptitle(f"{shortened(graph.name, 40)}\n{facts}", fontsize=11, wrap=True)
        axes = figure.subplots()
        if is_drawable(graph):
            draw_graph(axes, graph, layout(graph), orbits, ())
            return figure
        values, counts = np.unique(sizes, return_counts=True)
        bars = axes.barh([f"{value:,}" for value in values[::-1]], counts[::-1])
        axes.bar_label(bars, fmt="{:,.0f}", padding=2)
        axes.set(xlabel="orbits", ylabel="vertices in the orbit", xticks=[])
        axes.spines[["top", "right"]].set_visible(False)
        return figure

    return rendered(figure, kind)
