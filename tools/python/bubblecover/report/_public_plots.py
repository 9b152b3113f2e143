"""Each chart of the report, on users' own axes.

A function draws on `ax`, or else on pyplot's current axes, and returns them. It pools the maps
that `where` leaves.
"""

from __future__ import annotations

from collections.abc import Iterable

from matplotlib.axes import Axes

from bubblecover.report._axes import format_axes
from bubblecover.report._charts import Chart, area_chart, cost_charts, effort_charts
from bubblecover.report._distributions import by_map_legend, draw_boxes, draw_by_map
from bubblecover.report._examples import choose_example
from bubblecover.report._heatmaps import draw_heatmap
from bubblecover.report._keys import SelectionError, unknown
from bubblecover.report._layout import Legend, add_legend, wrap_and_escape
from bubblecover.report._measures import MEASURES, RATES, SAFE_RATE, SHARED
from bubblecover.report._pictures import draw_example
from bubblecover.report._selection import Where
from bubblecover.report._settings import Group
from bubblecover.report._study import AnyResults, Study, length_unit
from bubblecover.report._sweep_charts import draw_sweep, sweep_legend
from bubblecover.report._sweeps import check_keys, make_grids, make_sweep
from bubblecover.report._tables import maps


def plot_sweep(
    results: AnyResults,
    key: str,
    measure: str = SAFE_RATE,
    *,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """A measure against a swept key. A planner that does not sweep it is a horizontal line."""
    study = _study_with(results, where, measure)
    check_keys(study, [key])
    axes, sweep = _axes(ax), make_sweep(study, key, max_columns=0)
    draw_sweep(axes, sweep, sweep.columns[""], measure)
    format_axes(axes)
    axes.set_ylabel(MEASURES[measure].heading(length_unit(study.environments)))
    return _with_legend(axes, sweep_legend(sweep))


def plot_heatmap(
    results: AnyResults,
    x: str,
    y: str,
    measure: str = SAFE_RATE,
    *,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """A measure against two swept keys, for the one planner that sweeps both."""
    study = _study_with(results, where, measure)
    check_keys(study, [x, y])
    if len(grids := make_grids(study, x, y)) != 1:
        advice = '; choose one with where={"planner": ...}' if grids else ""
        raise SelectionError(f"{len(grids)} planners sweep both {x} and {y}{advice}")
    axes = _axes(ax)
    draw_heatmap(axes, grids[0], measure, length_unit(study.environments))
    return axes


def plot_boxes(
    results: AnyResults,
    measure: str = "field_queries",
    *,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """A box for each planner at its largest budget, with whiskers at 5% and 95%."""
    study, axes = _study_with(results, where, measure, rates=()), _axes(ax)
    draw_boxes(axes, study, measure)
    return axes


def plot_hardest_maps(
    results: AnyResults,
    measure: str = SAFE_RATE,
    *,
    count: int = 10,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """Each planner on the `count` hardest maps."""
    study, axes = _study_with(results, where, measure), _axes(ax)
    hardest = [study.maps[index] for index in maps(study)["_index"][:count]]
    draw_by_map(axes, study, hardest, measure)
    return _with_legend(axes, by_map_legend(study, hardest))


def plot_success(
    results: AnyResults,
    effort: str = "field_queries",
    *,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """The cumulative curve of safe success against "field_queries" or "seconds"."""
    names = {"field_queries": "success_vs_queries", "seconds": "success_vs_time"}
    if effort not in names:
        raise unknown("effort", effort, names)
    study = Study(results, where)
    return _plot(study, effort_charts(study, _all_maps(study)), names[effort], ax)


def plot_iterations(
    results: AnyResults, *, ax: Axes | None = None, where: Where | None = None
) -> Axes:
    """Field queries against iterations."""
    study = Study(results, where)
    return _plot(study, effort_charts(study, _all_maps(study)), "queries_vs_iterations", ax)


def plot_length(
    results: AnyResults, over: str = "worst", *, ax: Axes | None = None, where: Where | None = None
) -> Axes:
    """Length against field queries, relative to the "worst" run or to the "optimum"."""
    names = {"worst": "length_vs_queries", "optimum": "length_over_optimum"}
    if over not in names:
        raise unknown("length to divide by", over, names)
    study = Study(results, where)
    return _plot(study, cost_charts(study, _all_maps(study)), names[over], ax)


def plot_cost(
    results: AnyResults,
    objective: str = "snap",
    *,
    ax: Axes | None = None,
    where: Where | None = None,
) -> Axes:
    """Cost against bubbles, for the planners with this objective."""
    study = Study(results, where)
    return _plot(study, cost_charts(study, _all_maps(study)), f"{objective}_vs_bubbles", ax)


def plot_reachable_area(
    results: AnyResults, *, ax: Axes | None = None, where: Where | None = None
) -> Axes:
    """The share of free space that is joined to the start, against iterations."""
    study = Study(results, where)
    return _plot(study, [area_chart(study, _all_maps(study))], "reachable_area", ax)


def plot_map(results: AnyResults, *, ax: Axes | None = None, where: Where | None = None) -> Axes:
    """One environment with its example trajectories, and if one planner is left, its cover."""
    study = Study(results, where)
    if len(study.environments) > 1:
        raise SelectionError(f"there are {len(study.environments)} environments; choose with where")
    if not (example := choose_example(study, study.environments[0])):
        raise SelectionError("no trajectory was saved; raise metrics.examples")
    axes = _axes(ax)
    return _with_legend(axes, draw_example(axes, example))


def _study_with(
    results: AnyResults, where: Where | None, measure: str, rates: Iterable[str] = RATES
) -> Study:
    study = Study(results, where)
    known = [*rates, *(name for name in study.measures if name not in SHARED)]
    if measure not in known:
        raise unknown("measure", measure, known)
    return study


def _all_maps(study: Study) -> list[Group]:
    if len(study.settings) > 1:
        keys = " and ".join(study.setting_keys)
        raise SelectionError(f"this chart shows one setting; choose {keys} with where")
    return [study.settings[0]]


def _plot(study: Study, charts: Iterable[Chart], name: str, ax: Axes | None) -> Axes:
    drawable = {each.name: each for each in charts if each.series and each.groups}
    if name not in drawable:
        raise SelectionError(f"the results have no data for the chart {name}")
    axes, chart = _axes(ax), drawable[name]
    for series in chart.series:
        chart.draw(axes, study, chart.groups[0], series)
    format_axes(axes)
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    return _with_legend(axes, chart.legend(study, chart.groups))


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.gca()


def _with_legend(axes: Axes, legend: Legend) -> Axes:
    add_legend(
        axes, [(handle, wrap_and_escape(text, 60)) for handle, text in legend], fontsize="small"
    )
    return axes
