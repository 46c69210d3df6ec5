#!/usr/bin/env python3
"""Rerun the papers' experiments, and print each published figure beside ours.

    scripts/reproduce.py DATA --list
    scripts/reproduce.py DATA behalek-table2 sacs --jobs 2
    scripts/reproduce.py DATA --seeds 1 --scale 0.01

DATA is a folder that scripts/download.py has filled. The tables go to standard output as Markdown.
The folder --output gets the plots, and in runs/ each run's tour, trace and result. A run whose
result is there is not repeated, so the script can be stopped and started again; empty the folder
after a change to the solver. Every tour is measured again here, without the solver. A figure
after ± is half the width of the 95% confidence interval of the mean over the seeds.
"""

import signal
import sys
from pathlib import Path

import common
from reproduction import behalek, book, departures, peake, sacs
from reproduction.lab import Lab, Part

MODULES = (book, departures, sacs, behalek, peake)
PARTS: dict[str, Part] = {name: part for module in MODULES for name, part in module.PARTS.items()}


def names(text: str) -> list[str]:
    return text.split(",")


def main() -> None:
    parser = common.new_parser(__doc__)
    parser.add_argument("data", type=Path, help="a folder of instances, with best-known.tsv")
    parser.add_argument("parts", nargs="*", metavar="PART", help="the parts to run; by default all")
    parser.add_argument("--list", action="store_true", help="name the parts, and run none")
    parser.add_argument("--seeds", type=common.count, help="run seeds 1 to this in every part")
    parser.add_argument("--scale", type=common.positive, default=1.0, help="multiply all budgets")
    parser.add_argument("--instances", type=names, default=[], help="keep only these: NAME,...")
    parser.add_argument("--lines", type=names, default=[], help="keep only these of a race's")
    parser.add_argument("--clock", action="store_true", help="race by seconds, and not by tours")
    parser.add_argument("--jobs", type=common.count, default=1, help="cores to keep busy")
    parser.add_argument("--output", type=Path, default=Path("target/reproduce"))
    parser.add_argument("--solver", type=Path, default=common.DEFAULT_SOLVER)
    args = parser.parse_intermixed_args()
    if unknown := [name for name in args.parts if name not in PARTS]:
        parser.error(f"no part named {unknown[0]!r}; choose from {', '.join(PARTS)}")
    if args.list:
        for name, part in PARTS.items():
            print(f"{name:20}{part.title} (seeds: {part.seeds})")
        return

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    solver = common.program("solver", args.solver)
    for name in args.parts or PARTS:
        part = PARTS[name]
        seeds = args.seeds or part.seeds
        choice = (args.instances, args.lines, args.clock)
        lab = Lab(args.data, solver, args.output, seeds, args.scale, args.jobs, *choice)
        print(f"## {part.title}\n\n{part.report(lab)}\n", flush=True)


if __name__ == "__main__":
    common.run_script(main)
