"""Intervals and a significance test, for the few seeds that a part has."""

import math
from collections import Counter
from collections.abc import Iterable
from statistics import NormalDist, mean, stdev

# The 97.5% points of Student's t, for 1 to 9 degrees of freedom.
T_POINTS = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262)


def t_point(freedom: int) -> float:
    if freedom <= len(T_POINTS):
        return T_POINTS[freedom - 1]
    # The Cornish-Fisher series is good to three digits from here on.
    z = NormalDist().inv_cdf(0.975)
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


def interval(values: Iterable[float], digits: int = 2, unit: str = "") -> str:
    """The mean, and for several values half the width of its 95% confidence interval."""
    sample = list(values)
    text = f"{mean(sample):.{digits}f}"
    if len(sample) > 1:
        half = t_point(len(sample) - 1) * stdev(sample) / math.sqrt(len(sample))
        text += f" ± {half:.{digits}f}"
    return text + unit


def signed_rank_test(first: Iterable[float], second: Iterable[float]) -> float:
    """The exact two-sided p of Wilcoxon's test on pairs. Equal pairs are left out."""
    differences = [a - b for a, b in zip(first, second, strict=True) if a != b]
    sizes = sorted(map(abs, differences))
    # Twice the ranks, so that those which ties share are whole too.
    ranks = [2 * sizes.index(abs(d)) + sizes.count(abs(d)) + 1 for d in differences]
    positive = sum(rank for rank, d in zip(ranks, differences, strict=True) if d > 0)
    ways = Counter({0: 1})
    for rank in ranks:
        ways += Counter({total + rank: count for total, count in ways.items()})
    smaller = min(positive, sum(ranks) - positive)
    as_extreme = sum(count for total, count in ways.items() if total <= smaller)
    return min(1.0, 2 * as_extreme / (1 << len(ranks)))
