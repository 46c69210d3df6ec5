"""What the scripts share: the table of instances, the data folder, and how a script ends."""

import argparse
import math
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

DEFAULT_ROWS = (
    "mona-lisa100K:5,mona-lisa100K:60,earring200K:60,E100k.0:60,C100k.0:60,pla85900:60,"
    "sra104815:60,pla7397:10,E10k.0:10,C10k.0:10,xmc10150:10,usa13509:10,d18512:10"
)
DEFAULT_SOLVER = Path(__file__).resolve().parent.parent / "target" / "release" / "aco-simd"
BEST_KNOWN = "best-known.tsv"


class Row(NamedTuple):
    """An instance and the seconds that a solver gets for it."""

    name: str
    path: Path
    best_known: int
    limit: float


def positive(text: str) -> float:
    if not 0 < (number := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number, not {text!r}")
    return number


def count(text: str) -> int:
    if (number := int(text)) < 1:
        raise argparse.ArgumentTypeError(f"must be at least 1, not {text}")
    return number


def parse_rows(text: str) -> list[tuple[str, float]]:
    rows = (row.rpartition(":") for row in text.split(","))
    try:
        return [(name, positive(seconds)) for name, _, seconds in rows]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected NAME:SECONDS,..., not {text!r}") from None


def new_parser(description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def table_parser(description: str | None) -> argparse.ArgumentParser:
    """A parser with the flags of every script that runs a table of instances."""
    parser = new_parser(description)
    parser.add_argument("data", type=Path, help=f"a folder of instances, with {BEST_KNOWN}")
    parser.add_argument("--rows", type=parse_rows, default=DEFAULT_ROWS, help="NAME:SECONDS,...")
    parser.add_argument("--seeds", type=count, default=3, help="run seeds 1 to this")
    parser.add_argument("--scale", type=positive, default=1.0, help="multiply every time by this")
    parser.add_argument("--solver", type=Path, default=DEFAULT_SOLVER, help="the aco-simd binary")
    return parser


def parse_with_solver_flags(
    parser: argparse.ArgumentParser,
) -> tuple[argparse.Namespace, list[str]]:
    """The script's own arguments, and the words after --."""
    words = [*sys.argv[1:], "--"]
    split = words.index("--")
    return parser.parse_args(words[:split]), words[split + 1 : -1]


def program(flag: str, path: str | Path) -> Path:
    # A file in the current folder goes before one of the same name on the PATH.
    found = shutil.which(Path(path).absolute()) or shutil.which(path)
    return Path(found).absolute() if found else sys.exit(f"--{flag}: {path} is not a program")


def read_best_known(path: Path) -> dict[str, int]:
    best = {}
    for number, line in enumerate(path.read_text(errors="replace").splitlines()[1:], start=2):
        match line.split():
            case []:
                pass
            case [name, length, *_] if length.isdecimal() and int(length) > 0:
                best[name] = int(length)
            case _:
                sys.exit(f"{path}:{number}: expected a name and a positive length")
    return best


def find_instance(data: Path, name: str) -> Path:
    found = [path for path in data.rglob("*tsp") if path.name in (f"{name}.tsp", f"{name}.atsp")]
    return min(found) if found else sys.exit(f"{data}: no instance named {name!r}")


def load_rows(data: Path, rows: list[tuple[str, float]], scale: float) -> list[Row]:
    best_known = read_best_known(data / BEST_KNOWN)
    paths = {name: find_instance(data, name) for name, _ in rows}
    if unknown := paths.keys() - best_known.keys():
        sys.exit(f"{data / BEST_KNOWN}: no length for {', '.join(sorted(unknown))}")
    return [Row(name, paths[name], best_known[name], seconds * scale) for name, seconds in rows]


def gap_percent(length: float, best_known: int) -> float:
    return 100 * (length / best_known - 1)


def write_whole(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that an interrupted script leaves no half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def run_script(main: Callable[[], None]) -> None:
    try:
        main()
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
