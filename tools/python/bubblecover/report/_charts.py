"""The statistical figures: one panel per environment and one line per series."""

from __future__ import annotations

import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes

from bubblecover import Environment
from bubblecover.report import _statistics as statistics
from bubblecover.report._layout import (
    CaptionedFigure,
    columns_for,
    legend_entries,
    make_figure,
    wrap_and_escape,
)
from bubblecover.report._study import (
    Series,
    Study,
    distinct_samplers,
    environment_label,
    median_outcome,
    outcomes,
)

_MAX_PANELS = 12
_MAX_DOTS = 1000
_COST_UNITS = {"velocity": "²/s", "acceleration": "²/s³", "jerk": "²/s⁵", "snap": "²/s⁷"}
_MEDIAN_CAPTION = (
    "Medians with 95% intervals, one point per budget, placed at the mean over all trials. A "
    "failure counts as infinite, so a point needs more than half of its trials solved, and is "
    "hollow if its interval has no upper end. The strip below gives the share solved."
)

Draw = Callable[[Axes, Study, Environment, Series], None]


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    x_label: str
    y_label: str
    draw: Draw
    series: Sequence[Series]
    environments: Sequence[Environment]
    strip: Draw | None = None
    """Draws a small panel below the main one."""


def charts(study: Study) -> Iterator[CaptionedFigure]:
    """Every chart that the data allow."""
    for chart in (*_effort_charts(study), *_cost_charts(study), _area_chart(study)):
        if not chart.series:
            continue
        for first in range(0, len(chart.environments), _MAX_PANELS):
            name = f"{chart.name}_{first // _MAX_PANELS + 1}" if first else chart.name
            yield _draw_chart(study, chart, chart.environments[first : first + _MAX_PANELS], name)


def _environments_with(study: Study, wanted: pd.Series) -> list[Environment]:
    indices = set(study.trials.loc[wanted, "environment_index"])
    return [each for each in study.environments if each.index in indices]


def _effort_charts(study: Study) -> Iterator[Chart]:
    yield Chart(
        "queries_vs_iterations",
        "Field queries against iterations",
        "A line joins the means over all trials, solved or not, at each swept budget. Without such "
        "a sweep each trial is a dot, or a cross if it failed.",
        "Iterations",
        "Field queries",
        _draw_queries,
        distinct_samplers(study.series),
        _environments_with(study, study.trials["iterations"] > 0),
    )
    for name, column, x_label in (
        ("queries", "field_queries", "Field queries"),
        ("time", "seconds", "Planning time (s)"),
    ):
        yield Chart(
            f"success_vs_{name}",
            f"Success rate against {name}",
            "The share of all trials that had a trajectory after at most this effort, with its 95% "
            "interval. A planner that runs to its budget is seen only where a budget ends.",
            x_label,
            "Solved (%)",
            partial(_draw_success, column=column),
            study.series,
            _environments_with(study, study.trials[column] > 0),
        )


def _cost_charts(study: Study) -> Iterator[Chart]:
    for name, column, base, meaning in (
        ("length_vs_queries", "length_over_worst", "worst run", "the longest found for"),
        ("length_over_optimum", "length_over_optimum", "optimum", "the known optimum of"),
    ):
        yield Chart(
            name,
            f"Length against queries, relative to the {base}",
            f"Each length is divided by {meaning} its query. {_MEDIAN_CAPTION}",
            "Field queries",
            f"Length / {base}",
            partial(_draw_medians, x="field_queries", y=column),
            study.length_series,
            _environments_with(study, study.trials[column].notna()),
            partial(_draw_solved, x="field_queries"),
        )
    unit = study.results.units["length"]
    unit = unit if unit in ("m", "rad") else "(m or rad)"
    for objective, units in _COST_UNITS.items():
        yield Chart(
            f"{objective}_vs_bubbles",
            f"{objective.capitalize()} cost against bubbles",
            f"The time integral of squared {objective}. {_MEDIAN_CAPTION}",
            "Bubbles",
            f"{objective.capitalize()} cost ({unit}{units})",
            partial(_draw_medians, x="bubbles", y="cost"),
            [each for each in study.series if each.objective == objective],
            _environments_with(study, study.trials["solved"]),
            partial(_draw_solved, x="bubbles"),
        )


