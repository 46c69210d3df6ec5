"""The tables that set aco-simd against one strong peer, on one thread each."""

import math
from statistics import mean, median

from benchmarking import cells
from benchmarking.cells import cell
from benchmarking.results import Sheet, Table
from harness.markdown import divide, grid, mean_ratio, ratio
from harness.runs import Run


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


def optimum(table: Table, sheet: Sheet) -> list[str]:
    rows, exact, with_bounds, caps = [], [], [], []
    for case in cells.cases(table, sheet):
        ours, we_capped = median_time(sheet.of(case, "ours"))
        theirs, they_capped = median_time(sheet.of(case, "ga-eax"))
        speedup = divide(theirs, ours)
        exact.append(math.nan if we_capped or they_capped else speedup)
        with_bounds.append(math.nan if we_capped and they_capped else speedup)
        if we_capped != they_capped and not math.isnan(speedup):
            caps.append("ours" if we_capped else "theirs")
        times = [cell(sheet, case, column, time_or_cap) for column in ("ours", "ga-eax")]
        shown = bounded(ratio(speedup), we_capped, they_capped)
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


def families(table: Table, sheet: Sheet) -> list[str]:
    rows = [
        [
            case.instance,
            f"{case.budget:g} s",
            *(cell(sheet, case, name, length_and_time) for name in ("lkh", "linkern", "ours")),
            verdict(sheet.of(case, "ours"), [sheet.of(case, "lkh"), sheet.of(case, "linkern")]),
        ]
        for case in cells.cases(table, sheet)
    ]
    wins, ties, losses = (
        sum(row[-1].startswith(word) for row in rows) for word in ("wins", "ties", "loses")
    )
    return [
        grid(["Instance", "LKH's limit", "LKH", "linkern", "aco-simd", "Verdict"], rows),
        f"aco-simd wins on {wins}, ties on {ties} and loses on {losses}.",
    ]
