"""Draws an example, whichever kind of robot it has."""

from __future__ import annotations

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bubblecover.report._arms import arm_figure, arm_legend, draw_motions
from bubblecover.report._examples import Example
from bubblecover.report._keys import slug
from bubblecover.report._layout import CaptionedFigure, Legend
from bubblecover.report._maps import draw_attempts, map_figure, map_legend, view_of
from bubblecover.report._robot_figures import RobotView, robot_figure, robot_legend
from bubblecover.report._robot_scene import RobotScene


def example_figure(example: Example) -> CaptionedFigure:
    environment = example.environment
    name = f"map_{environment.index}_{slug(environment.name)}".rstrip("_")
    caption = (
        f"Query {example.query}. Each planner is shown at the smallest budget that solved it "
        f"safely, or else at its largest. {explanation(example)}"
    )
    return CaptionedFigure(name, example.label, caption, partial(_figure, example))


def _figure(example: Example) -> Figure:
    if example.robot:
        return robot_figure(example, example.robot)
    arm = example.environment.arm
    return arm_figure(example, arm) if arm else map_figure(example)


def draw_example(axes: Axes, example: Example) -> Legend:
    """All attempts in one panel. A single one is drawn with its cover."""
    attempts = example.attempts
    if robot := example.robot:
        RobotView(RobotScene(example, robot)).draw_motions(axes, attempts)
        return [*map_legend(example)[: len(attempts)], *robot_legend(robot)]
    if arm := example.environment.arm:
        draw_motions(axes, example, arm, attempts)
        return [*map_legend(example)[: len(attempts)], *arm_legend()]
    covering = attempts[0] if len(attempts) == 1 else None
    draw_attempts(axes, view_of(example), example, attempts, covering)
    return map_legend(example)


def explanation(example: Example) -> str:
    if example.robot:
        return (
            "The pale poses are at equal distances in joint space, and the curve is the path of "
            "the tip. The map is translucent, and drawn only near the robot."
        )
    if example.environment.arm:
        return (
            "Pale lines are poses at equal distances in joint space, and the curve is the path of "
            "the tip."
        )
    text = "Pale discs are the cover, and outlined ones the bubble path."
    if example.is_spatial:
        text += " The ceiling and near walls are cut away, and a curve is faint where hidden."
    return text
