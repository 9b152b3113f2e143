"""Estimates with 95% confidence intervals.

The repeats of one query are not independent, so the query is the unit that is sampled. Nor are the
queries of one map, so a pooled estimate has the map as its unit. Units are given as whole numbers.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bubblecover._geometry import Floats, Integers

_TAIL = 0.025
_Z = float(special.ndtri(1 - _TAIL))
MIN_UNITS = 6
"""With fewer, all may lie on one side of the median more than 5% of the time."""


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


_UNKNOWN = Estimate(math.nan, math.nan, math.nan)


def proportion(hits: ArrayLike, queries: ArrayLike) -> Estimate:
    """The proportion of true values, with Wilson's interval."""
    values = np.asarray(hits, dtype=float)
    return _wilson(float(values.mean()), _effective_sample_size(*_totals(values, queries)))


def median(values: ArrayLike, queries: ArrayLike) -> Estimate:
    """The median, with an interval from order statistics. Its ends are NaN for too few values."""
    numbers = np.asarray(values, dtype=float)
    if len(numbers) == 0:
        return _UNKNOWN
    ordered = np.sort(numbers)
    middle = _middle(ordered)
    count = int(_effective_sample_size(*_totals(numbers <= middle, queries)))
    if (outside := _values_outside(count)) < 0:
        return Estimate(middle, math.nan, math.nan)
    rank = outside * len(numbers) // count
    return Estimate(middle, float(ordered[rank]), float(ordered[-1 - rank]))


def pooled_proportion(hits: ArrayLike, maps: ArrayLike) -> Estimate:
    """Wilson's interval for as many independent trials as the variance between maps is worth."""
    values = np.asarray(hits, dtype=float)
    sums, sizes = _totals(values, maps)
    p = float(values.mean())
    if p in (0, 1) or len(sizes) == 1:
        return _wilson(p, len(sizes))
    per_trial, per_map = 1 / len(values), float(((sizes / len(values)) ** 2).sum())
    variance = min(max((_margin(sums, sizes) / _Z) ** 2 / (p * (1 - p)), per_trial), per_map)
    # Failures on only a few maps say little about that variance, so it is moved towards the worst
    # case, in which a map counts as one trial. The exponent was chosen by simulation.
    informative = min(int((sums > 0).sum()), int((sums < sizes).sum()))
    return _wilson(p, 1 / (variance + (per_map - variance) / (1 + informative) ** 2))


def pooled_median(values: ArrayLike, maps: ArrayLike) -> Estimate:
    """The median of values that are not negative, with Woodruff's interval.

    That takes the margin of error of the share below the median, and reads off the quantiles.
    """
    numbers = np.asarray(values, dtype=float)
    if len(numbers) == 0:
        return _UNKNOWN
    ordered = np.sort(numbers)
    middle = _middle(ordered)
    # With ties, or an infinite median, the two shares differ, and each bounds one end.
    ends = []
    for is_below, end, limit in ((numbers < middle, 1, 0.0), (numbers <= middle, -1, math.inf)):
        sums, sizes = _totals(is_below, maps)
        margin = _margin(sums, sizes) if len(sizes) > 1 else math.inf
        # The maps are never worth more than their trials would be if these were independent.
        margin = max(margin, _Z / 2 / math.sqrt(len(numbers)))
        if margin >= 0.5 and len(sizes) < MIN_UNITS:
            ends.append(limit)
        else:
            ends.append(float(ordered[::end][int(max(0.5 - margin, 0) * (len(numbers) - 1))]))
    return Estimate(middle, *ends)


def sign_test(wins: int, losses: int) -> float:
    """The p-value of the two-sided sign test."""
    if wins + losses == 0:
        return 1.0
    return min(1.0, 2 * float(special.bdtr(min(wins, losses), wins + losses, 0.5)))


def group_medians(groups: Integers, values: Floats) -> tuple[Integers, Floats]:
    """The distinct groups in order, and the median of each one's values."""
    order = np.lexsort((values, groups))
    names, first, counts = np.unique(groups[order], return_index=True, return_counts=True)
    ordered = values[order]
    return names, (ordered[first + (counts - 1) // 2] + ordered[first + counts // 2]) / 2


def _middle(ordered: Floats) -> float:
    return float(ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def _totals(hits: ArrayLike, units: ArrayLike) -> tuple[Floats, Floats]:
    """The hits and the trials of each unit."""
    numbers = np.asarray(units)
    numbers = numbers - numbers.min()
    sizes = np.bincount(numbers)
    sums = np.bincount(numbers, np.asarray(hits, dtype=float))
    return sums[sizes > 0].astype(float), sizes[sizes > 0].astype(float)


def _effective_sample_size(sums: Floats, sizes: Floats) -> float:
    """The number of independent trials whose proportion of hits would have the same variance."""
    count, trials = len(sizes), float(sizes.sum())
    p = float(sums.sum()) / trials
    if count in (1, trials):
        # With one query the estimate is about that query alone, whose repeats are independent.
        return trials
    if p in (0, 1):
        return count
    variance = count / (count - 1) * float(((sums - p * sizes) ** 2).sum()) / trials**2
    return min(max(p * (1 - p) / variance, count), trials) if variance > 0 else trials


def _margin(sums: Floats, sizes: Floats) -> float:
    """Student's margin of error of the proportion, from the variance between units."""
    weights = sizes / sizes.sum()
    residuals = (sums - sums.sum() * weights) / sizes.sum()
    # A large unit pulls the mean towards itself, and leaves fewer degrees of freedom.
    variance = float((residuals**2 / (1 - weights)).sum())
    freedom = max(1 / float((weights**2).sum()) - 1, 1)
    return float(special.stdtrit(freedom, 1 - _TAIL)) * math.sqrt(variance)


def _wilson(p: float, n: float) -> Estimate:
    middle = (p + _Z**2 / (2 * n)) / (1 + _Z**2 / n)
    half = _Z * math.sqrt(p * (1 - p) / n + _Z**2 / (4 * n * n)) / (1 + _Z**2 / n)
    return Estimate(p, 0.0 if p == 0 else middle - half, 1.0 if p == 1 else middle + half)


@cache
def _values_outside(count: int) -> int:
    """How many of `count` values lie beyond each end of the median's interval."""
    return int((special.bdtr(np.arange(count // 2), count, 0.5) <= _TAIL).sum()) - 1
