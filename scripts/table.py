#!/usr/bin/env python3
"""Run a table of instances and print each one's mean gap to its best known length.

A change to the search is judged on a whole table and several seeds, never on one instance:

    scripts/table.py DATA
    scripts/table.py DATA --scale 0.1 --seeds 1 -- --alpha 0
    scripts/table.py DATA --rows pr2392:1,fl1577:1

DATA is searched for NAME.tsp and NAME.atsp, and holds best-known.tsv: a header, then a name and a
length on each line. Whatever follows -- goes to the solver.
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

DEFAULT_ROWS = (
    "mona-lisa100K:5,mona-lisa100K:60,earring200K:60,E100k.0:60,C100k.0:60,pla85900:60,"
    "sra104815:60,pla7397:10,E10k.0:10,C10k.0:10,xmc10150:10,usa13509:10,d18512:10"
)
DEFAULT_SOLVER = Path(__file__).resolve().parent.parent / "target" / "release" / "aco-simd"


def parse_rows(text: str) -> list[tuple[str, float]]:
    rows = (row.rpartition(":") for row in text.split(","))
    return [(name, float(seconds)) for name, _, seconds in rows]


def read_best_known(path: Path) -> dict[str, int]:
    best = {}
    for number, line in enumerate(path.read_text().splitlines()[1:], start=2):
        match line.split():
            case []:
                pass
            case [name, length, *_] if length.isdigit() and int(length) > 0:
                best[name] = int(length)
            case _:
                sys.exit(f"{path}:{number}: expected a name and a positive length")
    return best


def find_instance(data: Path, name: str) -> Path:
    found = [*data.rglob(f"{name}.tsp"), *data.rglob(f"{name}.atsp")]
    return min(found) if found else sys.exit(f"{data}: no instance named {name!r}")


def solve(command: list[str]) -> int:
    run = subprocess.run([*command, "--json"], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{' '.join(command)}\n{run.stderr}")
    return int(json.loads(run.stdout)["length"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--rows", type=parse_rows, default=DEFAULT_ROWS, help="NAME:SECONDS,...")
    parser.add_argument("--seeds", type=int, default=3, help="run seeds 1 to this")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--scale", type=float, default=1.0, help="multiply every time by this")
    parser.add_argument("--solver", type=Path, default=DEFAULT_SOLVER)
    parser.add_argument("--tours", type=Path, help="keep the tours in this folder")
    words = [*sys.argv[1:], "--"]
    split = words.index("--")
    args, flags = parser.parse_args(words[:split]), words[split + 1 : -1]
    if args.seeds < 1:
        parser.error("--seeds must be at least 1")

    best_known = read_best_known(args.data / "best-known.tsv")
    paths = {name: find_instance(args.data, name) for name, _ in args.rows}
    if unknown := paths.keys() - best_known.keys():
        sys.exit(f"{args.data / 'best-known.tsv'}: no length for {', '.join(sorted(unknown))}")

    print("| Instance | Time | Mean gap | Each seed |\n|---|---|---|---|")
    for name, seconds in args.rows:
        limit = f"{seconds * args.scale:g}"
        gaps = []
        for seed in range(1, args.seeds + 1):
            command = [str(args.solver), str(paths[name]), "--time-limit", limit]
            command += ["--seed", str(seed), "--threads", str(args.threads), *flags]
            if args.tours:
                command += ["--output", str(args.tours / f"{name}-{limit}s-{seed}.tour")]
            gaps.append(100 * (solve(command) / best_known[name] - 1))
        each = ", ".join(f"{gap:.4f}" for gap in gaps)
        print(f"| {name} | {limit} s | {statistics.mean(gaps):.4f}% | {each} |", flush=True)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(str(error))
