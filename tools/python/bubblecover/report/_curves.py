"""Draws one series in one panel, from its trials at each budget."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from bubblecover._geometry import Floats, Integers
from bubblecover.report._measures import SAFE_RATE
from bubblecover.report._sample import Sample
from bubblecover.report._series import Series
from bubblecover.report._settings import Group
from bubblecover.report._study import Study

MAX_SERIES_WITH_BANDS = 8
"""More bands would hide the curves."""
_MAX_DOTS = 1000
_CURVE_POINTS = 200


def draw_queries(axes: Axes, study: Study, group: Group, series: Series) -> None:
    samples = [sample for _, sample in study.by_budget(group, series)]
    if len(samples) == 1:
        _draw_dots(axes, samples[0], series)
        return
    means = [(each["iterations"].mean(), each["field_queries"].mean()) for each in samples]
    if points := [mean for mean in means if mean[0] > 0]:
        axes.loglog(*np.transpose(points), **series.style.marked_line())


def _draw_dots(axes: Axes, sample: Sample, series: Series) -> None:
    shown = np.flatnonzero(sample["iterations"] > 0)
    shown = shown[:: len(shown) // _MAX_DOTS + 1]
    for safe in (False, True):
        if len(part := shown[sample["safe"][shown] == safe]) > 0:
            axes.loglog(
                sample["iterations"][part],
                sample["field_queries"][part],
                series.style.marker if safe else "x",
                color=series.style.color,
                markersize=2.2 if safe else 4,
                markeredgewidth=0 if safe else 0.8,
                alpha=0.5,
                rasterized=True,
            )


def draw_success(axes: Axes, study: Study, group: Group, series: Series, column: str) -> None:
    sample = study.sample(group.environments, series.planners)
    spent = sample[column][sample[column] > 0]
    if len(spent) == 0:
        return
    at_budgets = column == "field_queries" and series.limit == "max_queries"
    at_budgets &= series.runs_to_budget
    if at_budgets:
        # Path simplification can make queries beyond the budget.
        xs = np.array([max(b, each[column].max()) for b, each in study.by_budget(group, series)])
    else:
        xs = np.geomspace(spent.min() * 0.98, spent.max(), _CURVE_POINTS)
    efforts, units = _least_efforts(sample, column, "safe")
    rates = 100 * np.array([sample.share(efforts <= x, units) for x in xs])
    # Each series' markers are offset, so that they do not hide each other.
    offset = 20 + 7 * study.series.index(series) % 40
    marks = None if at_budgets else [*range(offset, _CURVE_POINTS - 1, 40), _CURVE_POINTS - 1]
    axes.semilogx(xs, rates[:, 0], markevery=marks, **series.style.marked_line())
    if len(study.series) <= MAX_SERIES_WITH_BANDS:
        axes.fill_between(xs, *rates[:, 1:].T, color=series.style.color, alpha=0.1, linewidth=0)
    if sample.has_unsafe:
        solved = np.sort(_least_efforts(sample, column, "solved")[0])
        shares = np.searchsorted(solved, xs, side="right") / len(solved)
        axes.plot(xs, 100 * shares, **series.style.solved_line())
    axes.set_ylim(-3, 103)


def _least_efforts(sample: Sample, column: str, success: str) -> tuple[Floats, Integers]:
    """By query and repeat: the least effort that succeeded, infinite if none did, and its unit."""
    keys = [sample[name] for name in ("environment_index", "query", "repeat")]
    efforts = np.where(sample[success], sample[column], np.inf)
    least = pd.DataFrame({"effort": efforts, "unit": sample.units}).groupby(keys).min()
    return least["effort"].to_numpy(), least["unit"].to_numpy()


def draw_medians(axes: Axes, study: Study, group: Group, series: Series, x: str, y: str) -> None:
    points = []
    for _, sample in study.by_budget(group, series):
        estimate = sample.estimate(y)
        if 0 < estimate.value < np.inf:
            points.append((sample[x].mean(), *estimate))
    if not points:
        return
    xs, values, lows, highs = np.transpose(points)
    axes.set_xscale("log")
    if y == "cost":
        axes.set_yscale("log")
    axes.plot(xs, values, **series.style.marked_line())
    draw_intervals(axes, xs, values, lows, highs, series.style.marked_line())


def draw_intervals(
    axes: Axes, xs: Floats, values: Floats, lows: Floats, highs: Floats, line: dict[str, Any]
) -> None:
    """A point is hollow if its interval has no upper end."""
    color, unbounded = line["color"], np.isposinf(highs)
    bottoms, tops = (np.where(np.isfinite(ends), ends, values) for ends in (lows, highs))
    axes.vlines(xs, bottoms, tops, color=color, linewidth=0.7)
    hollow: dict[str, Any] = {"color": color, "markerfacecolor": "white", "markeredgewidth": 0.8}
    axes.plot(xs[unbounded], values[unbounded], line["marker"], **hollow)


def draw_safe_share(axes: Axes, study: Study, group: Group, series: Series, x: str) -> None:
    samples = [each for _, each in study.by_budget(group, series) if each[x].mean() > 0]
    if samples:
        xs = [each[x].mean() for each in samples]
        rates = [100 * each.estimate(SAFE_RATE).value for each in samples]
        axes.semilogx(xs, rates, linewidth=0.8, markersize=2.5, **series.style.marked_line())
        if any(each.has_unsafe for each in samples):
            solved = [100 * each["solved"].mean() for each in samples]
            axes.plot(xs, solved, marker="_", **series.style.solved_line())
    axes.set_ylim(-12, 112)
    axes.set_yticks([0, 50, 100])


def area_quantiles(study: Study, group: Group, series: Series) -> pd.DataFrame:
    """By iteration, the 10%, 50% and 90% quantiles of the reachable share at the largest budget."""
    by_budget = study.by_budget(group, series)
    sources = map(study.runs.source, study.trials.index[by_budget[-1][1].rows]) if by_budget else ()
    curves = [results.reachable_share(row) for results, row in sources]
    nothing = pd.Series([0.0])
    shares = pd.DataFrame({i: nothing if c is None else c for i, c in enumerate(curves)}).ffill()
    if shares.empty:
        return shares
    return pd.DataFrame(np.quantile(shares, [0.1, 0.5, 0.9], axis=1).T, shares.index)


def draw_area(axes: Axes, quantiles: pd.DataFrame, series: Series) -> None:
    if quantiles.empty:
        return
    iterations, color = quantiles.index, series.style.color
    low, middle, high = 100 * quantiles.to_numpy().T
    axes.plot(iterations, middle, markevery=0.15, **series.style.marked_line())
    axes.fill_between(iterations, low, high, color=color, alpha=0.1, linewidth=0)
    for quantile in (low, high):
        axes.plot(iterations, quantile, color=color, linewidth=0.5, linestyle=":")
    axes.set_ylim(-3, 103)
