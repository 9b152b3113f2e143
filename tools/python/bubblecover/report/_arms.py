"""Pictures of an arm in its map: each planner's motion as a sequence of overlaid poses."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from bubblecover import Arm
from bubblecover._geometry import Floats
from bubblecover.report._examples import Example
from bubblecover.report._layout import (
    PAGE_INCHES,
    CaptionedFigure,
    columns_for,
    make_figure,
    wrap_and_escape,
)
from bubblecover.report._maps import PlanarView, draw_discs, fit_axes, map_file_stem
from bubblecover.report._study import environment_label

_MAX_PANELS = 9
_POSES = 16
_ENDS = (("Start", "#999999"), ("Goal", "#000000"))


def arm_figure(example: Example, arm: Arm) -> CaptionedFigure:
    environment = example.environment
    view = PlanarView(example.sketch)
    reach = 1.15 * (arm.link_lengths.sum() + arm.radius)
    view.low = np.maximum(view.low, arm.base - reach)
    view.high = np.minimum(view.high, arm.base + reach)
    attempts = example.attempts[:_MAX_PANELS]
    legend: list[tuple[Artist, str]] = [
        (Line2D([], [], color=color, linewidth=3), name) for name, color in _ENDS
    ]
    columns = columns_for(len(attempts))
    height = PAGE_INCHES / max(columns, 2) + 0.2
    figure, places = make_figure(len(attempts), height, legend, [environment])
    for place, attempt in zip(places, attempts, strict=True):
        axes = figure.add_subplot(place)
        view.draw_map(axes)
        if attempt.curve is not None:
            color = attempt.series.style.color
            for joints in arm.joints(_resample(attempt.curve, _POSES)):
                axes.plot(*joints.T, ".-", color=color, alpha=0.4, linewidth=0.7, markersize=2)
            axes.plot(*arm.joints(_resample(attempt.curve, 400))[:, -1].T, color=color)
        for pose, (_, color) in zip(example.ends, _ENDS, strict=True):
            _draw_arm(axes, arm, pose, color)
        title = f"{attempt.label}, {attempt.field_queries:,} queries"
        axes.set_title(wrap_and_escape(title, 100 // max(columns, 2)))
        fit_axes(axes, view)
    caption = (
        f"Query {example.query}. Each planner is shown at the smallest budget that solved it, or "
        "else at its largest. Pale "
        "lines are poses at equal distances in joint space, and the curve is the path of the tip."
    )
    return CaptionedFigure(
        map_file_stem(environment), environment_label(environment), caption, figure
    )


def _resample(corners: Floats, count: int) -> Floats:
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
