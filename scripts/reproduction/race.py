"""Several settings side by side on the same budgets."""

from collections.abc import Mapping

from reproduction.lab import Lab, Run, Setup, gaps, keep, mean_gap, table
from reproduction.plots import Panel, draw

# The local search of all four papers.
PAPERS_SEARCH = "--local-search classic-3-opt --wake all"


def run_race(
    lab: Lab, panels: Mapping[str, Setup], lines: Mapping[str, str], *, traced: bool = False
) -> dict[tuple[str, str], list[Run]]:
    """Each line adds its flags to each panel's setup. A later flag overrides an earlier."""
    return lab.run(
        {
            (panel, line): Setup(setup.instance, f"{setup.flags} {lines[line]}", traced)
            for panel, setup in panels.items()
            for line in keep("lines", lab.lines, list(lines))
        }
    )


def final_gaps(lab: Lab, runs: Mapping[tuple[str, str], list[Run]]) -> str:
    panels, lines = (list(dict.fromkeys(keys)) for keys in zip(*runs, strict=True))

    def row(panel: str) -> list[str]:
        order = sorted(lines, key=lambda line: mean_gap(runs[panel, line]))
        return [panel, *(gaps(runs[panel, line]) for line in lines), "; ".join(order)]

    titles = ["Run", *lines, "Best first"]
    return f"Final gaps. Seeds: {lab.seeds}.\n\n{table(titles, map(row, panels))}"


def plotted_race(lab: Lab, name: str, panels: Mapping[str, Setup], lines: Mapping[str, str]) -> str:
    """The gaps at the end, and a picture of how they fell."""
    runs = run_race(lab, panels, lines, traced=True)
    axis = "seconds" if lab.by_clock else "tours"
    drawn = [
        Panel(p, axis, "gap", {key[1]: runs[key] for key in runs if key[0] == p}) for p in panels
    ]
    return f"{final_gaps(lab, runs)}\n\n{draw(lab, name, drawn)}"


def book_panel(lab: Lab, algorithm: str, instance: str, tours: int) -> tuple[str, Setup]:
    """The settings of box 3.3."""
    label, budget = lab.budget(tours, seconds=tours * lab.cities(instance) / 3e6)
    flags = f"--algorithm {algorithm} --preset book {PAPERS_SEARCH} {budget}"
    return f"{algorithm}, {instance}, {label}", Setup(instance, flags)
