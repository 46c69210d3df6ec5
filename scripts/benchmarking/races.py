"""The tables that set aco-simd against one strong peer, on one thread each."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarking import cells
from benchmarking.cells import cell, grid, mean_ratio
from benchmarking.results import Case, Sheet
from benchmarking.table import Columns, Programs, Subject, Table
from comparison.runs import Run
from comparison.solvers import GaEax, Linkern, Lkh


def times_to_optimum(runs: list[Run]) -> list[float]:
    """Infinite for a run that had not reached it at its cap."""
    times = [run.time_to(run.best_known) for run in runs]
    return [time if time <= runs[0].limit else math.inf for time in times]


def median_time(runs: list[Run]) -> tuple[float, bool]:
    """The median if capped runs count as their cap, and whether that is only a lower bound."""
    if not (times := times_to_optimum(runs)):
        return math.nan, False
    return median(min(time, runs[0].limit) for time in times), math.isinf(median(times))


def time_or_cap(runs: list[Run]) -> str:
    time, capped = median_time(runs)
    text = f"{'over ' if capped else ''}{cells.seconds(time)}"
    if misses := times_to_optimum(runs).count(math.inf):
        text += f" ({misses} of {len(runs)} capped, mean gap {cells.gap(runs)})"
    return text


def bounded(text: str, ours_capped: bool, theirs_capped: bool) -> str:
    """What a speed-up says if a cap stands for one side's time, or for both."""
    if text and ours_capped and theirs_capped:
        return "unknown"
    return text and ("under " if ours_capped else "over " if theirs_capped else "") + text


class Optimum(Table):
    name = "optimum"
    title = "Time to the optimum"
    about = (
        "One thread each. Both are told the optimal length, and stop there or at the cap, which "
        "is our `--time-limit`. Times are medians, and a capped run gives only a bound."
    )
    rows = (
        "pr1002:30,pcb1173:30,d1655:30,vm1748:30,pr2392:60,pcb3038:60,fnl4461:120,rl5915:120,"
        "pla7397:120,usa13509:120"
    )

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        return {
            "ours": programs.ours(1, f"--optimum {subject.best_known}"),
            "ga-eax": programs.peer("ga-eax", partial(GaEax, stop_at=subject.best_known)),
        }

    def paragraphs(self, sheet: Sheet) -> list[str]:
        rows, exact, with_bounds, caps = [], [], [], []
        for case in self.cases(sheet):
            ours, we_capped = median_time(sheet.of(case, "ours"))
            theirs, they_capped = median_time(sheet.of(case, "ga-eax"))
            speedup = cells.divide(theirs, ours)
            exact.append(math.nan if we_capped or they_capped else speedup)
            with_bounds.append(math.nan if we_capped and they_capped else speedup)
            if we_capped != they_capped and not math.isnan(speedup):
                caps.append("ours" if we_capped else "theirs")
            times = [cell(sheet, case, column, time_or_cap) for column in ("ours", "ga-eax")]
            shown = bounded(cells.ratio(speedup), we_capped, they_capped)
            rows.append([case.instance, f"{case.budget:g} s", *times, shown])
        rows.append(["Geometric mean where both finished", "", "", "", mean_ratio(exact)])
        if caps:
            overall = bounded(mean_ratio(with_bounds), "ours" in caps, "theirs" in caps)
            rows.append(["Geometric mean where either finished", "", "", "", overall])
        return [grid(["Instance", "Cap", "aco-simd", "GA-EAX", "Speed-up"], rows)]


def mean_length(runs: list[Run]) -> float:
    return mean(run.length for run in runs)


def length_and_time(runs: list[Run]) -> str:
    return f"{mean_length(runs):,.0f} in {cells.wall_time(runs)}"


def verdict(ours: list[Run], peers: list[list[Run]]) -> str:
    if not ours or not any(peers):
        return ""
    excess = mean_length(ours) / min(mean_length(runs) for runs in peers if runs) - 1
    if excess == 0:
        return "ties"
    percent = 100 * abs(excess)
    return f"{'loses' if excess > 0 else 'wins'} by {percent:.{4 if percent > 1e-4 else 7}f}%"


class Families(Table):
    name = "families"
    title = "Beyond the plane"
    about = (
        "One thread each. LKH runs first, with POPMUSIC candidates on large sets of points and its "
        "default ones otherwise. Its limit counts from the end of its set-up. linkern then gets "
        "LKH's real time on the symmetric instances, and aco-simd gets half of it. The verdict is "
        "against the shorter of the peers' tours.\n\n"
        "A name such as `shop-1000` is a generated family and its number of cities; the generator "
        "is not part of this repository. `road`, `random`, `shop`, `crane`, `rtilt` and `stilt` "
        "are asymmetric matrices, the last four after Johnson et al. (2002). `vectors` is a "
        "symmetric matrix of distances in 30 dimensions, and the other families are points."
    )
    # Every file in the folder is a row.
    rows = ""
    folder = "families"
    seeds = 1
    shows_gaps = False
    in_order = True
    LKH_SECONDS = 10
    POPMUSIC_FROM_CITIES = 5000

    def default_cases(self, folder: Path) -> list[Case]:
        return [Case("", path.stem, self.LKH_SECONDS) for path in sorted(folder.glob("*tsp"))]

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        header = subject.header
        popmusic = header.metric != "EXPLICIT" and header.cities >= self.POPMUSIC_FROM_CITIES
        return {
            "lkh": programs.peer("lkh", partial(Lkh, popmusic=popmusic)),
            "ours": programs.ours(1),
            "linkern": programs.peer("linkern", Linkern),
        }

    def limit(self, case: Case, column: str, earlier: Mapping[str, Run]) -> float | None:
        if column == "lkh":
            return case.budget
        share = 0.5 if column == "ours" else 1.0
        return round(share * earlier["lkh"].seconds, 4) if "lkh" in earlier else None

    def paragraphs(self, sheet: Sheet) -> list[str]:
        rows = [
            [
                case.instance,
                f"{case.budget:g} s",
                *(cell(sheet, case, name, length_and_time) for name in ("lkh", "linkern", "ours")),
                verdict(sheet.of(case, "ours"), [sheet.of(case, "lkh"), sheet.of(case, "linkern")]),
            ]
            for case in self.cases(sheet)
        ]
        wins, ties, losses = (
            sum(row[-1].startswith(word) for row in rows) for word in ("wins", "ties", "loses")
        )
        return [
            grid(["Instance", "LKH's limit", "LKH", "linkern", "aco-simd", "Verdict"], rows),
            f"aco-simd wins on {wins}, ties on {ties} and loses on {losses}.",
        ]
