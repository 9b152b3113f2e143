"""The figures against effort: one line per series, and one panel per environment or setting."""

from __future__ import annotations

import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bubblecover import Environment
from bubblecover.report import _curves as curves
from bubblecover.report._axes import format_axes
from bubblecover.report._layout import (
    CaptionedFigure,
    Legend,
    columns_for,
    descriptions,
    legend_entries,
    make_figure,
    panel_title,
    solved_entry,
)
from bubblecover.report._series import Series, distinct_samplers
from bubblecover.report._settings import Group
from bubblecover.report._study import Study, length_unit

_MAX_PANELS = 12
_COST_UNITS = {"velocity": "²/s", "acceleration": "²/s³", "jerk": "²/s⁵", "snap": "²/s⁷"}
_MEDIAN_CAPTION = (
    "Medians with 95% intervals, one point per budget, placed at the mean over all trials. A trial "
    "that is not safe counts as infinite, so a point needs more than half of its trials safe, and "
    "is hollow if its interval has no upper end. The strip below gives the share that is safe."
)

Draw = Callable[[Axes, Study, Group, Series], None]


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    x_label: str
    y_label: str
    draw: Draw
    series: Sequence[Series]
    groups: Sequence[Group]
    strip: Draw | None = None
    """Draws a small panel below the main one."""
    shows_rate: bool = False

    def legend(self, study: Study, groups: Sequence[Group]) -> Legend:
        environments = [each for group in groups for each in group.environments]
        samples = {each: study.sample(environments, each.planners) for each in self.series}
        present = [each for each in self.series if len(samples[each]) > 0]
        differs = self.shows_rate and any(each.has_unsafe for each in samples.values())
        return [*legend_entries(present), *([solved_entry()] if differs else [])]


def charts(study: Study) -> Iterator[CaptionedFigure]:
    """Every chart that the data allow."""
    groups = [study.alone(each) for each in study.environments]
    if study.has_many_maps:
        groups = [study.together(each.environments, each.label) for each in study.settings]
    for chart in (
        *effort_charts(study, groups),
        *cost_charts(study, groups),
        area_chart(study, groups),
    ):
        for first in range(0, len(chart.groups) if chart.series else 0, _MAX_PANELS):
            name = f"{chart.name}_{first // _MAX_PANELS + 1}" if first else chart.name
            draw = partial(_draw_chart, study, chart, chart.groups[first : first + _MAX_PANELS])
            yield CaptionedFigure(name, chart.title, chart.caption, draw)


def effort_charts(study: Study, groups: Sequence[Group]) -> Iterator[Chart]:
    band = ", with its 95% interval" if len(study.series) <= curves.MAX_SERIES_WITH_BANDS else ""
    for name, column, x_label in (
        ("queries", "field_queries", "Field queries"),
        ("time", "seconds", "Planning time (s)"),
    ):
        yield Chart(
            f"success_vs_{name}",
            f"Safe success against {name}",
            "The share of all trials that had a safe trajectory after at most this effort"
            f"{band}. A planner that runs to its budget is seen only where a budget ends.",
            x_label,
            "Safe success (%)",
            partial(curves.draw_success, column=column),
            study.series,
            _groups_with(study, groups, study.trials[column] > 0),
            shows_rate=True,
        )
    yield Chart(
        "queries_vs_iterations",
        "Field queries against iterations",
        "A line joins the means over all trials, safe or not, at each swept budget. Without such "
        "a sweep each trial is a dot, or a cross if it is not safe.",
        "Iterations",
        "Field queries",
        curves.draw_queries,
        distinct_samplers(study.series),
        _groups_with(study, groups, study.trials["iterations"] > 0),
    )


