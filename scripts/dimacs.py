#!/usr/bin/env python3
"""The random instances of the DIMACS TSP Challenge (D. Johnson, L. McGeoch).

The challenge publishes them as a method and a seed, which equals the number of cities.

    scripts/dimacs.py E1M.0 > E1M.0.tsp
"""

import math
import sys
from collections.abc import Iterator

MODULUS = 1_000_000_000
SIDE = 1_000_000
CITIES_A_CLUSTER = 100

# The challenge's sizes rise by factors of the square root of ten.
SIZES = {
    label: round(10 ** (3 + step / 2))
    for step, label in enumerate(["1k", "3k", "10k", "31k", "100k", "316k", "1M", "3M", "10M"])
}
NAMES = {f"{kind}{label}.0": cities for kind in "EC" for label, cities in SIZES.items()}

Point = tuple[int, int]


def subtractive(seed: int) -> Iterator[int]:
    """Knuth's lagged subtractive generator, with lags 55 and 24."""
    state = [seed] * 55
    older, newer = seed, 1
    for step in range(1, 55):
        state[21 * step % 55] = newer
        older, newer = newer, (older - newer) % MODULUS
    warm_up = 3 * 55
    while True:
        for at in reversed(range(55)):
            state[at] = (state[at] - state[(at + 24) % 55]) % MODULUS
            if warm_up:
                warm_up -= 1
            else:
                yield state[at]


def normal_pair(fractions: Iterator[float]) -> tuple[float, float]:
    """Two standard normal numbers, by the polar method."""
    while True:
        u, v = 2 * next(fractions) - 1, 2 * next(fractions) - 1
        if (square := u * u + v * v) < 1:
            scale = math.sqrt(-2 * math.log(square) / square)
            return u * scale, v * scale


def uniform(cities: int) -> Iterator[Point]:
    coordinates = (number // (MODULUS // SIDE) for number in subtractive(cities))
    for _ in range(cities):
        yield next(coordinates), next(coordinates)


def clustered(cities: int) -> Iterator[Point]:
    fractions = (number / MODULUS for number in subtractive(cities))
    centres = [
        (int(next(fractions) * SIDE), int(next(fractions) * SIDE))
        for _ in range(cities // CITIES_A_CLUSTER)
    ]
    spread = 1 / math.sqrt(cities)
    for _ in range(cities):
        x, y = centres[int(next(fractions) * len(centres))]
        dy, dx = normal_pair(fractions)
        yield x + int(dx * spread * SIDE), y + int(dy * spread * SIDE)


def generate(name: str) -> bytes:
    """The TSPLIB file of a name such as E10k.0, which is uniform, or C10k.0, which is clustered."""
    cities = NAMES[name]
    points = uniform(cities) if name.startswith("E") else clustered(cities)
    lines = [f"NAME : {name}", "COMMENT : DIMACS TSP Challenge (Johnson, McGeoch)", "TYPE : TSP"]
    lines += [f"DIMENSION : {cities}", "EDGE_WEIGHT_TYPE : EUC_2D", "NODE_COORD_SECTION"]
    lines += [f"{city} {x} {y}" for city, (x, y) in enumerate(points, start=1)]
    return "\n".join([*lines, "EOF", ""]).encode()


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in NAMES:
        sys.exit(f"usage: dimacs.py NAME, which is one of {' '.join(NAMES)}")
    sys.stdout.buffer.write(generate(sys.argv[1]))
