#!/usr/bin/env python3
"""Run a table of instances and print each one's mean gap to its best known length.

A change to the search is judged on a whole table and several seeds, never on one instance:

    scripts/table.py DATA
    scripts/table.py DATA --scale 0.1 --seeds 1 -- --alpha 0
    scripts/table.py DATA --rows pr2392:1,fl1577:1

DATA is searched for NAME.tsp and NAME.atsp, and holds best-known.tsv: a header, then a name and a
length on each line. download.py makes such a folder. Whatever follows -- goes to the solver.
"""

import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import common
from harness import plan, tsplib
from harness.inputs import OURS, Case, Configuration, Experiment
from harness.runner import Runner
from harness.runs import Run
from harness.solvers import Job
from harness.stores import Store

# With these, a length is not that of a closed tour by the file's own distances.
OTHER_ROUTES = ("--open", "--start", "--end", "--revisit")


@dataclass
class Tours(Store):
    folder: Path

    def file(self, job: Job, run: Run, suffix: str) -> Path:
        return self.folder / f"{job.case.instance}-{run.limit:g}s-{run.seed}.{suffix}"


def can_measure(path: Path, flags: list[str]) -> bool:
    try:
        if any(flag.startswith(OTHER_ROUTES) for flag in flags):
            raise ValueError("the flags change the route")
        tsplib.read_instance(path)
    except ValueError as error:
        print(f"{path}: the lengths are the solver's own: {error}", file=sys.stderr)
        return False
    return True


def main() -> None:
    parser = common.table_parser(__doc__)
    parser.add_argument("--threads", type=common.count, default=2)
    parser.add_argument("--tours", type=Path, help="keep the tours in this folder")
    args, flags = common.parse_with_solver_flags(parser)
    ours = Configuration(flags=flags, threads=args.threads)
    experiment = Experiment(configurations={OURS: ours}, trace=False)
    cases = [Case("", name, seconds * args.scale) for name, seconds in args.rows]
    jobs = plan.plan(experiment, cases, args.data, {OURS: common.program("solver", args.solver)})
    plan.require_best_known(jobs, args.data)
    store = Tours(args.tours) if args.tours else Store()

    print("| Instance | Time | Mean gap | Each seed |\n|---|---|---|---|")
    for job in jobs:
        runner = Runner(store, measures=can_measure(job.path, flags), is_quiet=True)
        runs = runner.run([job], args.seeds)[job]
        if failed := [run for run in runs if run.error]:
            sys.exit(str(failed[0]))
        gaps = [common.gap_percent(run.length, job.best_known) for run in runs]
        each = ", ".join(f"{gap:.4f}" for gap in gaps)
        start = f"| {job.case.instance} | {job.case.budget:g} s"
        print(f"{start} | {statistics.mean(gaps):.4f}% | {each} |", flush=True)


if __name__ == "__main__":
    common.run_script(main)
