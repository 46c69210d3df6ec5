"""The figures that several tables show, as text. A figure without runs is an empty cell."""

import math
from collections import Counter
from collections.abc import Callable
from statistics import mean

from benchmarking.results import Sheet, Table
from common import gap_percent
from harness.inputs import Case
from harness.markdown import divide
from harness.runs import Run

Show = Callable[[list[Run]], str]


def cases(table: Table, sheet: Sheet) -> list[Case]:
    """Those that have runs, in the table's order and then by name."""
    order = {case: at for at, case in enumerate(table.cases())}
    found = map(Case.parse, sorted({run.instance for run in sheet.runs}))
    return sorted(found, key=lambda case: order.get(case, len(order)))


def most_runs(sheet: Sheet) -> int:
    return max(Counter((run.instance, run.solver) for run in sheet.runs).values())


def cell(sheet: Sheet, case: Case, column: str, show: Show) -> str:
    """A raised number counts the runs, where the cell has fewer than others."""
    runs = sheet.of(case, column)
    if failed := len(sheet.attempts(case, column)) - len(runs):
        return f"{failed} of {failed + len(runs)} failed"
    text = show(runs) if runs else ""
    return f"{text}<sup>{len(runs)}</sup>" if text and len(runs) < most_runs(sheet) else text


def mean_gap(runs: list[Run], moment: float = math.inf) -> float:
    """It is infinite if a run had no tour at that moment, and NaN without runs."""
    gaps = [gap_percent(run.length_at(moment), run.best_known) for run in runs]
    return mean(gaps) if gaps else math.nan


def gap(runs: list[Run], moment: float = math.inf) -> str:
    percent = mean_gap(runs, moment)
    return f"{percent:.{4 if percent < 1 else 2}f}%" if math.isfinite(percent) else "no tour"


def seconds(value: float) -> str:
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f} s"


def mean_seconds(runs: list[Run]) -> float:
    return mean(run.seconds for run in runs) if runs else math.nan


def wall_time(runs: list[Run]) -> str:
    return seconds(mean_seconds(runs))


def memory(runs: list[Run]) -> str:
    peak = max(run.megabytes for run in runs)
    return f"{peak:,.0f} MB" if peak else ""


def gap_ratio(sheet: Sheet, case: Case, above: str, below: str) -> float:
    return divide(mean_gap(sheet.of(case, above)), mean_gap(sheet.of(case, below)))
