"""The tables of the default engine's gaps under a time limit."""

import math
from collections.abc import Mapping
from functools import partial
from statistics import mean, median

from benchmarking import cells
from benchmarking.cells import cell, gap, gap_ratio
from benchmarking.results import GREEDY_CLASS, MOMENTS, PEERS, Sheet, Table
from harness.inputs import Case
from harness.markdown import divide, grid, mean_ratio, ratio, with_ratio
from harness.runs import Run

TITLES = {"ours/2": "2 threads", "ours/1": "1 thread", **PEERS}

# A run that takes this much of its limit has its real time shown.
OVERRUN = 1.1

# A long run is shown at its end, and at so many earlier times, each half of the next.
HALVINGS = 8


def gap_and_overrun(runs: list[Run]) -> str:
    late = cells.mean_seconds(runs) > OVERRUN * runs[0].limit
    return gap(runs) + (f" in {cells.wall_time(runs)}" if late else "")


def start_of_row(case: Case) -> list[str]:
    return [case.instance, f"{case.budget:,g} s"]


def final_gaps(sheet: Sheet, cases: list[Case], more: Mapping[str, tuple[str, cells.Show]]) -> str:
    """Each solver's gap. `more` has further titles, each with a column and what to show of it."""
    shown = {title: (column, gap_and_overrun) for column, title in TITLES.items()} | dict(more)
    ratios = [gap_ratio(sheet, case, "ours/2", "release") for case in cases]
    rows = [
        [*start_of_row(case), *(cell(sheet, case, *what) for what in shown.values()), ratio(value)]
        for case, value in zip(cases, ratios, strict=True)
    ]
    if overall := mean_ratio(ratios):
        rows.append(["Geometric mean", *[""] * (len(shown) + 1), overall])
    return grid(["Instance", "Limit", *shown, "Gap against the release's"], rows)


MEMORIES = {"Memory": ("ours/2", cells.memory), "Release's memory": ("release", cells.memory)}


def time_to_match(sheet: Sheet, case: Case, chaser: str, leader: str) -> str:
    """When one column's runs were as short as the other's final tours of the same seeds."""
    goals = {run.seed: run.length for run in sheet.of(case, leader)}
    times = [run.time_to(goals[run.seed]) for run in sheet.of(case, chaser) if run.seed in goals]
    if not times:
        return ""
    return cells.seconds(median(times)) if math.isfinite(median(times)) else "not reached"


def worth_of_trails(sheet: Sheet, cases: list[Case]) -> list[str]:
    if not (cases := [case for case in cases if sheet.attempts(case, "alpha-0")]):
        return []
    ratios = [gap_ratio(sheet, case, "alpha-0", "ours/2") for case in cases]
    rows = [
        [
            case.instance,
            cell(sheet, case, "alpha-0", gap),
            ratio(value),
            time_to_match(sheet, case, "alpha-0", "ours/2"),
            time_to_match(sheet, case, "ours/2", "alpha-0"),
        ]
        for case, value in zip(cases, ratios, strict=True)
    ]
    if overall := mean_ratio(ratios):
        rows.append(["Geometric mean", "", overall])
    titles = ["Instance", "`--alpha 0`", "Gap against the default's"]
    titles += ["It reaches the default's end at", "The default reaches its end at"]
    return [
        (
            "The worth of the trails, on 2 threads. Times are medians, and up to a twentieth of the "
            "limit late, since the traces are thinned."
        ),
        grid(titles, rows),
    ]


def along_the_way(sheet: Sheet, cases: list[Case]) -> list[str]:
    def short_release(case: Case, moment: int) -> str:
        column = f"release-at/{moment}"
        ours = cells.mean_gap(sheet.of(case, "ours/2"), moment)
        value = divide(ours, cells.mean_gap(sheet.of(case, column)))
        return with_ratio(cell(sheet, case, column, gap), value)

    rows = []
    for case in cases:
        moments = [moment for moment in MOMENTS if moment < case.budget]
        lines = {
            TITLES[column]: [cell(sheet, case, column, partial(gap, moment=at)) for at in moments]
            for column in ("ours/2", "ours/1", "linkern")
        }
        lines["First release, given that limit"] = [short_release(case, at) for at in moments]
        rows += [[case.instance, title, *line] for title, line in lines.items() if any(line)]
    if not rows:
        return []
    return [
        (
            "The gaps along the way, from the traces of those runs. The first release was run again "
            "for each limit, and in brackets is our gap on 2 threads against its gap."
        ),
        grid(["Instance", "Solver", *(f"{moment} s" for moment in MOMENTS)], rows),
    ]


def at_the_limit(table: Table, sheet: Sheet) -> list[str]:
    cases = cells.cases(table, sheet)
    return [final_gaps(sheet, cases, MEMORIES), *worth_of_trails(sheet, cases)]


def large(table: Table, sheet: Sheet) -> list[str]:
    return [*at_the_limit(table, sheet), *along_the_way(sheet, cells.cases(table, sheet))]


def first_greedy_tour(runs: list[Run]) -> str:
    middle = median(run.time_to(int(GREEDY_CLASS * run.best_known)) for run in runs)
    return cells.seconds(middle) if math.isfinite(middle) else "none"


def huge(table: Table, sheet: Sheet) -> list[str]:
    firsts = {
        "First tour": ("ours/2", first_greedy_tour),
        "Release's first tour": ("release", first_greedy_tour),
    }
    return [final_gaps(sheet, cells.cases(table, sheet), MEMORIES | firsts)]


def hour(table: Table, sheet: Sheet) -> list[str]:
    def length(runs: list[Run], moment: float) -> str:
        value = mean(run.length_at(moment) for run in runs)
        return f"{value:,.0f}" if math.isfinite(value) else "no tour"

    rows = []
    for case in cells.cases(table, sheet):
        for halvings in range(HALVINGS, -1, -1):
            time = case.budget / 2**halvings
            moment = time if halvings else math.inf
            shows = [partial(show, moment=moment) for show in (length, gap)]
            row = [cell(sheet, case, "ours/2", show) for show in shows]
            rows.append([case.instance, cells.seconds(time), *row])
    return [grid(["Instance", "Time", "Length", "Gap"], rows)]


def variants(table: Table, sheet: Sheet) -> list[str]:
    """A line for each variant of a run, with its gaps against those of the first line."""
    cases = cells.cases(table, sheet)
    rows = [["Default", *(cell(sheet, case, "Default", gap) for case in cases)]]
    for column in sorted({run.solver for run in sheet.runs} - {"Default"}):
        ratios = [gap_ratio(sheet, case, column, "Default") for case in cases]
        gaps = (cell(sheet, case, column, gap) for case in cases)
        rows.append([column, *map(with_ratio, gaps, ratios), mean_ratio(ratios)])
    titles = [", ".join(start_of_row(case)) for case in cases]
    return [grid(["Run", *titles, "Geometric mean"], rows)]
