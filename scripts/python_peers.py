#!/usr/bin/env python3
"""Times the Python package beside elkai, fast-tsp, python-tsp and OR-Tools, and prints Markdown.

It needs them all in one environment, and an idle machine with two cores:

    pip install . elkai fast-tsp ortools && pip install --no-deps python-tsp
"""

import functools
import statistics
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple

import elkai
import fast_tsp
import numpy as np
from numpy.typing import NDArray
from ortools.constraint_solver import pywrapcp
from python_tsp.exact import solve_tsp_dynamic_programming
from python_tsp.heuristics import solve_tsp_lin_kernighan

import aco_simd
from common import new_parser, positive, run_script

# The side of the square. Its diagonal still fits fast-tsp's 16 bits.
SIDE = 40_000

# The instances of each size.
DEFAULT_SIZES = {10: 20, 12: 20, 20: 10, 50: 10, 100: 8, 200: 6, 500: 4}
TIMED_SIZES = {50: 20, 100: 20, 200: 20, 500: 10, 1000: 10}
BATCH_CITIES, BATCH_INSTANCES = 100, 400
TIME_LIMIT = 0.005

# Beyond this, python-tsp takes minutes.
MAX_PYTHON_TSP = 100


class Case(NamedTuple):
    """An instance in the forms that the solvers take."""

    points: NDArray[np.int64]
    matrix: NDArray[np.int64]
    rows: list[list[int]]


class Run(NamedTuple):
    length: float
    seconds: float


Solver = Callable[[Case], Any]


def new_points(cities: int, number: int) -> NDArray[np.int64]:
    return np.random.default_rng([cities, number]).integers(SIDE, size=(cities, 2))


def new_case(cities: int, number: int) -> Case:
    points = new_points(cities, number)
    matrix = np.rint(np.linalg.norm(points[:, None] - points, axis=2)).astype(np.int64)
    return Case(points, matrix, matrix.tolist())


def with_elkai(case: Case) -> list[int]:
    places = {str(city): (x, y) for city, (x, y) in enumerate(case.points.tolist())}
    return [int(city) for city in elkai.Coordinates2D(places).solve_tsp(runs=1)[:-1]]


def with_python_tsp(case: Case) -> Any:
    solve = solve_tsp_dynamic_programming if len(case.rows) <= 12 else solve_tsp_lin_kernighan
    return solve(case.matrix)[0]


def with_or_tools(case: Case) -> list[int]:
    manager = pywrapcp.RoutingIndexManager(len(case.rows), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(case.rows))
    solution = model.SolveWithParameters(pywrapcp.DefaultRoutingSearchParameters())
    tour, index = [], model.Start(0)
    while not model.IsEnd(index):
        tour.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return tour


DEFAULT_SOLVERS: dict[str, Solver] = {
    "aco-simd": lambda case: aco_simd.solve(case.points, threads=1).tour,
    "elkai": with_elkai,
    "fast-tsp": lambda case: fast_tsp.find_tour(case.matrix, stop_when_converged=True),
    "python-tsp": with_python_tsp,
    "OR-Tools": with_or_tools,
}
TIMED_SOLVERS: dict[str, Solver] = {
    "aco-simd": lambda case: aco_simd.solve(case.points, threads=1, time_limit=TIME_LIMIT).tour,
    "fast-tsp": lambda case: fast_tsp.find_tour(case.matrix, duration_seconds=TIME_LIMIT),
}


def run(solver: Solver, case: Case) -> Run:
    """Times a solver, and measures its tour without its help."""
    start = time.perf_counter()
    tour = solver(case)
    seconds = time.perf_counter() - start
    if sorted(tour) != list(range(len(case.points))):
        raise SystemExit(f"not a tour: {tour}")
    stops = case.points[tour]
    return Run(float(np.linalg.norm(stops - np.roll(stops, 1, axis=0), axis=1).sum()), seconds)


@functools.cache
def reference(cities: int, number: int) -> float:
    """The length of an untimed run with another seed, in case all timed ones end above it."""
    return run(lambda case: aco_simd.solve(case.points, seed=2).tour, new_case(cities, number))[0]


def milliseconds(seconds: float) -> str:
    return f"{float(f'{seconds * 1000:.3g}'):,g} ms"


def print_table(solvers: dict[str, Solver], sizes: dict[int, int], shows_worst: bool) -> None:
    print(f"| Cities | Instances | {' | '.join(solvers)} |\n|{'---|' * (len(solvers) + 2)}")
    for solver in solvers.values():
        run(solver, new_case(10, 0))
    for cities, instances in sizes.items():
        names = [name for name in solvers if name != "python-tsp" or cities <= MAX_PYTHON_TSP]
        cases = [new_case(cities, number) for number in range(instances)]
        runs = {name: [run(solvers[name], case) for case in cases] for name in names}
        bests = [
            min(reference(cities, number), *(runs[name][number].length for name in names))
            for number in range(instances)
        ]
        cells = dict.fromkeys(solvers, "")
        for name in names:
            lengths, seconds = zip(*runs[name], strict=True)
            gap = 100 * float(np.mean(np.divide(lengths, bests) - 1))
            cells[name] = f"{gap:.3f}%, {milliseconds(statistics.mean(seconds))}"
            cells[name] += f" ({milliseconds(max(seconds))})" if shows_worst else ""
        print(f"| {cities:,} | {instances} | {' | '.join(cells.values())} |", flush=True)


def print_batch(instances: int) -> None:
    batch = [new_points(BATCH_CITIES, number) for number in range(instances)]
    singles = [aco_simd.solve(points).tour for points in batch]
    seconds = []
    for threads in (1, 2):
        start = time.perf_counter()
        results = aco_simd.solve_many(batch, threads=threads)
        seconds.append(time.perf_counter() - start)
        if not np.array_equal([result.tour for result in results], singles):
            raise SystemExit("solve_many differs from single calls")
    print(
        f"`solve_many` solves {instances} instances of {BATCH_CITIES} cities in {seconds[0]:.2f} s "
        f"on one core and {seconds[1]:.2f} s on two, {seconds[0] / seconds[1]:.2f} times as fast,\n"
        "with the tours of single calls."
    )


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--scale", type=positive, default=1, help="multiply the instances by this")
    parser.add_argument("--max-cities", type=int, default=1000, help="leave out larger sizes")
    args = parser.parse_args()

    def scaled(sizes: dict[int, int]) -> dict[int, int]:
        kept = (cities for cities in sizes if cities <= args.max_cities)
        return {cities: max(1, round(sizes[cities] * args.scale)) for cities in kept}

    peers = ("elkai", "fast-tsp", "python-tsp", "ortools")
    print(f"The versions are {', '.join(f'{peer} {version(peer)}' for peer in peers)}.\n")
    print("With each solver's own stopping rule, the mean gap and time:\n")
    print_table(DEFAULT_SOLVERS, scaled(DEFAULT_SIZES), shows_worst=False)
    print(f"\nGiven {TIME_LIMIT * 1000:g} ms, the mean gap and time, and the longest time:\n")
    print_table(TIMED_SOLVERS, scaled(TIMED_SIZES), shows_worst=True)
    print()
    print_batch(max(2, round(BATCH_INSTANCES * args.scale)))


if __name__ == "__main__":
    run_script(main)
