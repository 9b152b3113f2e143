"""Estimates with 95% confidence intervals.

The repeats of one query are not independent, so the query is the unit that is sampled. A failed
trial enters as an infinite value.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bubblecover._geometry import Floats

_TAIL = 0.025


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def _effective_sample_size(hits: Floats, queries: ArrayLike) -> float:
    """The number of independent trials whose proportion of hits would have the same variance."""
    _, query = np.unique(queries, return_inverse=True)
    count = int(query.max()) + 1
    p = hits.mean()
    if count == 1:
        # The estimate is then about this query alone, whose repeats are independent.
        return len(hits)
    if p in (0, 1):
        return count
    residuals = np.bincount(query, hits - p)
    variance = count / (count - 1) * (residuals**2).sum() / len(hits) ** 2
    if variance == 0:
        return len(hits)
    return float(np.clip(p * (1 - p) / variance, count, len(hits)))


def proportion(hits: ArrayLike, queries: ArrayLike) -> Estimate:
    """The proportion of true values, with Wilson's interval."""
    values = np.asarray(hits, dtype=float)
    p, n = float(values.mean()), _effective_sample_size(values, queries)
    z = float(special.ndtri(1 - _TAIL))
    middle = (p + z * z / (2 * n)) / (1 + z * z / n)
    half = z * math.sqrt(p * (1 - p) / n + z * z / (4 * n * n)) / (1 + z * z / n)
    return Estimate(p, 0.0 if p == 0 else middle - half, 1.0 if p == 1 else middle + half)


def median(values: ArrayLike, queries: ArrayLike) -> Estimate:
    """The median, with an interval from order statistics. Its ends are NaN for too few values."""
    numbers = np.asarray(values, dtype=float)
    if len(numbers) == 0:
        return Estimate(math.nan, math.nan, math.nan)
    middle = float(np.median(numbers))
    count = int(_effective_sample_size((numbers <= middle).astype(float), queries))
    # The binomial distribution gives how many of `count` values lie beyond each end.
    outside = int((special.bdtr(np.arange(count // 2), count, 0.5) <= _TAIL).sum()) - 1
    if outside < 0:
        return Estimate(middle, math.nan, math.nan)
    rank = outside * len(numbers) // count
    ordered = np.sort(numbers)
    return Estimate(middle, float(ordered[rank]), float(ordered[-1 - rank]))


def sign_test(wins: int, losses: int) -> float:
    """The p-value of the two-sided sign test."""
    if wins + losses == 0:
        return 1.0
    return min(1.0, 2 * float(special.bdtr(min(wins, losses), wins + losses, 0.5)))
