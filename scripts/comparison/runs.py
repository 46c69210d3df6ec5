"""One checked run of one solver, and the file that keeps all runs."""

import json
import math
import re
import sys
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path

import common
from comparison import process
from comparison.solvers import Progress, Solver
from comparison.tsplib import Instance, tour_text


@dataclass
class Run:
    instance: str
    limit: float
    solver: str
    seed: int
    fingerprint: str
    best_known: int
    # Wall clock, from the start of the process to its end.
    seconds: float = 0.0
    # Each length that was shorter than all before it. Empty if the run failed.
    progress: Progress = field(default_factory=list)
    verified: bool = False
    error: str | None = None

    @property
    def key(self) -> tuple[str, float, str, int]:
        return self.instance, self.limit, self.solver, self.seed

    @property
    def length(self) -> int:
        return self.progress[-1][1]

    def time_to(self, length: int) -> float:
        """When the run first had a tour as short as this; infinite if never."""
        return next((seconds for seconds, found in self.progress if found <= length), math.inf)


def improvements(progress: Progress) -> Progress:
    kept: Progress = []
    for seconds, length in progress:
        if not kept or length < kept[-1][1]:
            kept.append((round(seconds, 4), length))
    return kept


def perform(
    solver: Solver, row: common.Row, instance: Instance, seed: int, grace: float
) -> tuple[Run, list[int] | None]:
    """The run, and its tour if that is verified."""
    run = Run(row.name, row.limit, solver.name, seed, solver.fingerprint, row.best_known)
    with tempfile.TemporaryDirectory() as name:
        folder, file = Path(name), f"in{row.path.suffix}"
        (folder / file).symlink_to(row.path.resolve())
        try:
            command = solver.prepare(folder, file, f"{row.limit:g}", str(seed))
            output = process.run(command, folder, row.limit + grace)
            if not (progress := improvements(solver.progress(folder, output))):
                raise ValueError("it reported no length")
            tour, claimed = solver.tour(folder), progress[-1][1]
            if tour is not None and (length := instance.length(tour)) != claimed:
                raise ValueError(f"it reported {claimed}, but its tour measures {length}")
        except (OSError, ValueError) as error:
            run.error = str(error)
        else:
            run.seconds, run.progress, run.verified = output.seconds, progress, tour is not None
    return run, tour if run.verified else None


class Journal:
    """The raw results, saved after every run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            saved = json.loads(path.read_text())["runs"] if path.exists() else []
            runs = [Run(**fields) for fields in saved]
            for run in runs:
                run.seconds = float(run.seconds)
                run.progress = [(float(seconds), int(length)) for seconds, length in run.progress]
            self.runs = {run.key: run for run in runs}
        except (ValueError, TypeError, KeyError) as error:
            sys.exit(f"{path}: not a file of results ({error}); move it, or choose another --out")

    def finished(self, solver: Solver, row: common.Row, seed: int) -> Run | None:
        """The saved run, if it succeeded with the same program and settings."""
        run = self.runs.get((row.name, row.limit, solver.name, seed))
        return run if run and run.progress and run.fingerprint == solver.fingerprint else None

    def add(self, run: Run, tour: list[int] | None) -> None:
        if tour is not None:
            folder, solver = self.path.with_name("tours"), re.sub(r"\W+", "-", run.solver)
            folder.mkdir(exist_ok=True)
            name = f"{run.instance}-{run.limit:g}s-{solver}-{run.seed}.tour"
            common.write_whole(folder / name, tour_text(tour).encode())
        self.runs[run.key] = run
        lines = ",\n".join(json.dumps(asdict(run)) for run in self.runs.values())
        common.write_whole(self.path, f'{{"runs": [\n{lines}\n]}}\n'.encode())


@dataclass
class Race:
    """The runs of all solvers on one row of the table."""

    row: common.Row
    # By solver name, in the order of the seeds.
    runs: dict[str, list[Run]] = field(default_factory=dict)
    # By solver name, the reason.
    skipped: dict[str, str] = field(default_factory=dict)
