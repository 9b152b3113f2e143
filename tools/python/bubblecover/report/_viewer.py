"""The interactive 3D view: its controls, and the plotly traces of each scene."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from bubblecover._geometry import Floats
from bubblecover.report import _html as html
from bubblecover.report._cutaway import is_in_view
from bubblecover.report._examples import Attempt, Example
from bubblecover.report._meshes import indexed, simplified, solids, spheres
from bubblecover.report._playback import playback
from bubblecover.report._robot_scene import MAP_COLOR, RobotScene

_MAX_POINTS = 30_000
_MAX_TRIANGLES = 60_000
_MAX_ROBOT_SCENES = 8
# Plotly rebuilds every trace for each frame of a motion, so a robot's map must be light.
_ROBOT_THINNING = 4

Trace = dict[str, Any]


def viewer(examples: Sequence[Example], has_many_maps: bool) -> str:
    """The page's section. It is empty if no map is 3D."""
    # Plotly itself takes 5 MB, and a scan may take 2 MB more.
    balls = [each for each in examples if each.is_spatial and not each.robot]
    robots = [each for each in examples if each.robot]
    robots = robots[:: (len(robots) - 1) // _MAX_ROBOT_SCENES + 1 or 1]
    if not (shown := [*robots, *(balls[:2] if has_many_maps else balls)]):
        return ""
    from plotly.offline import get_plotlyjs

    geometries: list[dict[str, Any]] = []
    scenes = [_scene(each, 5 if has_many_maps else 1, geometries) for each in shown]
    text = "Drag to turn, scroll to zoom, and click the legend to show or hide."
    if robots:
        text += (
            " At speed 1, a robot moves in its trajectory's own time. A curve is its tip's path."
        )
    return (
        f"<p>{text}</p>{html.select('scene', 'Environment', map(_title, shown))}"
        f'{_playback_controls()}<div id="view"></div>'
        + html.json_script("scenes", scenes)
        + html.json_script("playback-geometries", geometries)
        + f"<script>{get_plotlyjs()}</script>"
        + "".join(map(html.script, ("kinematics.js", "playback.js", "viewer.js")))
    )


def _title(example: Example) -> str:
    text = example.environment.options.get("description")
    return example.label + (f": {text}" if text else "")


def _playback_controls() -> str:
    return (
        '<div class="controls" id="playback-controls" hidden>'
        + html.select("playback-planner", "Planner", [])
        + '<button id="playback-play"></button>'
        '<input id="playback-time" type="range" max="1" step="any" aria-label="Time">'
        + html.select("playback-speed", "Speed", ["1", "0.5", "0.25", "0.1", "2", "4"])
        + html.select("playback-kind", "Links", ["Collision shapes", "Planning spheres"])
        + '<span id="playback-caption"></span></div>'
    )


def _scene(example: Example, thinning: int, geometries: list[dict[str, Any]]) -> dict[str, Any]:
    if not example.robot:
        return {"traces": traces(example, thinning)}
    scene = RobotScene(example, example.robot)
    return {"traces": _robot_traces(scene), "robot": playback(scene, geometries)}


def _robot_traces(scene: RobotScene) -> list[Trace]:
    """What stands still: the map, and each planner's path of the tips."""
    found = []
    if len(corners := simplified(scene.triangles, _MAX_TRIANGLES / _ROBOT_THINNING)) > 0:
        found.append(_mesh(corners, "Map", MAP_COLOR, 0.45))
    if len(scene.points) > 0:
        found.append(_cloud(scene.points, _ROBOT_THINNING))
    for attempt in scene.example.attempts:
        if attempt.curve is not None:
            found.append(_curve(scene.tip_trace(attempt.curve), attempt))
    return found


def traces(example: Example, thinning: int = 1) -> list[Trace]:
    """`thinning` divides the limits on the map's points and triangles."""
    sketch = example.sketch
    found = []
    if len(corners := np.concatenate([sketch.facets, solids(sketch)])) > 0:
        corners = corners[:: len(corners) * thinning // _MAX_TRIANGLES + 1]
        found.append(_mesh(corners, "Map", "#9a9a9a", 0.25))
    if len(points := sketch.points[is_in_view(sketch, sketch.points)]) > 0:
        found.append(_cloud(points, thinning))

    shown = False
    for attempt in example.attempts:
        color = attempt.series.style.color
        if attempt.curve is not None:
            found.append(_curve(attempt.curve, attempt))
        if attempt.cover and len(path := attempt.cover.path) > 0:
            balls = spheres(attempt.cover.centers[path], attempt.cover.radii[path])
            mesh = _mesh(balls, f"{attempt.label}: bubble path", color, 0.15)
            found.append({**mesh, "visible": "legendonly" if shown else True})
            shown = True
    ends = {"mode": "markers+text", "text": ["Start", "Goal"], "showlegend": False}
    return [*found, _scatter(example.ends, "", marker={"size": 4, "color": "black"}, **ends)]


def _cloud(points: Floats, thinning: int) -> Trace:
    points = points[:: len(points) * thinning // _MAX_POINTS + 1]
    shades = {"color": points[:, 2].round(3).tolist(), "colorscale": [[0, "#ccc"], [1, "#333"]]}
    return _scatter(points, "Map", mode="markers", marker={"size": 1.5, **shades})


def _curve(points: Floats, attempt: Attempt) -> Trace:
    line = {"color": attempt.series.style.color, "width": 6}
    return _scatter(points, attempt.label, mode="lines", line=line)


def _trace(kind: str, points: Floats, name: str) -> Trace:
    # JSON has no NaN, and plotly takes null for a gap in a line.
    x, y, z = np.where(np.isnan(points), np.array(None), points.round(4)).T.tolist()
    # Plotly interprets HTML tags in a name, so it is escaped.
    return {"type": kind, "x": x, "y": y, "z": z, "name": escape(name, quote=False)}


def _scatter(points: Floats, name: str, **options: Any) -> Trace:
    return {**_trace("scatter3d", points, name), "hoverinfo": "x+y+z", **options}


def _mesh(corners: Floats, name: str, color: str, opacity: float) -> Trace:
    vertices, faces = indexed(corners)
    i, j, k = faces.T.tolist()
    style = {"color": color, "opacity": opacity, "flatshading": True, "hoverinfo": "skip"}
    return {**_trace("mesh3d", vertices, name), "i": i, "j": j, "k": k, "showlegend": True, **style}