def _area_chart(study: Study) -> Chart:
    return Chart(
        "reachable_area",
        "Reachable area against iterations",
        "The share of free space in bubbles that are joined to the start: the median over all "
        "trials, and the 10% and 90% quantiles. A trial that has ended keeps its last value.",
        "Iterations",
        "Reachable free space (%)",
        _draw_area,
        distinct_samplers(each for each in study.series if each.grows_cover),
        [
            each
            for each in study.environments
            if each.options["metrics"].get("reachable_area") and not each.arm
        ],
    )


def _draw_chart(
    study: Study, chart: Chart, environments: Sequence[Environment], name: str
) -> CaptionedFigure:
    legend = legend_entries(chart.series)
    height = 2.7 if chart.strip else 2.2
    figure, places = make_figure(len(environments), height, legend, environments)
    columns = columns_for(len(environments))
    for index, (environment, place) in enumerate(zip(environments, places, strict=True)):
        if chart.strip:
            grid = place.subgridspec(2, 1, height_ratios=(3.2, 1), hspace=0)
            main = figure.add_subplot(grid[0])
            strip = figure.add_subplot(grid[1], sharex=main)
            main.tick_params(labelbottom=False, which="both")
            layers = [(main, chart.draw, chart.y_label), (strip, chart.strip, "Solved (%)")]
        else:
            main = figure.add_subplot(place)
            layers = [(main, chart.draw, chart.y_label)]
        for axes, draw, _ in layers:
            for series in chart.series:
                draw(axes, study, environment, series)
        for axes, _, y_label in layers:
            _format_axes(axes, y_label if index % columns == 0 else "")
        layers[-1][0].set_xlabel(chart.x_label)
        letter = f"({string.ascii_lowercase[index]}) " if len(environments) > 1 else ""
        main.set_title(
            wrap_and_escape(letter + environment_label(environment), 100 // max(columns, 2))
        )
    return CaptionedFigure(name, chart.title, chart.caption, figure)


def _format_axes(axes: Axes, y_label: str) -> None:
    axes.set_ylabel(y_label)
    axes.grid()
    if not axes.has_data():
        axes.text(0.5, 0.5, "Too few trials solved", ha="center", transform=axes.transAxes)
        axes.set_yticks([])
    for axis, set_limits in ((axes.xaxis, axes.set_xlim), (axes.yaxis, axes.set_ylim)):
        if axis.get_scale() != "log":
            continue
        low, high = axis.get_view_interval()
        if high < 4 * low:
            # A single value, or a few close ones, would get no tick.
            low, high = set_limits(np.sqrt(low * high) / 2, np.sqrt(low * high) * 2)
        if high < 30 * low:
            # Powers of ten alone would leave the axis with one label or none.
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
            if low > 1e-3 and high < 1e5:
                axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
            else:
                axis.set_major_formatter(ticker.LogFormatterSciNotation(minor_thresholds=(9, 9)))
        else:
            axis.set_major_locator(ticker.LogLocator(numticks=8))
        axis.set_minor_formatter(ticker.NullFormatter())


def _draw_queries(axes: Axes, study: Study, environment: Environment, series: Series) -> None:
    by_budget = [trials for _, trials in study.trials_by_budget(environment, series)]
    if len(by_budget) == 1:
        trials = by_budget[0][by_budget[0]["iterations"] > 0]
        trials = trials.iloc[:: len(trials) // _MAX_DOTS + 1]
        for solved, part in trials.groupby("solved"):
            axes.loglog(
                part["iterations"],
                part["field_queries"],
                series.style.marker if solved else "x",
                color=series.style.color,
                markersize=2.2 if solved else 4,
                markeredgewidth=0 if solved else 0.8,
                alpha=0.5,
                rasterized=True,
            )
        return
    means = [(each["iterations"].mean(), each["field_queries"].mean()) for each in by_budget]
    if points := [mean for mean in means if mean[0] > 0]:
        axes.loglog(*np.transpose(points), **series.style.marked_line())


def _effort_to_first_success(trials: pd.DataFrame, column: str) -> pd.Series:
    """By query and repeat, the least effort that gave a trajectory; infinite if none did."""
    efforts = trials.assign(effort=outcomes(trials, column))
    return efforts.groupby(["query", "repeat"])["effort"].min()


def _draw_success(
    axes: Axes, study: Study, environment: Environment, series: Series, column: str
) -> None:
    by_budget = study.trials_by_budget(environment, series)
    spent = [value for _, trials in by_budget for value in trials[column] if value > 0]
    if not spent:
        return
    efforts = _effort_to_first_success(pd.concat([trials for _, trials in by_budget]), column)
    at_budgets = column == "field_queries" and series.limit == "max_queries"
    at_budgets &= series.runs_to_budget
    if at_budgets:
        # Path simplification can make queries beyond the budget.
        xs = np.array([max(budget, trials[column].max()) for budget, trials in by_budget])
    else:
        xs = np.geomspace(min(spent) * 0.98, max(spent), 200)
    queries = efforts.index.get_level_values("query").to_numpy()
    rates = 100 * np.array([statistics.proportion(efforts.to_numpy() <= x, queries) for x in xs])
    # Each series' markers are offset, so that they do not hide each other.
    marks = None if at_budgets else [*range(20 + 7 * study.series.index(series) % 40, 199, 40), 199]
    axes.semilogx(xs, rates[:, 0], markevery=marks, **series.style.marked_line())
    axes.fill_between(
        xs, rates[:, 1], rates[:, 2], color=series.style.color, alpha=0.1, linewidth=0
    )
    axes.set_ylim(-3, 103)


def _draw_medians(
    axes: Axes, study: Study, environment: Environment, series: Series, x: str, y: str
) -> None:
    points = []
    for _, trials in study.trials_by_budget(environment, series):
        estimate = median_outcome(trials, y)
        if 0 < estimate.value < np.inf:
            points.append((trials[x].mean(), *estimate))
    if not points:
        return
    xs, values, lows, highs = np.transpose(points)
    axes.semilogx(xs, values, **series.style.marked_line())
    if y == "cost":
        axes.set_yscale("log")
    color = series.style.color
    bounded = np.isfinite(highs)
    axes.vlines(xs, lows, np.where(bounded, highs, values), color=color, linewidth=0.7)
    hollow: dict[str, Any] = {"color": color, "markerfacecolor": "white", "markeredgewidth": 0.8}
    axes.plot(xs[np.isposinf(highs)], values[np.isposinf(highs)], series.style.marker, **hollow)


def _draw_solved(
    axes: Axes, study: Study, environment: Environment, series: Series, x: str
) -> None:
    points = []
    for _, trials in study.trials_by_budget(environment, series):
        if (mean := trials[x].mean()) > 0:
            points.append((mean, 100 * trials["solved"].mean()))
    if points:
        line = series.style.marked_line()
        axes.semilogx(*np.transpose(points), linewidth=0.8, markersize=2.5, **line)
    axes.set_ylim(-12, 112)
    axes.set_yticks([0, 50, 100])


def _area_curves(study: Study, environment: Environment, series: Series) -> pd.DataFrame:
    """Reachable shares at the largest budget: a row per iteration and a column per trial."""
    by_budget = study.trials_by_budget(environment, series)
    rows = by_budget[-1][1].index if by_budget else []
    curves = {row: study.results.reachable_share(row) for row in rows}
    nothing = pd.Series([0.0])
    return pd.DataFrame({row: nothing if c is None else c for row, c in curves.items()}).ffill()


def _draw_area(axes: Axes, study: Study, environment: Environment, series: Series) -> None:
    curves = _area_curves(study, environment, series)
    if curves.empty:
        return
    low, middle, high = 100 * np.quantile(curves, [0.1, 0.5, 0.9], axis=1)
    axes.plot(curves.index, middle, markevery=0.15, **series.style.marked_line())
    axes.fill_between(curves.index, low, high, color=series.style.color, alpha=0.1, linewidth=0)
    for quantile in (low, high):
        axes.plot(curves.index, quantile, color=series.style.color, linewidth=0.5, linestyle=":")
    axes.set_ylim(-3, 103)
