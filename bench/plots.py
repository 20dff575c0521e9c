"""Draws docs/plots/. Each function returns the Markdown that shows its plot."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.ticker import NullFormatter, StrMethodFormatter
from workspace import Bench

# For each racer, points of x and the figures "sa" and "isa".
Panel = dict[str, list[tuple[float, dict[str, float]]]]
# For each panel and racer, a value for each case.
Bars = dict[str, dict[str, dict[str, float]]]

PEER_COLOURS = {"sdsl-lite": "#d55e00", "libdivsufsort": "#d55e00", "plain arrays": "#555555"}
OWN_COLOURS = ["#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#e69f00"]

plt.switch_backend("svg")
plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sufsync", "font.size": 9})
plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})


def colour(racer: str, number: int) -> str:
    return PEER_COLOURS.get(racer, OWN_COLOURS[number % len(OWN_COLOURS)])


def finish(bench: Bench, name: str, figure: Any, columns: int) -> str:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
    folder = bench.cache if bench.only else Path("docs/plots")
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / f"{name}.svg", metadata={"Date": None, "Creator": None})
    figure.savefig(bench.cache / f"{name}.png")
    plt.close(figure)
    return f"\n\n![A plot of these races](plots/{name}.svg)"


def times(
    bench: Bench,
    name: str,
    x_label: str,
    panels: Mapping[str, Mapping[str, Sequence[tuple[float, dict[str, float]]]]],
) -> str:
    if not panels:
        return ""
    size = (max(8, 3.2 * len(panels)), 3.8)
    figure, axes = plt.subplots(
        1, len(panels), figsize=size, sharey=True, squeeze=False, layout="constrained"
    )
    for axis, (title, panel) in zip(axes[0], panels.items(), strict=True):
        for number, (racer, points) in enumerate(panel.items()):
            xs, rows = zip(*sorted(points, key=lambda point: point[0]), strict=True)
            for query, style in (("sa", "o-"), ("isa", "x--")):
                line = {"color": colour(racer, number), "label": f"{racer}, {query.upper()}"}
                axis.loglog(xs, [row[query] for row in rows], style, markersize=4, **line)
        axis.set(title=title, xlabel=x_label)
        axis.grid(alpha=0.25)
        if max(axis.get_xlim()) < 1000:
            axis.set_xscale("log", base=2)
            axis.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axis.xaxis.set_minor_formatter(NullFormatter())
        axis.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes[0][0].set_ylabel("ns a query")
    return finish(bench, name, figure, len(panel))


def memory(bench: Bench, name: str, racers: Mapping[str, dict[float, float]]) -> str:
    figure, axis = plt.subplots(figsize=(6, 3.4), layout="constrained")
    for number, (racer, points) in enumerate(racers.items()):
        look = {"color": colour(racer, number), "label": racer}
        axis.loglog(list(points), list(points.values()), "o-", markersize=4, **look)
    for side in (axis.xaxis, axis.yaxis):
        side.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set(xlabel="billion symbols", ylabel="GB")
    axis.grid(alpha=0.25)
    return finish(bench, name, figure, len(racers))


def bars(bench: Bench, name: str, panels: Bars) -> str:
    if not panels:
        return ""
    figure, axes = plt.subplots(
        1, len(panels), figsize=(9, 3.6), sharey=True, squeeze=False, layout="constrained"
    )
    for axis, (title, racers) in zip(axes[0], panels.items(), strict=True):
        height = 0.8 / len(racers)
        for number, (racer, values) in enumerate(racers.items()):
            places = [case - 0.4 + (number + 0.5) * height for case in range(len(values))]
            look = {"color": colour(racer, number), "label": racer}
            axis.bar_label(axis.barh(places, values.values(), height, **look), fmt=" %.1f")
            axis.set_yticks(range(len(values)), values)
        axis.set(xlabel=title, xmargin=0.12)
    axes[0][0].invert_yaxis()
    return finish(bench, name, figure, len(racers))
