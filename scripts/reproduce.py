#!/usr/bin/env python3
"""Rerun the papers' experiments, and print each published figure beside ours.

    scripts/reproduce.py DATA --list
    scripts/reproduce.py DATA behalek-table2 sacs --jobs 2
    scripts/reproduce.py DATA --seeds 1 --scale 0.01

DATA is a folder that scripts/download.py has filled. experiments/reproductions.toml lists the parts.
The tables go to standard output as Markdown. The folder --output gets the plots and tidy tables, and
in runs/ each run's tour, trace and result. A run whose result is there is not repeated, so the script
can be stopped and started again; empty the folder after a change to the solver. Every tour is
measured again here, without the solver. A figure after ± is half the width of the 95% confidence
interval of the mean over the seeds.
"""

import argparse
import hashlib
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import common
from harness import plan
from harness.inputs import OURS, UNITS, Case, Experiment, read_list
from harness.runner import Runner, exit_if_failed
from harness.runs import Run
from harness.solvers import AcoSimd, Job
from harness.stores import Folder

BEHALEK_RHO = 0.2


@dataclass
class Part(Experiment):
    seeds: int = 10
    unit: str = "iterations"
    measures: list[str] = field(default_factory=lambda: ["gap"])
    plot: list[str] = field(default_factory=list)
    # The name of its files, if that is not its own.
    picture: str = ""
    # By instance, the seconds that stand for its budget under --clock.
    clock: dict[str, float] = field(default_factory=dict)
    # A scaled budget is a multiple of this.
    multiple: int = 1
    # Whether each run has all cores, and not one.
    all_cores: bool = False
    # Whether --lines chooses among the configurations. The line "*" and the baseline always run.
    has_lines: bool = False


PARTS = read_list(common.EXPERIMENTS / "reproductions.toml", Part)


class InPapersTerms(AcoSimd):
    def words(self) -> list[str]:
        """A drop limit in per cent is of a deposit, which is about ρ τmax, or 2 n ρ τmin."""
        return [
            f"{float(word[:-1]) / 100 * 2 * self.header.cities * BEHALEK_RHO:g}"
            if word.endswith("%")
            else word
            for word in super().words()
        ]


class Runs(Folder):
    """A run is named by its flags alone, as in release 0.2, so it outlives a new build."""

    def key(self, job: Job, run: Run) -> str:
        threads = job.configuration.threads
        budget = [UNITS[job.unit], f"{run.limit:.10g}"] if run.limit else []
        own = [word for word in job.words() if word != "--no-pin"]
        flags = [*job.shared_flags(), *budget, *own, "--threads", str(threads)]
        facts = (flags + ["--no-pin"] * (threads == 1), job.experiment.trace, job.experiment.trails)
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:10]

    def decode(self, fields: Any, run: Run) -> Run:
        if "flags" not in fields:
            return super().decode(fields, run)
        # Release 0.2 saved the solver's own report, once it had measured the tour.
        figures = {key: fields[key] for key in AcoSimd.FIGURES if key in fields}
        end = fields["seconds"], fields["length"]
        return replace(run, seconds=end[0], progress=[end], figures=figures, verified=True)


def keep(flag: str, wanted: list[str], names: list[str]) -> list[str]:
    kept = [name for name in names if name in wanted or not wanted]
    return kept or sys.exit(f"--{flag}: this part needs one of {', '.join(dict.fromkeys(names))}")


def adjusted(part: Part, args: argparse.Namespace) -> tuple[Part, list[Case]]:
    """The part and its cases, as the flags cut them down."""
    cases = part.cases()
    if len({case.instance for case in cases}) > 1:
        kept = keep("instances", args.instances, [case.instance for case in cases])
        cases = [case for case in cases if case.instance in kept]
    by_clock = args.clock and part.clock
    for at, case in enumerate(cases):
        budget: float = max(1, round(case.budget / part.multiple * args.scale)) * part.multiple
        if by_clock:
            budget = float(f"{part.clock[case.instance] * args.scale:.3g}")
        cases[at] = case._replace(budget=case.budget and budget)

    lines = {name: one.line or name for name, one in part.configurations.items()}
    choices = [line for line in lines.values() if line != "*"]
    kept = [*keep("lines", args.lines if part.has_lines else [], choices), "*", part.baseline]
    threads = args.jobs if part.all_cores else 1
    configurations = {
        name: replace(one.adding(["--no-pin"] * (threads == 1)), threads=threads)
        for name, one in part.configurations.items()
        if lines[name] in kept
    }
    part = replace(part, configurations=configurations, seeds=args.seeds or part.seeds)
    if by_clock:
        part = replace(part, unit="seconds", plot=part.plot and ["seconds", *part.plot[1:]])
    return part, cases


def main() -> None:
    parser = common.new_parser(__doc__)
    add = parser.add_argument
    add("data", type=Path, help="a folder of instances, with best-known.tsv")
    add("parts", nargs="*", metavar="PART", help="the parts to run; by default all")
    add("--list", action="store_true", help="name the parts, and run none")
    add("--seeds", type=common.count, help="run seeds 1 to this in every part")
    add("--scale", type=common.positive, default=1.0, help="multiply all budgets")
    add("--instances", type=common.words, default=[], help="keep only these: NAME,...")
    add("--lines", type=common.words, default=[], help="keep only these of a race's")
    add("--clock", action="store_true", help="race by seconds, and not by tours")
    add("--jobs", type=common.count, default=1, help="cores to keep busy")
    add("--output", type=Path, default=Path("target/reproduce"))
    add("--solver", type=Path, default=common.DEFAULT_SOLVER)
    args = parser.parse_intermixed_args()
    if unknown := [name for name in args.parts if name not in PARTS]:
        parser.error(f"no part named {unknown[0]!r}; choose from {', '.join(PARTS)}")
    if args.list:
        for name, part in PARTS.items():
            print(f"{name:20}{part.title} (seeds: {part.seeds})")
        return

    common.require_packages("the reports need more packages")
    from harness import report

    programs = {OURS: common.program("solver", args.solver)}
    store = Runs(args.output / "runs")
    for name in args.parts or PARTS:
        part, cases = adjusted(PARTS[name], args)
        jobs = plan.plan(part, cases, args.data, programs, {OURS: InPapersTerms})
        plan.require_best_known(jobs, args.data)
        plan.require_measurable(jobs)
        runs = Runner(store, args.jobs).run(jobs, part.seeds)
        print(report.write(part, runs, store, part.picture or name), flush=True)
        exit_if_failed(runs)


if __name__ == "__main__":
    common.run_script(main)
