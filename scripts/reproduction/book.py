"""Dorigo and Stützle (2004), chapter 3. Its figures have no numbers, so its findings stand in."""

from collections.abc import Callable, Mapping
from functools import partial

from reproduction.lab import Lab, Part, Setup, table
from reproduction.plots import Panel, draw, draw_matrices
from reproduction.race import book_panel, plotted_race
from reproduction.stats import interval

ALGORITHMS = {name: f"--algorithm {name}" for name in ("as", "eas", "ras", "mmas", "acs")}
BARE = "--preset book --local-search none"
ALL_CITIES = "--candidates 0"

# The tours of a run with local search: 2,000 iterations of MMAS.
TOURS = 50_000
LARGE = ("pcb1173", "pr2392")


def matrices(lab: Lab) -> str:
    flags = f"--algorithm as {BARE} {ALL_CITIES} --iterations"
    runs = lab.run(
        {n: Setup("burma14", f"{flags} {n}", keeps_trails=True) for n in (0, 5, 10, 100)}
    )

    def strong_edges(trails: Mapping[tuple[int, int], float]) -> int:
        limit = max(trails.values()) / 10
        return sum(trail >= limit for trail in trails.values()) // 2

    rows = ([str(n), interval((strong_edges(run.trails()) for run in runs[n]), 1)] for n in runs)
    picture = draw_matrices(lab, "book-3.5", {f"{n} iterations": runs[n][0].trails() for n in runs})
    titles = ["Iterations", "Edges with a tenth of the strongest trail or more"]
    return f"AS on burma14. Seeds: {lab.seeds}.\n\n{table(titles, rows)}\n\n{picture}"


def convergence(name: str, iterations: int, lines: Mapping[str, str], lab: Lab) -> str:
    iterations = lab.scaled(iterations)
    flags = f"{BARE} --iterations {iterations}"
    runs = lab.run(
        {line: Setup("kroA100", f"{flags} {lines[line]}", traced=True) for line in lines}
    )

    def row(line: str) -> list[str]:
        traces = [run.trace() for run in runs[line]]
        falls = (max((r["iteration"] for r in t if r["branching"] >= 5), default=0) for t in traces)
        last = (interval(t[-1][key] for t in traces) for key in ("branching", "tour_distance"))
        return [line, interval(falls, 0), *last]

    titles = ["Run", "Branching of 5 or more until", "Last branching", "Last distance"]
    panels = [Panel("kroA100", "iteration", key, runs) for key in ("branching", "tour_distance")]
    note = f"{iterations:,} iterations on kroA100, with box 3.1. Seeds: {lab.seeds}."
    return f"{note}\n\n{table(titles, map(row, lines))}\n\n{draw(lab, name, panels)}"


def good_and_bad(name: str, alpha: int) -> Callable[[Lab], str]:
    flags = f"--algorithm as {ALL_CITIES}"
    lines = {"α = 1, β = 2": flags, f"α = {alpha}, β = 0": f"{flags} --alpha {alpha} --beta 0"}
    return partial(convergence, name, 1000, lines)


def extensions(lab: Lab) -> str:
    lines = {**ALGORITHMS, "ras, all cities": f"--algorithm ras {ALL_CITIES}"}
    return convergence("book-3.8", 5000, lines, lab)


def order(lab: Lab) -> str:
    # The tours, and about the seconds that they take.
    budgets = {"d198": (500_000, 10), "rat783": (4_500_000, 100)}
    panels = {}
    for instance in lab.among(budgets):
        label, budget = lab.budget(*budgets[instance])
        panels[f"{instance}, {label}"] = Setup(instance, f"{BARE} --beta 5 {budget}")
    return plotted_race(lab, "book-3.9", panels, ALGORITHMS)


def mmas_on_both(name: str, lines: Mapping[str, str], lab: Lab) -> str:
    panels = dict(book_panel(lab, "mmas", instance, TOURS) for instance in lab.among(LARGE))
    return plotted_race(lab, name, panels, lines)


def mmas_and_acs(name: str, lines: Mapping[str, str], lab: Lab) -> str:
    panels = dict(book_panel(lab, algorithm, "pcb1173", TOURS) for algorithm in ("mmas", "acs"))
    return plotted_race(lab, name, panels, lines)


SEARCHES = {"2-opt": "--local-search 2-opt", "2.5-opt": "--local-search 2.5-opt", "3-opt": ""}
ANTS = {f"m = {m}": f"--ants {m}" * (m != 25) for m in (1, 2, 5, 10, 25, 50, 100)}
HEURISTICS = {"β = 2": "", "β = 0": "--beta 0"}
DEPOSITS = {"lamarckian": "", "darwinian": "--deposit darwinian"}

FIGURES: dict[str, tuple[str, Callable[[Lab], str]]] = {
    "3.5": ("the pheromone matrix", matrices),
    "3.6": ("early stagnation", good_and_bad("book-3.6", alpha=5)),
    "3.7": ("excessive exploration", good_and_bad("book-3.7", alpha=1)),
    "3.8": ("branching and distance", extensions),
    "3.9": ("the algorithms' order", order),
    "3.10": ("local searches", partial(mmas_on_both, "book-3.10", SEARCHES)),
    "3.11": ("the number of ants", partial(mmas_on_both, "book-3.11", ANTS)),
    "3.12": ("heuristic information", partial(mmas_and_acs, "book-3.12", HEURISTICS)),
    "3.13": ("Lamarckian against Darwinian", partial(mmas_and_acs, "book-3.13", DEPOSITS)),
}

PARTS = {
    f"book-{number}": Part(f"Dorigo and Stützle, figure {number}: {subject}", 10, report)
    for number, (subject, report) in FIGURES.items()
}
