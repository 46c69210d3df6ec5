"""The figures that can be taken from a run. Each is a column of the tidy table."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from common import gap_percent
from harness.inputs import Experiment
from harness.runs import Run
from harness.solvers import Job

# The branching factor below which a colony has left its early, wide search.
WIDE_BRANCHING = 5
# The restricted store always has the trails of so many candidates a city.
CANDIDATES = 32
# SACS keeps two triplets a city. A triplet has 12 bytes, and a cell of the matrix 4.
TRIPLET_BYTES_A_CITY = 2 * 12
CELL_BYTES = 4


@dataclass
class Result:
    """A run with its files. A file that the solver did not write is None."""

    job: Job
    run: Run
    # The length from which gaps count.
    reference: int
    trace_file: Path | None = None
    trail_file: Path | None = None

    def gap(self, moment: float = math.inf) -> float:
        return gap_percent(self.run.length_at(moment), self.reference)

    def figure(self, name: str) -> float:
        return self.run.figures.get(name, math.nan)

    @cached_property
    def trace(self) -> pd.DataFrame:
        """With the gap and the tours built. For a classic colony, a row is a measured iteration."""
        trace = pd.DataFrame(self.run.progress, columns=["seconds", "length"])
        if self.trace_file:
            trace = pd.read_csv(self.trace_file)
            if "branching" in trace and trace["branching"].notna().any():
                trace = trace.dropna(subset="branching").drop_duplicates("iteration", keep="last")
            if "tours" not in trace:
                ants = self.figure("total_ants") / max(self.figure("iterations"), 1)
                trace["tours"] = trace["iteration"] * ants
        return trace.assign(gap=100 * (trace["length"] / self.reference - 1))

    def last(self, column: str) -> float:
        return float(self.trace[column].iloc[-1])

    def stored(self) -> "pd.Series[float]":
        """The sparse store has an entry for each direction of an edge, and these count edges."""
        return self.trace["store_entries"] / (2 if "sparse" in self.job.settings() else 1)

    def trails(self) -> pd.DataFrame:
        if not self.trail_file:
            raise KeyError("trails")
        return pd.read_csv(self.trail_file).pivot(index="from", columns="to", values="trail")


def wide_until(result: Result) -> float:
    trace = result.trace
    return float(max(trace["iteration"][trace["branching"] >= WIDE_BRANCHING], default=0))


def strong_edges(result: Result) -> float:
    trails = result.trails()
    return int((trails >= trails.max().max() / 10).sum().sum()) // 2


class Measure(NamedTuple):
    title: str
    digits: int
    unit: str
    # It raises KeyError if the run's trace lacks the column.
    take: Callable[[Result], float]
    # Whether its ratio to the baseline's is shown.
    is_compared: bool = False


MEASURES = {
    "length": Measure("Length", 0, "", lambda r: r.run.length),
    "gap": Measure("Gap", 4, "%", Result.gap, is_compared=True),
    "seconds": Measure("Time", 2, " s", lambda r: r.run.seconds, is_compared=True),
    "found_at": Measure("Found at", 2, " s", lambda r: r.run.time_to(r.run.length)),
    "cpu_seconds": Measure("CPU time", 2, " s", lambda r: r.run.cpu_seconds or math.nan),
    "megabytes": Measure("Memory", 0, " MB", lambda r: r.run.megabytes or math.nan),
    "iterations": Measure("Iterations", 0, "", lambda r: r.figure("iterations")),
    "tours": Measure("Tours built", 0, "", lambda r: r.figure("total_ants")),
    "resumed_at": Measure("Resumed at", 1, " s", lambda r: r.figure("resumed_at")),
}

# These are taken only on request.
FURTHER = {
    "hours": Measure("Time", 3, " h", lambda r: r.figure("seconds") / 3600),
    "iteration_seconds": Measure(
        "An iteration", 3, " s", lambda r: r.figure("seconds") / max(r.figure("iterations"), 1)
    ),
    "fallback_rate": Measure(
        "Steps that fall back", 2, "%", lambda r: 100 * r.figure("fallback_rate")
    ),
    "wide_until": Measure(f"Branching of {WIDE_BRANCHING} or more until", 0, "", wide_until),
    "branching": Measure("Last branching", 2, "", lambda r: r.last("branching")),
    "tour_distance": Measure("Last distance", 2, "", lambda r: r.last("tour_distance")),
    "strong_edges": Measure("Edges with a tenth of the strongest trail", 1, "", strong_edges),
    "mean_stored": Measure("Mean stored", 1, "", lambda r: r.stored().mean()),
    "most_stored": Measure("Most stored", 0, "", lambda r: r.stored().max()),
    "restarts": Measure("Restarts", 1, "", lambda r: (r.stored() == 0).sum()),
    "map_trails": Measure(
        "Trails in the map",
        0,
        "",
        lambda r: r.last("store_entries") - CANDIDATES * r.job.header.cities,
    ),
    "store_size": Measure(
        "Store with rows", 0, " kB", lambda r: r.last("store_bytes") / 1000, is_compared=True
    ),
    "triplet_share": Measure(
        "2n triplets / the matrix",
        2,
        "%",
        lambda r: 100 * TRIPLET_BYTES_A_CITY / (CELL_BYTES * r.job.header.cities),
    ),
}


def chosen(experiment: Experiment) -> dict[str, Measure]:
    """Those that the report shows. Raises ValueError for an unknown name."""
    known = MEASURES | FURTHER
    if unknown := [name for name in experiment.measures if name not in known]:
        raise ValueError(f"no measure is named {unknown[0]!r}; there are {', '.join(known)}")
    if experiment.at and not experiment.trace:
        raise ValueError("at: gaps along the way need the trace")
    along_the_way = {
        f"gap_at_{moment:g}": known["gap"]._replace(
            title=f"Gap at {moment:g} s", take=partial(Result.gap, moment=moment)
        )
        for moment in experiment.at
    }
    return along_the_way | {name: known[name] for name in experiment.measures}
