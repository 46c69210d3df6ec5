"""Small pictures of traces, with each line the mean over the seeds."""

import bisect
import sys
from collections.abc import Mapping
from statistics import mean
from typing import TYPE_CHECKING, NamedTuple

from reproduction.lab import Lab, Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LABELS = {
    "branching": "mean λ-branching factor",
    "gap": "gap to the best known (%)",
    "iteration": "iterations",
    "seconds": "seconds",
    "store_entries": "trails stored",
    "tour_distance": "mean distance between tours",
    "tours": "tours built",
}


class Panel(NamedTuple):
    """Two columns of the traces, one against the other."""

    title: str
    x: str
    y: str
    lines: Mapping[str, list[Run]]


def mean_line(runs: list[Run], x: str, y: str) -> tuple[list[float], list[float]]:
    """The mean of the runs' step functions, from where the last of them begins."""
    traces = [trace for run in runs if (trace := run.trace())]
    columns = [[row[x] for row in trace] for trace in traces]
    first = max((column[0] for column in columns), default=0.0)
    places = sorted({place for column in columns for place in column if place >= first})
    pairs = list(zip(traces, columns, strict=True))
    return places, [
        mean(trace[bisect.bisect_right(column, place) - 1][y] for trace, column in pairs)
        for place in places
    ]


def new_figure(width: float, height: float) -> "Figure":
    try:
        from matplotlib.figure import Figure
    except ImportError:
        sys.exit("the plots need matplotlib; the runs so far are kept")
    return Figure(figsize=(width, height), layout="constrained")


def save(lab: Lab, name: str, figure: "Figure") -> str:
    figure.savefig(lab.output / f"{name}.png", dpi=80)
    return f"![{name}]({name}.png)"


def draw_matrices(
    lab: Lab, name: str, trails: Mapping[str, Mapping[tuple[int, int], float]]
) -> str:
    """Writes each matrix in greys, black for its strongest trail, and returns the Markdown."""
    figure = new_figure(2.2 * len(trails), 2.4)
    for at, (title, matrix) in enumerate(trails.items(), start=1):
        cities = sorted({city for city, _ in matrix})
        axes = figure.add_subplot(1, len(trails), at, title=title, xticks=[], yticks=[])
        axes.imshow([[matrix.get((a, b), 0) for b in cities] for a in cities], "Greys", vmin=0)
    return save(lab, name, figure)


def draw(lab: Lab, name: str, panels: list[Panel]) -> str:
    """Writes the picture, and returns its Markdown."""
    figure = new_figure(4.6 * len(panels), 3.3)
    for at, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(1, len(panels), at)
        for label, runs in panel.lines.items():
            axes.plot(*mean_line(runs, panel.x, panel.y), label=label, linewidth=1.2)
        axes.set(title=panel.title, xlabel=LABELS[panel.x], ylabel=LABELS[panel.y], xscale="log")
        if panel.y == "gap":
            axes.set_ylim(bottom=0)
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    return save(lab, name, figure)
