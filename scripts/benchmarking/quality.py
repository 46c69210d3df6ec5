"""The tables of the default engine's gaps under a time limit."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarking import cells
from benchmarking.cells import cell, gap, gap_ratio, grid, mean_ratio, ratio
from benchmarking.results import GREEDY_CLASS, MOMENTS, Case, Sheet
from benchmarking.table import PEERS, Columns, Programs, Subject, Table
from comparison.runs import Run
from comparison.solvers import AcoSimd, Acotsp, GaEax, Linkern, Lkh

TITLES = {"ours/2": "2 threads", "ours/1": "1 thread", **PEERS}

# A run that takes this much of its limit has its real time shown.
OVERRUN = 1.1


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
        value = cells.divide(ours, cells.mean_gap(sheet.of(case, column)))
        return cells.with_ratio(cell(sheet, case, column, gap), value)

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


class Medium(Table):
    name = "medium"
    title = "About 10,000 cities"
    about = "GA-EAX gives no tour, and so fails, where its first population outlasts the limit."
    rows = "pla7397:10,E10k.0:10,C10k.0:10,xmc10150:10,usa13509:10,d18512:10"
    keeps_traces = True

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {
            "ours/2": programs.ours(2),
            "release": programs.release(2),
            "alpha-0": programs.ours(2, "--alpha 0"),
            "lkh": programs.peer("lkh", Lkh),
            "ours/1": programs.ours(1),
            "linkern": programs.peer("linkern", Linkern),
            "ga-eax": programs.peer("ga-eax", GaEax),
            "acotsp": programs.peer("acotsp", Acotsp),
        }

    def paragraphs(self, sheet: Sheet) -> list[str]:
        cases = self.cases(sheet)
        return [final_gaps(sheet, cases, MEMORIES), *worth_of_trails(sheet, cases)]


class Large(Medium):
    name = "large"
    title = "About 100,000 cities"
    about = "Two drawings, uniform and clustered points, and two chips."
    rows = "mona-lisa100K:60,earring200K:60,E100k.0:60,C100k.0:60,pla85900:60,sra104815:60"

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        moments = [moment for moment in MOMENTS if moment < subject.case.budget]
        short = {f"release-at/{moment}": programs.release(2) for moment in moments}
        return {**super().columns(programs, subject), **short}

    def limit(self, case: Case, column: str, earlier: Mapping[str, Run]) -> float:
        return float(column.partition("release-at/")[2] or case.budget)

    def paragraphs(self, sheet: Sheet) -> list[str]:
        return [*super().paragraphs(sheet), *along_the_way(sheet, self.cases(sheet))]


def first_greedy_tour(runs: list[Run]) -> str:
    middle = median(run.time_to(int(GREEDY_CLASS * run.best_known)) for run in runs)
    return cells.seconds(middle) if math.isfinite(middle) else "none"


class Huge(Table):
    name = "huge"
    title = "Up to ten million cities"
    about = (
        "`scripts/dimacs.py` makes these instances. The first tour is the first of a greedy "
        f"tour's class: within {GREEDY_CLASS - 1:.0%} of the best known."
    )
    rows = "C316k.0:60,E1M.0:120,E10M.0:420"
    seeds = 1
    keeps_traces = True

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {"ours/2": programs.ours(2), "release": programs.release(2)}

    def paragraphs(self, sheet: Sheet) -> list[str]:
        firsts = {
            "First tour": ("ours/2", first_greedy_tour),
            "Release's first tour": ("release", first_greedy_tour),
        }
        return [final_gaps(sheet, self.cases(sheet), MEMORIES | firsts)]


class Hour(Table):
    name = "hour"
    title = "A long run"
    about = "The length at each doubling of the time, within one run on 2 threads."
    rows = "mona-lisa100K:3600"
    seeds = 1
    keeps_traces = True
    HALVINGS = 8

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {"ours/2": programs.ours(2)}

    def paragraphs(self, sheet: Sheet) -> list[str]:
        def length(runs: list[Run], moment: float) -> str:
            value = mean(run.length_at(moment) for run in runs)
            return f"{value:,.0f}" if math.isfinite(value) else "no tour"

        rows = []
        for case in self.cases(sheet):
            for halvings in range(self.HALVINGS, -1, -1):
                time = case.budget / 2**halvings
                moment = time if halvings else math.inf
                shows = [partial(show, moment=moment) for show in (length, gap)]
                row = [cell(sheet, case, "ours/2", show) for show in shows]
                rows.append([case.instance, cells.seconds(time), *row])
        return [grid(["Instance", "Time", "Length", "Gap"], rows)]


class Ranks(AcoSimd):
    """Two ranks of one thread each."""

    def __init__(self, programs: Programs) -> None:
        super().__init__(programs.solver, 1, ["--mpi", *programs.flags])
        self.threads = 2
        self.mpirun = programs.mpirun

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        return [*self.mpirun, "-n", "2", *super().prepare(folder, file, limit, seed)]


class Variants(Table):
    """A line for each variant of a run, with its gaps against those of the first line."""

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {"Default": programs.ours(2)}

    def paragraphs(self, sheet: Sheet) -> list[str]:
        cases = self.cases(sheet)
        rows = [["Default", *(cell(sheet, case, "Default", gap) for case in cases)]]
        for column in sorted({run.solver for run in sheet.runs} - {"Default"}):
            ratios = [gap_ratio(sheet, case, column, "Default") for case in cases]
            gaps = (cell(sheet, case, column, gap) for case in cases)
            rows.append([column, *map(cells.with_ratio, gaps, ratios), mean_ratio(ratios)])
        titles = [", ".join(start_of_row(case)) for case in cases]
        return [grid(["Run", *titles, "Geometric mean"], rows)]


class Mpi(Variants):
    name = "mpi"
    title = "Ranks against threads"
    about = (
        "Two ranks of one thread, both on one machine, against the default of 2 threads. In "
        "brackets is the ratio of the gaps."
    )
    rows = "mona-lisa100K:30,E100k.0:30,pla85900:30"

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {**super().columns(programs, subject), "2 ranks": Ranks(programs)}


class Parts(Variants):
    name = "parts"
    title = "What the parts are worth"
    about = (
        "All runs have 2 threads. The first line is the default engine, and each other changes one "
        "part of it. In brackets is the gap against the default's."
    )
    rows = "mona-lisa100K:20,E100k.0:20,pla85900:20,usa13509:10"

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        variants = {
            label: AcoSimd(binary, 2, [*flags, *programs.flags])
            for label, (binary, flags) in programs.parts.items()
        } or {
            "No trails: `--alpha 0`": programs.ours(2, "--alpha 0"),
            "No chains: `--local-search 3-opt`": programs.ours(2, "--local-search 3-opt"),
            "One forager a sweep: `--ants 1`": programs.ours(2, "--ants 1"),
        }
        return {**super().columns(programs, subject), **variants}
