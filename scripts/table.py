#!/usr/bin/env python3
"""Run a table of instances and print each one's mean gap to its best known length.

A change to the search is judged on a whole table and several seeds, never on one instance:

    scripts/table.py DATA
    scripts/table.py DATA --scale 0.1 --seeds 1 -- --alpha 0
    scripts/table.py DATA --rows pr2392:1,fl1577:1

DATA is searched for NAME.tsp and NAME.atsp, and holds best-known.tsv: a header, then a name and a
length on each line. download.py makes such a folder. Whatever follows -- goes to the solver.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

import common


def solve(command: list[str]) -> int:
    run = subprocess.run([*command, "--json"], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{' '.join(command)}\n{run.stderr}")
    return int(json.loads(run.stdout)["length"])


def main() -> None:
    parser = common.table_parser(__doc__)
    parser.add_argument("--threads", type=common.count, default=2)
    parser.add_argument("--tours", type=Path, help="keep the tours in this folder")
    args, flags = common.parse_with_solver_flags(parser)
    solver = common.program("solver", args.solver)
    rows = common.load_rows(args.data, args.rows, args.scale)

    print("| Instance | Time | Mean gap | Each seed |\n|---|---|---|---|")
    for name, path, best_known, seconds in rows:
        limit = f"{seconds:g}"
        gaps = []
        for seed in range(1, args.seeds + 1):
            command = [str(solver), str(path), "--time-limit", limit]
            command += ["--seed", str(seed), "--threads", str(args.threads), *flags]
            if args.tours:
                command += ["--output", str(args.tours / f"{name}-{limit}s-{seed}.tour")]
            gaps.append(common.gap_percent(solve(command), best_known))
        each = ", ".join(f"{gap:.4f}" for gap in gaps)
        print(f"| {name} | {limit} s | {statistics.mean(gaps):.4f}% | {each} |", flush=True)


if __name__ == "__main__":
    common.run_script(main)
