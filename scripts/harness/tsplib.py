"""Tour lengths by TSPLIB's rules, computed without any solver."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from itertools import takewhile
from pathlib import Path

Point = tuple[float, ...]
Distance = Callable[[int, int], int]


def spans(a: Point, b: Point) -> list[float]:
    return [abs(x - y) for x, y in zip(a, b)]


def squared(a: Point, b: Point) -> float:
    return sum(span * span for span in spans(a, b))


def geographical(a: Point, b: Point) -> int:
    """Coordinates are DDD.MM, degrees and minutes. TSPLIB fixes the digits of pi."""
    lat_a, lon_a, lat_b, lon_b = (3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in a + b)
    q1, q2, q3 = math.cos(lon_a - lon_b), math.cos(lat_a - lat_b), math.cos(lat_a + lat_b)
    return int(6378.388 * math.acos(min(1.0, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1)


METRICS: dict[str, Callable[[Point, Point], int]] = {
    "EUC_2D": lambda a, b: int(math.sqrt(squared(a, b)) + 0.5),
    "CEIL_2D": lambda a, b: math.ceil(math.sqrt(squared(a, b))),
    "ATT": lambda a, b: math.ceil(math.sqrt(squared(a, b) / 10)),
    "GEO": geographical,
    "MAN_2D": lambda a, b: int(sum(spans(a, b)) + 0.5),
    "MAX_2D": lambda a, b: int(max(spans(a, b)) + 0.5),
}
METRICS |= {f"{kind}_3D": METRICS[f"{kind}_2D"] for kind in ("EUC", "MAN", "MAX")}
PLANAR = ("EUC_2D", "CEIL_2D", "ATT")

# The columns that a matrix layout lists for a row, given the row and the number of cities.
LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda row, cities: range(cities),
    "UPPER_ROW": lambda row, cities: range(row + 1, cities),
    "UPPER_DIAG_ROW": lambda row, cities: range(row, cities),
    "LOWER_ROW": lambda row, cities: range(row),
    "LOWER_DIAG_ROW": lambda row, cities: range(row + 1),
}


def field(text: str, key: str) -> str:
    match = re.search(rf"(?m)^[ \t]*{key}[ \t]*:[ \t]*(\S+)", text)
    return match[1] if match else ""


def section(text: str, key: str) -> list[str]:
    """The numbers between the line that opens the section and the next keyword."""
    match = re.search(rf"(?m)^[ \t]*{key}\b[ \t:]*([-+.\deE\s]*)", text.replace("EOF", "#"))
    if not match:
        raise ValueError(f"there is no {key}")
    return [word for word in match[1].split() if word != "E"]


def point_distance(words: list[str], cities: int, metric: str) -> Distance:
    width = 4 if metric.endswith("3D") else 3
    rows = zip(*(words[column::width] for column in range(width)))
    points = {int(city) - 1: tuple(map(float, place)) for city, *place in rows}
    if len(points) != cities or sorted(points) != list(range(cities)):
        raise ValueError(f"expected coordinates for cities 1 to {cities}")
    return lambda a, b: METRICS[metric](points[a], points[b])


def matrix_distance(words: list[str], cities: int, layout: str) -> Distance:
    rows: list[tuple[range, list[int]]] = []
    start = 0
    for row in range(cities):
        columns = LAYOUTS[layout](row, cities)
        if (end := start + len(columns)) > len(words):
            raise ValueError(f"too few weights for {cities} cities")
        rows.append((columns, [int(word) for word in words[start:end]]))
        start = end

    def distance(a: int, b: int) -> int:
        if b not in rows[a][0]:
            a, b = b, a
        columns, weights = rows[a]
        return weights[b - columns.start]

    return distance


class Header:
    """What a TSPLIB file says of itself. Reading raises ValueError if it gives no size."""

    def __init__(self, path: Path) -> None:
        with path.open(errors="replace") as file:
            text = "".join(takewhile(lambda line: not re.match(r"\s*\w+_SECTION", line), file))
        dimension = field(text, "DIMENSION")
        if not dimension.isdecimal() or int(dimension) < 2:
            raise ValueError("expected a DIMENSION of 2 or more")
        self.cities = int(dimension)
        self.is_symmetric = field(text, "TYPE") != "ATSP"
        self.metric = field(text, "EDGE_WEIGHT_TYPE")
        self.layout = field(text, "EDGE_WEIGHT_FORMAT")

    def check(self, tour: list[int]) -> None:
        """Raises ValueError if these cities, counted from 0, are no tour."""
        if sorted(tour) != list(range(self.cities)):
            raise ValueError("the tour does not visit each city once")


class Instance(Header):
    """A TSPLIB file. Reading raises ValueError if it is damaged or of a kind not known here."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        text, metric, layout = path.read_text(errors="replace"), self.metric, self.layout
        if metric in METRICS:
            self.distance = point_distance(section(text, "NODE_COORD_SECTION"), self.cities, metric)
        elif layout in LAYOUTS:
            weights = section(text, "EDGE_WEIGHT_SECTION")
            self.distance = matrix_distance(weights, self.cities, layout)
        else:
            raise ValueError(f"cannot check lengths of the kind {f'{metric} {layout}'.strip()!r}")

    def length(self, tour: list[int]) -> int:
        """The length of a tour of cities counted from 0. Raises ValueError if it is no tour."""
        self.check(tour)
        return sum(self.distance(tour[at - 1], city) for at, city in enumerate(tour))


@lru_cache(maxsize=8)
def read_instance(path: Path) -> Instance:
    return Instance(path)


def read_tour(path: Path) -> list[int]:
    """The cities of a TSPLIB tour file, counted from 0."""
    words = section(path.read_text(errors="replace"), "TOUR_SECTION")
    return [int(word) - 1 for word in words if word != "-1"]


def tour_text(tour: list[int]) -> str:
    """A TSPLIB tour file of these cities, counted from 0."""
    cities = "".join(f"{city + 1}\n" for city in tour)
    return f"TYPE : TOUR\nDIMENSION : {len(tour)}\nTOUR_SECTION\n{cities}-1\nEOF\n"
