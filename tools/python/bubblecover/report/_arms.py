"""Pictures of an arm in its map: each planner's motion as a sequence of overlaid poses."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bubblecover import Arm
from bubblecover._geometry import Floats
from bubblecover.report._examples import Attempt, Example
from bubblecover.report._layout import (
    PAGE_INCHES,
    Legend,
    columns_for,
    descriptions,
    make_figure,
    panel_title,
    title_inches,
)
from bubblecover.report._maps import PlanarView, draw_discs, fit_axes

_MAX_PANELS = 9
_POSES = 16
_ENDS = (("Start", "#999999"), ("Goal", "#000000"))


def arm_figure(example: Example, arm: Arm) -> Figure:
    return motions_figure(
        example, arm_legend(), lambda axes, attempts: draw_motions(axes, example, arm, attempts)
    )


def motions_figure(
    example: Example, legend: Legend, draw: Callable[[Axes, list[Attempt]], None]
) -> Figure:
    """A panel for each attempt."""
    attempts = example.attempts[:_MAX_PANELS]
    columns = columns_for(len(attempts))
    height = PAGE_INCHES / max(columns, 2) + title_inches(
        (each.title for each in attempts), columns
    )
    notes = descriptions([example.environment])
    figure, places = make_figure(len(attempts), height, legend, notes)
    for place, attempt in zip(places, attempts, strict=True):
        axes = figure.add_subplot(place)
        draw(axes, [attempt])
        panel_title(axes, attempt.title, columns)
    return figure


def arm_legend() -> Legend:
    return [(Line2D([], [], color=color, linewidth=3), name) for name, color in _ENDS]


def draw_motions(axes: Axes, example: Example, arm: Arm, attempts: list[Attempt]) -> None:
    view = PlanarView(example.sketch)
    reach = 1.15 * (arm.link_lengths.sum() + arm.radius)
    view.low = np.maximum(view.low, arm.base - reach)
    view.high = np.minimum(view.high, arm.base + reach)
    view.draw_map(axes)
    for attempt in attempts:
        if attempt.curve is not None:
            color = attempt.series.style.color
            for joints in arm.joints(resample(attempt.curve, _POSES)):
                axes.plot(*joints.T, ".-", color=color, alpha=0.4, linewidth=0.7, markersize=2)
            axes.plot(*arm.joints(resample(attempt.curve, 400))[:, -1].T, color=color)
    for pose, (_, color) in zip(example.ends, _ENDS, strict=True):
        _draw_arm(axes, arm, pose, color)
    fit_axes(axes, view)


def resample(corners: Floats, count: int) -> Floats:
    """Points at equal distances along a polyline, including both ends."""
    lengths = np.cumsum([0, *np.linalg.norm(np.diff(corners, axis=0), axis=1)])
    wanted = np.linspace(0, lengths[-1], count)
    return np.column_stack([np.interp(wanted, lengths, axis) for axis in corners.T])


def _draw_arm(axes: Axes, arm: Arm, pose: Floats, color: str) -> None:
    joints = arm.joints(pose)
    along = np.diff(joints, axis=0) / arm.link_lengths[:, None]
    for inner, outer, (x, y) in zip(joints[:-1], joints[1:], arm.radius * along, strict=True):
        side = np.array([-y, x])
        corners = np.array([inner + side, outer + side, outer - side, inner - side])
        axes.fill(*corners.T, color=color, linewidth=0.3, zorder=3)
    draw_discs(axes, joints, np.full(len(joints), arm.radius), color)
    axes.plot(*joints.T, ".", color="white", markersize=1.5, zorder=4)
