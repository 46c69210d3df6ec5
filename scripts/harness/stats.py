"""Intervals and a significance test."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import stats


def half_width(samples: ArrayLike) -> NDArray[np.float64]:
    """Half the width of the 95% confidence interval of the mean along the first axis."""
    values = np.asarray(samples, dtype=float)
    return np.asarray(stats.t.ppf(0.975, len(values) - 1) * stats.sem(values))


def interval(values: "pd.Series[float]", digits: int, unit: str) -> str:
    """The mean, and for several values its interval."""
    sample = values.dropna()
    if sample.empty or math.isinf(sample.max()):
        return "" if sample.empty else "no tour"
    spread = f" ± {half_width(sample):.{digits}f}" if len(sample) > 1 else ""
    return f"{sample.mean():.{digits}f}{spread}{unit}"


def signed_rank_test(differences: "pd.Series[float]") -> float:
    """The two-sided p of Wilcoxon's test on pairs. Equal pairs are left out."""
    unequal = differences[differences != 0].dropna()
    return float(stats.wilcoxon(unequal).pvalue) if len(unequal) > 1 else 1.0