def cost_charts(study: Study, groups: Sequence[Group]) -> Iterator[Chart]:
    for name, column, base, meaning in (
        ("length_vs_queries", "length_over_worst", "worst run", "the longest safe one found for"),
        ("length_over_optimum", "length_over_optimum", "optimum", "the known optimum of"),
    ):
        yield Chart(
            name,
            f"Length against queries, relative to the {base}",
            f"Each length is divided by {meaning} its query. {_MEDIAN_CAPTION}",
            "Field queries",
            f"Length / {base}",
            partial(curves.draw_medians, x="field_queries", y=column),
            study.length_series,
            _groups_with(study, groups, study.trials[column].notna()),
            partial(curves.draw_safe_share, x="field_queries"),
            shows_rate=True,
        )
    unit = length_unit(study.environments)
    unit = f"({unit})" if " " in unit else unit
    for objective, units in _COST_UNITS.items():
        yield Chart(
            f"{objective}_vs_bubbles",
            f"{objective.capitalize()} cost against bubbles",
            f"The time integral of squared {objective}. {_MEDIAN_CAPTION}",
            "Bubbles",
            f"{objective.capitalize()} cost ({unit}{units})",
            partial(curves.draw_medians, x="bubbles", y="cost"),
            [each for each in study.series if each.objective == objective],
            _groups_with(study, groups, study.trials["solved"]),
            partial(curves.draw_safe_share, x="bubbles"),
            shows_rate=True,
        )


def area_chart(study: Study, groups: Sequence[Group]) -> Chart:
    def records_area(environment: Environment) -> bool:
        is_asked = bool(environment.options["metrics"].get("reachable_area"))
        return is_asked and not environment.joint_names

    series = distinct_samplers(each for each in study.series if each.grows_cover)
    recorded = [each for each in groups if all(map(records_area, each.environments))]
    # Read now, since the processes that draw must not share the open file.
    quantiles = {
        (g, each): curves.area_quantiles(study, g, each) for g in recorded for each in series
    }
    return Chart(
        "reachable_area",
        "Reachable area against iterations",
        "The share of free space in bubbles that are joined to the start: the median over all "
        "trials, and the 10% and 90% quantiles. A trial that has ended keeps its last value.",
        "Iterations",
        "Reachable free space (%)",
        lambda axes, _, group, each: curves.draw_area(axes, quantiles[group, each], each),
        series,
        recorded,
    )


def _groups_with(study: Study, groups: Sequence[Group], wanted: pd.Series) -> list[Group]:
    indices = set(study.trials["environment_index"][wanted].unique())
    return [group for group in groups if any(each.index in indices for each in group.environments)]


def _draw_chart(study: Study, chart: Chart, groups: Sequence[Group]) -> Figure:
    notes = descriptions(each for group in groups for each in group.environments)
    if study.has_many_maps:
        notes.append(study.interval_note(each for group in groups for each in group.environments))
    height = 2.8 if chart.strip else 2.3
    figure, places = make_figure(len(groups), height, chart.legend(study, groups), notes)
    columns = columns_for(len(groups))
    for index, (group, place) in enumerate(zip(groups, places, strict=True)):
        if chart.strip:
            grid = place.subgridspec(2, 1, height_ratios=(3.2, 1), hspace=0)
            main = figure.add_subplot(grid[0])
            strip = figure.add_subplot(grid[1], sharex=main)
            main.tick_params(labelbottom=False, which="both")
            layers = [(main, chart.draw, chart.y_label), (strip, chart.strip, "Safe (%)")]
        else:
            main = figure.add_subplot(place)
            layers = [(main, chart.draw, chart.y_label)]
        for axes, draw, _ in layers:
            for series in chart.series:
                draw(axes, study, group, series)
        for axes, _, y_label in layers:
            format_axes(axes)
            axes.set_ylabel(y_label if index % columns == 0 else "")
        layers[-1][0].set_xlabel(chart.x_label)
        letter = f"({string.ascii_lowercase[index]}) " if len(groups) > 1 else ""
        panel_title(main, letter + group.label, columns)
    return figure
