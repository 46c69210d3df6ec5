"""Tables in Markdown, and the ratios in their cells."""

import math
from collections.abc import Iterable
from statistics import geometric_mean


def line(cells: list[str], columns: int) -> str:
    cells = [cell.replace("|", "\\|") for cell in cells] + [""] * (columns - len(cells))
    return f"| {' | '.join(cells)} |"


def grid(titles: list[str], rows: Iterable[list[str]]) -> str:
    """A table without its empty columns, or nothing if only the first column is left."""
    body = [row + [""] * (len(titles) - len(row)) for row in rows]
    kept = [at for at in range(len(titles)) if any(row[at] for row in body)]
    lines = [titles, ["---"] * len(titles), *body] if len(kept) > 1 else []
    return "\n".join(line([row[at] for at in kept], len(kept)) for row in lines)


def divide(above: float, below: float) -> float:
    """NaN unless both are positive and finite."""
    return above / below if 0 < above < math.inf and 0 < below < math.inf else math.nan


def ratio(value: float, digits: int = 2) -> str:
    return "" if math.isnan(value) else f"{value:.{digits}f}×"


def with_ratio(text: str, value: float, digits: int = 2) -> str:
    return text if math.isnan(value) else f"{text} ({ratio(value, digits)})"


def mean_ratio(values: list[float]) -> str:
    """The geometric mean, which says so if some ratios are missing."""
    known = [value for value in values if not math.isnan(value)]
    if not known:
        return ""
    count = f" on {len(known)} of {len(values)}" if len(known) < len(values) else ""
    return ratio(geometric_mean(known)) + count
