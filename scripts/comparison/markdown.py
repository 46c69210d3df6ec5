"""The comparison as a Markdown table."""

import math
from statistics import mean, median

from common import gap_percent
from comparison.runs import Race, Run
from comparison.solvers import Solver

LEGEND = """\
Gaps are to the best known length. Times are wall clock from the start of the process, set-up
included; the peers' own limits leave theirs out. "Found at" is when a solver first had its final
length, and "matches at" is when aco-simd, with the same seed, first had a tour at least as short
as that. Times are medians over the seeds. A verified tour visits each city once, and has the
length that its solver reported.
"""


def line(cells: list[str], columns: int) -> str:
    cells = [cell.replace("|", "\\|") for cell in cells] + [""] * (columns - len(cells))
    return f"| {' | '.join(cells)} |"


def error_in(runs: list[Run]) -> str | None:
    return next((f"failed on seed {run.seed}: {run.error}" for run in runs if run.error), None)


def time_to_match(ours: list[Run], theirs: list[Run]) -> str:
    if error_in(ours):
        return "failed"
    times = [our.time_to(their.length) for our, their in zip(ours, theirs, strict=True)]
    middle, hits = median(times), sum(map(math.isfinite, times))
    text = f"{middle:.2f} s" if math.isfinite(middle) else "not reached"
    return text + (f" (reached on {hits} of {len(times)})" if 0 < hits < len(times) else "")


def results(race: Race, solver: Solver, ours: list[str]) -> list[str]:
    if reason := race.skipped.get(solver.name):
        return [f"not run: {reason}"]
    runs = race.runs[solver.name]
    if error := error_in(runs):
        return [error]
    gaps = [gap_percent(run.length, race.row.best_known) for run in runs]
    return [
        f"{mean(gaps):.4f}%",
        ", ".join(f"{gap:.4f}" for gap in gaps),
        f"{median(run.seconds for run in runs):.2f} s",
        f"{median(run.time_to(run.length) for run in runs):.2f} s",
        "verified" if all(run.verified for run in runs) else "not written",
        *(time_to_match(race.runs[name], runs) for name in ours if solver.is_peer),
    ]


def table(races: list[Race], solvers: list[Solver]) -> str:
    ours = [solver.name for solver in solvers if not solver.is_peer]
    titles = ["Instance", "Limit", "Solver", "Mean gap", "Each seed", "Time", "Found at", "Tours"]
    titles += [f"{name} matches at" for name in ours]
    rows = [titles, ["---"] * len(titles)]
    rows += [
        [race.row.name, f"{race.row.limit:g} s", solver.name, *results(race, solver, ours)]
        for race in races
        for solver in solvers
    ]
    return "\n".join([*(line(row, len(titles)) for row in rows), "", LEGEND])
