#!/usr/bin/env python3
"""Times vpype's `acosort` beside its `linesort`, and prints Markdown.

It needs `pip install ".[vpype]"`, and an idle machine.
"""

import math
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from itertools import islice

import numpy as np
import vpype
import vpype_cli
from numpy.random import Generator
from numpy.typing import NDArray

from common import count, new_parser, run_script

Line = NDArray[np.complex128]

# A drawing of n strokes fills a square of side √n times this, so that all sizes look alike.
SPACING = 10.0


def place(random: Generator, side: float) -> complex:
    return complex(*random.uniform(0, side, 2))


def dashes(random: Generator, side: float) -> Iterator[Line]:
    """Short strokes in all directions."""
    while True:
        step = random.uniform(0.3, 1.5) * SPACING * np.exp(2j * math.pi * random.random())
        yield place(random, side) + np.array([0, step])


def hatching(random: Generator, side: float) -> Iterator[Line]:
    """Discs that overlap, each filled with parallel lines at an angle of its own."""
    while True:
        centre, radius = place(random, side), random.uniform(1, 5) * SPACING
        turn = np.exp(2j * math.pi * random.random())
        for y in np.arange(1 - radius, radius, SPACING / 4):
            yield centre + turn * (np.array([-1, 1]) * math.sqrt(radius**2 - y**2) + 1j * y)


def contours(random: Generator, side: float) -> Iterator[Line]:
    """Nested rings around hills. Half are broken, as by a map's labels and edges."""
    while True:
        centre, phase = place(random, side), random.uniform(0, math.tau)
        for level in range(1, int(random.integers(5, 25))):
            is_closed = random.random() < 0.5
            arc = math.tau * (1 if is_closed else random.uniform(0.3, 0.95))
            angles = random.uniform(0, math.tau) + np.linspace(0, arc, 12 + 3 * level)
            radii = level * SPACING / 6 * (1 + 0.2 * np.sin(3 * angles + phase))
            line = centre + radii * np.exp(1j * angles)
            yield np.append(line[:-1], line[0]) if is_closed else line


def loops(random: Generator, side: float) -> Iterator[Line]:
    """Small circles."""
    while True:
        ring = np.exp(2j * math.pi * (random.random() + np.arange(25) % 24 / 24))
        yield place(random, side) + random.uniform(0.1, 0.5) * SPACING * ring


DRAWINGS: dict[str, Callable[[Generator, float], Iterator[Line]]] = {
    "dashes": dashes,
    "hatching": hatching,
    "contours": contours,
    "loops": loops,
}


def sort(command: str, lines: list[Line]) -> tuple[float, float]:
    """The pen-up travel that a command leaves, and its time."""
    document = vpype.Document(vpype.LineCollection(lines))
    drawn, start = document.length(), time.perf_counter()
    document = vpype_cli.execute(command, document)
    seconds = time.perf_counter() - start
    if len(document.layers[1]) != len(lines) or not math.isclose(document.length(), drawn):
        raise SystemExit(f"{command} changed the drawing")
    return document.pen_up_length(), seconds


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--sizes", type=count, nargs="+", default=[1000, 10_000, 100_000])
    parser.add_argument("--drawings", choices=DRAWINGS, nargs="+", default=list(DRAWINGS))
    parser.add_argument("--max-two-opt", type=int, default=10_000, help="its time grows as n²")
    parser.add_argument("--no-flip", action="store_true", help="keep the strokes' directions")
    args = parser.parse_args()
    flags = " --no-flip" if args.no_flip else ""

    sort("linesort acosort", list(islice(dashes(np.random.default_rng(0), 100), 20)))
    print(
        f"The pen-up travel beside that of `linesort` in vpype {version('vpype')}, and the time:\n"
    )
    print(f"| Drawing | Strokes | `linesort{flags}` | `linesort --two-opt` | `acosort{flags}` |")
    print("|---|---|---|---|---|")
    for name in args.drawings:
        for size in args.sizes:
            drawing = DRAWINGS[name](np.random.default_rng(size), SPACING * math.sqrt(size))
            lines = list(islice(drawing, size))
            plain, seconds = sort("linesort" + flags, lines)
            cells = [name, f"{size:,}", f"{seconds:.2f} s"]
            # vpype's 2-opt reverses strokes whatever the flags say.
            has_two_opt = size <= args.max_two_opt and not args.no_flip
            for command in ("linesort --two-opt" if has_two_opt else None, "acosort" + flags):
                travel, seconds = sort(command, lines) if command else (0, 0)
                cells.append(f"{travel / plain - 1:+.1%}, {seconds:.2f} s" if command else "")
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    run_script(main)
