"""What the scripts share: the table of instances, the data folder, and how a script ends."""

import argparse
import importlib.util
import math
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

DEFAULT_ROWS = (
    "mona-lisa100K:5,mona-lisa100K:60,earring200K:60,E100k.0:60,C100k.0:60,pla85900:60,"
    "sra104815:60,pla7397:10,E10k.0:10,C10k.0:10,xmc10150:10,usa13509:10,d18512:10"
)
DEFAULT_SOLVER = Path(__file__).resolve().parent.parent / "target" / "release" / "aco-simd"
EXPERIMENTS = Path(__file__).resolve().with_name("experiments")
BEST_KNOWN = "best-known.tsv"


def positive(text: str) -> float:
    if not 0 < (number := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number, not {text!r}")
    return number


def count(text: str) -> int:
    if (number := int(text)) < 1:
        raise argparse.ArgumentTypeError(f"must be at least 1, not {text}")
    return number


def words(text: str) -> list[str]:
    return text.split(",")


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
    given = [*sys.argv[1:], "--"]
    split = given.index("--")
    return parser.parse_intermixed_args(given[:split]), given[split + 1 : -1]


def find_program(path: str | Path) -> Path | None:
    # A file in the current folder goes before one of the same name on the PATH.
    found = shutil.which(Path(path).expanduser().absolute()) or shutil.which(path)
    return Path(found).absolute() if found else None


def program(flag: str, path: str | Path) -> Path:
    return find_program(path) or sys.exit(f"--{flag}: {path} is not a program")


def require_packages(purpose: str) -> None:
    """Runs need only the standard library. Statistics and plots need these."""
    if not all(map(importlib.util.find_spec, ("pandas", "scipy", "matplotlib"))):
        sys.exit(f"{purpose}: pip install pandas scipy matplotlib")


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
