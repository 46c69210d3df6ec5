"""Dorigo and Stützle (2004), chapter 3. Its figures have no numbers, so its findings stand in."""

from collections.abc import Callable, Mapping
from statistics import mean

from reproduction.lab import Lab, Part, Setup, mean_gap, table
from reproduction.plots import Panel, draw

ALGORITHMS = ("as", "eas", "ras", "mmas", "acs")
BARE = "--preset book --local-search none --pheromone dense"


def convergence(lab: Lab) -> str:
    iterations = lab.scaled(5000)
    flags = f"{BARE} --iterations {iterations}"
    runs = lab.run(
        {a: Setup("kroA100", f"--algorithm {a} {flags}", traced=True) for a in ALGORITHMS}
    )
    findings = {
        "as": "branching falls very soon; its tours differ most",
        "eas": "branching and distance end lower than those of AS",
        "ras": "falls very soon, and is the only one to stagnate",
        "mmas": "falls late, to 2; its tours still differ",
        "acs": "low throughout; the ants never share one tour",
    }
    rows = []
    for algorithm in ALGORITHMS:
        traces = [run.trace() for run in runs[algorithm]]
        fall = mean(
            max((r["iteration"] for r in t if r["branching"] >= 5), default=0) for t in traces
        )
        last = [f"{mean(t[-1][key] for t in traces):.2f}" for key in ("branching", "tour_distance")]
        rows.append([algorithm, findings[algorithm], f"{fall:.0f}", *last])
    titles = [
        "Algorithm",
        "Published",
        "Branching of 5 or more until",
        "Last branching",
        "Last distance",
    ]
    panels = [Panel("kroA100", "iteration", key, runs) for key in ("branching", "tour_distance")]
    note = f"{iterations:,} iterations on kroA100, with box 3.1. Seeds: {lab.seeds}."
    return f"{note}\n\n{table(titles, rows)}\n\n{draw(lab, 'book-3.8', panels)}"


def race(
    lab: Lab,
    name: str,
    axis: str,
    finding: str,
    panels: Mapping[str, Setup],
    lines: Mapping[str, str],
) -> str:
    """The gaps over `axis` and at the end. Each line adds its flags to each panel's setup."""
    setups = {
        (panel, line): Setup(setup.instance, f"{setup.flags} {flags}", traced=True)
        for panel, setup in panels.items()
        for line, flags in lines.items()
    }
    runs = lab.run(setups)
    gaps = {key: mean_gap(its_runs) for key, its_runs in runs.items()}

    def row(panel: str) -> list[str]:
        order = sorted(lines, key=lambda line: gaps[panel, line])
        return [panel, *(f"{gaps[panel, line]:.2f}%" for line in lines), ", ".join(order)]

    drawn = [Panel(p, axis, "gap", {line: runs[p, line] for line in lines}) for p in panels]
    return (
        f"Published: {finding} Ours are mean final gaps. Seeds: {lab.seeds}.\n\n"
        f"{table(['Run', *lines, 'Best first'], map(row, panels))}\n\n{draw(lab, name, drawn)}"
    )


def order(lab: Lab) -> str:
    budgets = {"d198": lab.scaled(500_000), "rat783": lab.scaled(1_500_000)}
    panels = {
        f"{instance}, {tours:,} tours": Setup(instance, f"{BARE} --beta 5 --tours {tours}")
        for instance, tours in budgets.items()
    }
    finding = (
        "ACS leads at first and MMAS ends best, with rank-based AS close behind the two, and all "
        "end far better than AS."
    )
    lines = {algorithm: f"--algorithm {algorithm}" for algorithm in ALGORITHMS}
    return race(lab, "book-3.9", "tours", finding, panels, lines)


def timed(lab: Lab, algorithm: str, instance: str, seconds: float) -> tuple[str, Setup]:
    limit = f"{seconds * lab.scale:g}"
    flags = f"--algorithm {algorithm} --preset book --time-limit {limit}"
    return f"{algorithm}, {instance}, {limit} s", Setup(instance, flags)


def searches(lab: Lab) -> str:
    panels = dict([timed(lab, "mmas", "pcb1173", 6), timed(lab, "mmas", "pr2392", 15)])
    finding = "3-opt ends best; 2-opt and 2.5-opt lead for a short while."
    lines = {search: f"--local-search {search}" for search in ("2-opt", "2.5-opt", "3-opt")}
    return race(lab, "book-3.10", "seconds", finding, panels, lines)


def deposits(lab: Lab) -> str:
    panels = dict(timed(lab, algorithm, "pcb1173", 6) for algorithm in ("mmas", "acs"))
    finding = "the Lamarckian deposit is far better, for both algorithms."
    lines = {deposit: f"--deposit {deposit}" for deposit in ("lamarckian", "darwinian")}
    return race(lab, "book-3.13", "seconds", finding, panels, lines)


def figure(number: str, subject: str, report: Callable[[Lab], str]) -> tuple[str, Part]:
    return f"book-{number}", Part(f"Dorigo and Stützle, figure {number}: {subject}", 5, report)


PARTS = dict(
    [
        figure("3.8", "branching and distance", convergence),
        figure("3.9", "the algorithms' order", order),
        figure("3.10", "local searches", searches),
        figure("3.13", "Lamarckian against Darwinian", deposits),
    ]
)
