"""Draws a replayed trial. The C++ program runs this module with: DATA FORMAT RESULTS.

DATA is the trial as JSON, and is overwritten with the picture.
"""

from __future__ import annotations

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from bubblecover import Cover, Results, Trajectory, load
from bubblecover.report._examples import Attempt, Example
from bubblecover.report._keys import entry_label
from bubblecover.report._layout import add_legend, wrap_and_escape
from bubblecover.report._pictures import draw_example
from bubblecover.report._series import make_series
from bubblecover.report._settings import make_maps
from bubblecover.report._study import length_unit
from bubblecover.report._style import RC


def trial_figure(results: Results, trial: dict[str, Any]) -> Figure:
    environment = results.environments[trial["environment_index"]]
    planner = results.planners[trial["planner_index"]]
    series = replace(make_series([planner])[0], label=entry_label(planner))
    trajectory, cover = _trajectory(trial.get("segments")), _cover(trial.get("bubble_cover"))
    attempt = Attempt(
        series, trial["field_queries"], trial["status"], trial["safe"] == 1, trajectory, cover
    )
    name = next(m.label for m in make_maps(results.environments) if environment in m.environments)
    sketch, robot = results.map(environment), results.robot(environment)
    example = Example(name, environment, sketch, trial["query"], [attempt], robot)

    figure = Figure(figsize=(7, 6), layout="constrained")
    axes = figure.add_subplot()
    legend = [(handle, wrap_and_escape(text, 70)) for handle, text in draw_example(axes, example)]
    add_legend(axes, legend, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)
    size = robot.name if robot else f"radius {trial['robot_radius']:g} m"
    lines = [
        f"{name}, {size}, query {trial['query']}, repeat {trial['repeat']}",
        _outcome(trial, length_unit([environment])),
    ]
    axes.set_title("\n".join(wrap_and_escape(line, 100) for line in lines))
    return figure


def _outcome(trial: dict[str, Any], unit: str) -> str:
    facts = [trial["status"].replace("_", " "), f"{trial['field_queries']:,} field queries"]
    if trial["length"] is not None:
        facts.append(f"length {trial['length']:.3f} {unit}")
    if trial["min_clearance"] is not None:
        facts.append(f"least clearance {1000 * trial['min_clearance']:.3g} mm")
    return ", ".join(facts)


def _trajectory(segments: list[dict[str, Any]] | None) -> Trajectory | None:
    if not segments:
        return None
    return Trajectory(
        *(np.array([each[key] for each in segments]) for key in ("duration", "control_points"))
    )


def _cover(cover: dict[str, Any] | None) -> Cover | None:
    if not cover or not cover["radii"]:
        return None
    path = np.array(cover["path"], dtype=np.int64)
    return Cover(np.array(cover["centers"]), np.array(cover["radii"]), path)


if __name__ == "__main__":
    data = Path(sys.argv[1])
    with load(sys.argv[3]) as loaded, matplotlib.style.context(["default", RC]):
        drawn = trial_figure(loaded, json.loads(data.read_bytes()))
        drawn.savefig(data, format=sys.argv[2], bbox_inches="tight")
