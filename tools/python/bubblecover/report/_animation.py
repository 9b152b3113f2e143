"""The data that animation.js plays for an exploring robot, projected onto the image plane."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bubblecover import Trajectory
from bubblecover._geometry import Floats
from bubblecover.report._examples import Example
from bubblecover.report._maps import View, view_of

_PIXELS = 1400
_MAX_ANIMATIONS_PER_MAP = 5

Animation = dict[str, Any]


def animations(examples: Sequence[Example]) -> Iterator[Animation]:
    """One animation for each exploring planner of each example, if its steps were saved."""
    for example in examples:
        rows = [
            (attempt, steps)
            for attempt in example.attempts
            if attempt.cover and (steps := attempt.steps)
        ][:_MAX_ANIMATIONS_PER_MAP]
        if not rows:
            continue
        view = view_of(example)
        background = _background_image(view)
        for attempt, steps in rows:
            assert attempt.cover
            trajectory = attempt.trajectory
            yield {
                "title": f"{example.label}, query {example.query}: " + attempt.series.label,
                "status": attempt.status.replace("_", " "),
                **background,
                "is_spatial": example.is_spatial,
                "radius": example.environment.options["robot_radius"],
                "goal": _projected_points(view, example.ends)[1],
                "bubbles": _projected_discs(view, attempt.cover.centers, attempt.cover.radii),
                "steps": [
                    {
                        "position": _projected_points(view, step.position[None])[0],
                        "returns": _projected_points(view, step.returns),
                        "bubbles": [step.bubbles.start, step.bubbles.stop],
                        "frontiers": _projected_discs(
                            view, step.frontiers[:, :-1], step.frontiers[:, -1]
                        ),
                        "leg": _projected_points(
                            view, _leg_polyline(trajectory, step.segments, step.position)
                        ),
                        "route": _projected_points(view, step.route),
                    }
                    for step in steps
                ],
            }


def _leg_polyline(trajectory: Trajectory | None, segments: slice, position: Floats) -> Floats:
    if trajectory is None or segments.start == segments.stop:
        return position[None]
    leg = Trajectory(trajectory.durations[segments], trajectory.control_points[segments])
    return leg.polyline(1 if leg.control_points.shape[1] == 2 else 8)


def _projected_points(view: View, points: Floats) -> list[list[float]]:
    return list(view.project(points).round(4).tolist())


def _projected_discs(view: View, centers: Floats, radii: Floats) -> list[list[float]]:
    return list(np.column_stack([view.project(centers), radii]).round(4).tolist())


def _background_image(view: View) -> Animation:
    margin = 0.01 * (view.high - view.low).max()
    low, high = view.low - margin, view.high + margin
    width, height = 7 * (high - low) / (high - low).max()
    figure = Figure(figsize=(width, height), dpi=_PIXELS / 7)
    axes = figure.add_axes((0, 0, 1, 1))
    view.draw_map(axes)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="auto")
    axes.set_axis_off()
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=figure.dpi)
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return {"map": source, "low": low.tolist(), "high": high.tolist()}
