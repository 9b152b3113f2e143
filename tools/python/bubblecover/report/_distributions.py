"""Box plots of the planners, and each planner on the hardest maps."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bubblecover import Planner
from bubblecover._geometry import Floats
from bubblecover.report._axes import format_axes
from bubblecover.report._layout import (
    CaptionedFigure,
    Legend,
    make_figure,
    solved_entry,
    wrap_and_escape,
)
from bubblecover.report._measures import MEASURES, RATES, SAFE_RATE
from bubblecover.report._robot_names import ROBOT_KEY
from bubblecover.report._series import styles_of
from bubblecover.report._settings import Group
from bubblecover.report._study import Study, length_unit

_MAX_SERIES = 8
_HORIZONTAL: dict[str, Any] = (
    {"orientation": "horizontal"} if mpl.__version_info__ >= (3, 10) else {"vert": False}
)


def box_quantiles(ordered: Floats) -> list[float]:
    """The 5%, 25%, 50%, 75% and 95% quantiles of sorted values, some of which may be infinite."""
    ranks = np.array([0.05, 0.25, 0.5, 0.75, 0.95]) * (len(ordered) - 1)
    return list((ordered[np.floor(ranks).astype(int)] + ordered[np.ceil(ranks).astype(int)]) / 2)


def draw_boxes(axes: Axes, study: Study, measure: str) -> None:
    """One for each robot and series at its largest budget. An infinite end lies beyond the axis."""
    boxes = {}
    for robot, series in itertools.product(study.by_robot, study.series):
        values = study.sample(robot.environments, series.planners[-1:]).outcomes(measure)
        if len(known := np.sort(values[~np.isnan(values)])) > 0:
            name = ": ".join(filter(None, [robot.label, series.label]))
            boxes[name, series] = MEASURES[measure].scale * np.array(box_quantiles(known))
    finite = [value for box in boxes.values() for value in box if np.isfinite(value)] or [1]
    if MEASURES[measure].logarithmic and min(finite) > 0:
        axes.set_xscale("log")
    axes.update_datalim([(min(finite), 0), (max(finite), 0)])
    axes.autoscale_view()
    axes.set_xlim(axes.get_xlim())
    for row, ((_, series), box) in enumerate(boxes.items()):
        ends = np.minimum(box, 2 * axes.get_xlim()[1])
        color = series.style.color
        axes.bxp(
            [dict(zip(("whislo", "q1", "med", "q3", "whishi"), ends, strict=True))],
            [row],
            widths=0.6,
            patch_artist=True,
            showfliers=False,
            manage_ticks=False,
            boxprops={"facecolor": to_rgba(color, 0.3), "edgecolor": color},
            medianprops={"color": color},
            **_HORIZONTAL,
        )
    _label_rows(axes, [name for name, _ in boxes])
    axes.set_xlabel(MEASURES[measure].heading(length_unit(study.environments)))


def hardest_figure(study: Study, maps: Sequence[Group]) -> CaptionedFigure:
    caption = (
        "The maps with the lowest safe success over all planners, and then the most field queries. "
        "Each planner is at its largest budget. A median is missing where it is infinite, and a "
        "dotted line leads to the share solved where that is higher."
    )
    return CaptionedFigure("hardest_maps", "The hardest maps", caption, partial(_draw, study, maps))


def draw_by_map(axes: Axes, study: Study, maps: Sequence[Group], measure: str) -> None:
    rivals = _rivals(study)
    for index, (planners, line) in enumerate(rivals.values()):
        rows = np.arange(len(maps)) + 0.5 * (index + 0.5) / len(rivals) - 0.25
        for row, group in zip(rows, maps, strict=True):
            if len(sample := study.sample(group.environments, planners)) == 0:
                continue
            value = MEASURES[measure].scale * sample.estimate(measure).value
            if np.isfinite(value):
                axes.plot(value, row, marker=line.get_marker(), color=line.get_color())
            if measure == SAFE_RATE and sample.has_unsafe:
                solved = 100 * sample["solved"].mean()
                axes.plot([value, solved], [row, row], ":", color=line.get_color(), linewidth=0.8)
    if measure in RATES:
        axes.set_xlim(-3, 103)
    elif MEASURES[measure].logarithmic and 0 < axes.dataLim.x0 < np.inf:
        axes.set_xscale("log")
    axes.set_xlabel(MEASURES[measure].heading(length_unit(study.environments)))
    format_axes(axes)
    _label_rows(axes, [each.label for each in maps])


def by_map_legend(study: Study, maps: Sequence[Group]) -> Legend:
    differs = any(study.sample(m.environments, study.at_largest_budgets).has_unsafe for m in maps)
    entries = [(line, label) for label, (_, line) in _rivals(study).items()]
    return [*entries, *([solved_entry()] if differs else [])]


def _rivals(study: Study) -> dict[str, tuple[list[Planner], Line2D]]:
    """The series, or with too many of them, the planners with their variants pooled."""
    groups: dict[str, list[Planner]] = {}
    for each in study.series:
        name = each.label if len(study.series) <= _MAX_SERIES else each.name
        groups.setdefault(name, []).append(each.planners[-1])
    styles = styles_of(members[0] for members in groups.values())
    return {
        name + (f" ({len(members)} variants)" if len(members) > 1 else ""): (
            members,
            Line2D([], [], linestyle="none", color=style.color, marker=style.marker),
        )
        for (name, members), style in zip(groups.items(), styles, strict=True)
    }


def _draw(study: Study, maps: Sequence[Group]) -> Figure:
    pooled = [key for key in study.setting_keys if key != ROBOT_KEY]
    notes = [f"Pooled over all values of {' and '.join(pooled)}."] if pooled else []
    figure, places = make_figure(
        2, 0.7 + 0.32 * len(maps), by_map_legend(study, maps), notes[: len(study.settings) - 1]
    )
    for measure, place in zip((SAFE_RATE, "field_queries"), places, strict=True):
        axes = figure.add_subplot(place)
        draw_by_map(axes, study, maps, measure)
        axes.tick_params(labelleft=measure == SAFE_RATE)
    return figure


def _label_rows(axes: Axes, labels: list[str]) -> None:
    shortened = [text if len(text) <= 64 else f"{text[:20]}…{text[-43:]}" for text in labels]
    axes.set_yticks(range(len(labels)), [wrap_and_escape(text, 36) for text in shortened])
    axes.set_ylim(len(labels) - 0.5, -0.5)
