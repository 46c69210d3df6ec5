"""The tables of the time that the same iterations take."""

import math
from collections import Counter
from functools import partial

from benchmarking import cells
from benchmarking.cells import cell
from benchmarking.results import Sheet, Table
from harness.inputs import Case
from harness.markdown import divide, grid, ratio, with_ratio
from harness.runs import Run
from harness.solvers import BACK_ENDS

LINES = {"acotsp": "ACOTSP", "papers": "The papers' rule", "faster": "Our faster rule"}


def describe(table: Table, case: Case) -> str:
    iterations = f"--iterations {case.budget:.0f}" if case.budget else ""
    flags = f"{table.kinds.get(case.kind, '')} {iterations}".strip()
    return f"{case.instance}, {f'`{flags}`' if flags else 'the default run'}"


def best_time(runs: list[Run]) -> float:
    """In nanoseconds a step if the runs have that figure, and else in seconds."""
    return min((run.figures.get("step_ns", run.seconds) for run in runs), default=math.nan)


def show_best_time(runs: list[Run]) -> str:
    return (
        f"{best_time(runs):.1f} ns"
        if "step_ns" in runs[0].figures
        else cells.seconds(best_time(runs))
    )


def simd(table: Table, sheet: Sheet) -> list[str]:
    def timing(case: Case, shown: str, slow: str, fast: str) -> str:
        speedup = divide(best_time(sheet.of(case, slow)), best_time(sheet.of(case, fast)))
        text = cell(sheet, case, shown, show_best_time)
        return text if slow == fast else with_ratio(text, speedup)

    names = ["scalar", "portable", *BACK_ENDS]
    titles = ["Run", *(f"`{name}`" for name in names)]
    ours, theirs = [], []
    for case in cells.cases(table, sheet):
        label = describe(table, case)
        row = [timing(case, f"ours/{n}", "ours/scalar", f"ours/{n}") for n in names]
        ours.append([label, *row])
        row = [timing(case, f"previous/{n}", f"previous/{n}", f"ours/{n}") for n in names]
        theirs += [[label, *row]] if any(row) else []
    about = "Commit 40a0a08, and in brackets our speed-up over it on the same back end:"
    return [grid(titles, ours), *([about, grid(titles, theirs)] if theirs else [])]


def line_title(table: Table, column: str) -> str:
    threads = table.configurations[column].threads
    return LINES.get(column) or f"`{column.split('/')[0]}`, {threads} thread{'s' * (threads > 1)}"


def rules(table: Table, sheet: Sheet) -> list[str]:
    """A line for each column, with its speed-up over the first."""
    lines = {name: line_title(table, name) for name in table.configurations}
    rows = []
    for case in cells.cases(table, sheet):
        first = cells.mean_seconds(sheet.of(case, next(iter(lines))))
        for column, title in lines.items():
            shows = cells.gap, cells.memory, cells.wall_time
            row = [cell(sheet, case, column, show) for show in shows]
            speedup = ratio(divide(first, cells.mean_seconds(sheet.of(case, column))))
            rows += [[describe(table, case), title, *row, speedup]] if any(row) else []
    return [grid(["Run", "Solver", "Gap", "Memory", "Time", "Speed-up"], rows)]


def threads(table: Table, sheet: Sheet) -> list[str]:
    def least_cpu(runs: list[Run]) -> float:
        return min((run.cpu_seconds for run in runs), default=0)

    def cpu(runs: list[Run]) -> str:
        return cells.seconds(least_cpu(runs)) if least_cpu(runs) else ""

    def peak(runs: list[Run]) -> float:
        return max((run.megabytes for run in runs), default=0)

    counts = [configuration.threads for configuration in table.configurations.values()]
    rows = []
    for case in cells.cases(table, sheet):
        fewest = sheet.of(case, str(counts[0]))
        for count in counts:
            runs = sheet.of(case, str(count))
            row = [cell(sheet, case, str(count), show) for show in (cpu, cells.memory)]
            if (further := count - counts[0]) and peak(runs) and peak(fewest):
                row[0] = with_ratio(row[0], divide(least_cpu(runs), least_cpu(fewest)))
                row.append(f"{(peak(runs) - peak(fewest)) / further:.2f} MB")
            rows += [[describe(table, case), str(count), *row]] if any(row) else []
    return [grid(["Run", "Threads", "Least CPU time", "Memory", "A further worker"], rows)]


def projection(table: Table, sheet: Sheet) -> list[str]:
    def speedup(key: str, runs: list[Run]) -> str:
        return ratio(sum(run.figures.get(key, math.nan) for run in runs) / len(runs))

    keys = {"Measured on 2": "runs/2"}
    keys |= {f"Projected on {count}": f"projected/{count}" for count in (2, 8, 40, 128)}
    rows = [
        [case.instance, f"`{engine}`"]
        + [cell(sheet, case, "bench", partial(speedup, f"{engine}/{k}")) for k in keys.values()]
        for case in cells.cases(table, sheet)
        for engine in ("focused", "mmas")
    ]
    return [grid(["Instance", "Engine", *keys], rows)]


def profile(table: Table, sheet: Sheet) -> list[str]:
    names = ["scalar", *BACK_ENDS]
    tables = []
    for case in cells.cases(table, sheet):
        # Of several runs, the fastest counts.
        times = {
            name: min((run.figures for run in runs), key=lambda parts: sum(parts.values()))
            for name in names
            if (runs := sheet.of(case, name))
        }
        tables.append(shares(describe(table, case), times))
    return tables


def shares(title: str, times: dict[str, dict[str, float]]) -> str:
    """`times` has each back end's seconds by part."""
    totals = {name: sum(parts.values()) for name, parts in times.items()}
    overall = sum(map(Counter, times.values()), Counter[str]())
    rows = [[part] for part, _ in overall.most_common()] + [["All"]]
    for name, parts in times.items():
        scalar = times.get("scalar", {}) if name != "scalar" else {}
        for row in rows[:-1]:
            time = parts.get(row[0], 0)
            speedup = divide(scalar.get(row[0], 0), time)
            row.append(with_ratio(f"{time / totals[name]:.1%}", speedup))
        speedup = divide(sum(scalar.values()), totals[name])
        rows[-1].append(with_ratio(cells.seconds(totals[name]), speedup))
    return grid([title, *(f"`{name}`" for name in times)], rows)
