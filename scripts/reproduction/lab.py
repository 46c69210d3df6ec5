"""Running the solver for several seeds, with every result kept on disk."""

import csv
import hashlib
import json
import subprocess
import sys
import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple, TypeVar

import common
from comparison import tsplib
from reproduction.stats import interval

Key = TypeVar("Key", bound=Hashable)

# A run is looked at after a millisecond, and then ever less often, down to this.
MAX_POLL_SECONDS = 0.05


@cache
def read_instance(path: Path) -> tsplib.Instance:
    return tsplib.Instance(path)


@cache
def find_row(data: Path, instance: str) -> common.Row:
    return common.load_rows(data, [(instance, 0.0)], 1.0)[0]


class Setup(NamedTuple):
    """What is run for each seed."""

    instance: str
    flags: str
    # A trace slows the run a little, as it takes the measures.
    traced: bool = False
    keeps_trails: bool = False


class Run(NamedTuple):
    length: int
    gap: float
    seconds: float
    iterations: int
    ants: int
    fallback_rate: float
    best_known: int
    trace_file: Path
    trail_file: Path

    def trails(self) -> dict[tuple[int, int], float]:
        with self.trail_file.open(newline="") as file:
            return {(int(r["from"]), int(r["to"])): float(r["trail"]) for r in csv.DictReader(file)}

    def trace(self) -> list[dict[str, float]]:
        """One row for each measured iteration, with its gap and the tours built by then."""
        with self.trace_file.open(newline="") as file:
            rows = [row for row in csv.DictReader(file) if all(row.values())]
        last = {row["iteration"]: {key: float(row[key]) for key in row} for row in rows}
        for row in last.values():
            row["gap"] = common.gap_percent(row["length"], self.best_known)
            row["tours"] = row["iteration"] * self.ants / self.iterations
        return list(last.values())


@dataclass
class Job:
    """One run, whose files all start with `stem`."""

    row: common.Row
    flags: list[str]
    setup: Setup
    stem: Path

    def file(self, suffix: str) -> Path:
        return self.stem.with_name(f"{self.stem.name}.{suffix}")

    def start(self, solver: Path) -> subprocess.Popen[str]:
        print(self.row.name, *self.flags, file=sys.stderr, flush=True)
        self.stem.parent.mkdir(parents=True, exist_ok=True)
        command = [str(solver), str(self.row.path), *self.flags, "--json", "--quiet"]
        command += ["--output", str(self.file("tour"))]
        command += ["--trace", str(self.file("csv"))] if self.setup.traced else []
        command += ["--trail-file", str(self.file("trails"))] if self.setup.keeps_trails else []
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)

    def finish(self, process: subprocess.Popen[str]) -> None:
        output, _ = process.communicate()
        if process.returncode != 0:
            sys.exit(f"{self.row.name} {' '.join(self.flags)}: exit code {process.returncode}")
        try:
            report = json.loads(output)
            length = read_instance(self.row.path).length(tsplib.read_tour(self.file("tour")))
        except ValueError as error:
            sys.exit(f"{self.file('tour')}: {error}")
        if length != report["length"]:
            sys.exit(f"{self.file('tour')}: measures {length}, not {report['length']}")
        common.write_whole(self.file("json"), json.dumps({"flags": self.flags, **report}).encode())

    def result(self) -> Run:
        try:
            report = json.loads(self.file("json").read_text())
            length, *figures = (
                report[k] for k in ("length", "seconds", "iterations", "total_ants")
            )
        except (ValueError, KeyError, TypeError):
            sys.exit(f"{self.file('json')} is damaged; delete it to repeat the run")
        seconds, iterations, ants = figures
        best = self.row.best_known
        gap = common.gap_percent(length, best)
        rate, files = report.get("fallback_rate", 0.0), (self.file("csv"), self.file("trails"))
        return Run(length, gap, seconds, iterations, ants, rate, best, *files)


def keep(flag: str, wanted: list[str], names: list[str]) -> list[str]:
    kept = [name for name in names if name in wanted or not wanted]
    return kept or sys.exit(f"--{flag}: this part needs one of {', '.join(names)}")


@dataclass
class Lab:
    data: Path
    solver: Path
    output: Path
    seeds: int
    scale: float
    cores: int
    # The instances, and the lines of a race, to keep where a part has several; all if empty.
    instances: list[str]
    lines: list[str]
    # Whether races have time limits, as in the book, in place of numbers of tours.
    by_clock: bool

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def budget(self, tours: int, seconds: float) -> tuple[str, str]:
        """A race's budget in words, and as flags."""
        if self.by_clock:
            limit = f"{seconds * self.scale:.3g}"
            return f"{limit} s", f"--time-limit {limit}"
        return f"{self.scaled(tours):,} tours", f"--tours {self.scaled(tours)}"

    def among(self, instances: Iterable[str]) -> list[str]:
        return keep("instances", self.instances, list(instances))

    def row(self, instance: str) -> common.Row:
        return find_row(self.data, instance)

    def cities(self, instance: str) -> int:
        try:
            return read_instance(self.row(instance).path).cities
        except ValueError as error:
            sys.exit(f"{instance}: {error}")

    def run(self, setups: Mapping[Key, Setup], *, shared: bool = False) -> dict[Key, list[Run]]:
        """Each setup's runs: side by side on one thread each, or if `shared` in turn on all."""
        threads = self.cores if shared else 1
        jobs = {key: self.jobs(setup, threads) for key, setup in setups.items()}
        distinct = {job.stem: job for seed in zip(*jobs.values(), strict=True) for job in seed}
        waiting = [job for job in distinct.values() if not job.file("json").exists()]
        self.perform(waiting, self.cores // threads)
        return {key: [job.result() for job in jobs[key]] for key in jobs}

    def jobs(self, setup: Setup, threads: int) -> list[Job]:
        # Runs that are side by side must not be pinned to one core.
        flags = [*setup.flags.split(), "--threads", str(threads), *["--no-pin"] * (threads == 1)]
        digest = hashlib.sha256(repr((flags, *setup[2:])).encode()).hexdigest()[:10]
        row, stem = self.row(setup.instance), self.output / "runs" / f"{setup.instance}-{digest}"
        return [
            Job(row, [*flags, "--seed", str(seed)], setup, Path(f"{stem}-{seed}"))
            for seed in range(1, self.seeds + 1)
        ]

    def perform(self, waiting: list[Job], at_once: int) -> None:
        running: list[tuple[Job, subprocess.Popen[str]]] = []
        pause = 0.0
        try:
            while waiting or running:
                while waiting and len(running) < at_once:
                    job = waiting.pop(0)
                    running.append((job, job.start(self.solver)))
                    pause = 0.0
                pause = min(pause + 0.001, MAX_POLL_SECONDS)
                time.sleep(pause)
                for job, process in [pair for pair in running if pair[1].poll() is not None]:
                    running.remove((job, process))
                    job.finish(process)
        finally:
            for _, process in running:
                process.kill()
                process.wait()


class Part(NamedTuple):
    title: str
    seeds: int
    report: Callable[[Lab], str]


def mean_gap(runs: list[Run]) -> float:
    return mean(run.gap for run in runs)


def gaps(runs: list[Run], digits: int = 2) -> str:
    return interval((run.gap for run in runs), digits, "%")


def table(titles: list[str], rows: Iterable[list[str]]) -> str:
    lines = [titles, ["---"] * len(titles), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
