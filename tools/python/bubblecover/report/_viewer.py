"""The plotly traces of the interactive 3D view."""

from __future__ import annotations

import html
from typing import Any

import numpy as np

from bubblecover._geometry import Floats
from bubblecover.report._cutaway import is_in_view
from bubblecover.report._examples import Example
from bubblecover.report._meshes import solids, spheres

_MAX_POINTS = 30_000
_MAX_TRIANGLES = 60_000

Trace = dict[str, Any]


def traces(example: Example, thinning: int = 1) -> list[Trace]:
    """`thinning` divides the limits on the map's points and triangles."""
    sketch = example.sketch
    found = []
    if len(corners := np.concatenate([sketch.facets, solids(sketch)])) > 0:
        corners = corners[:: len(corners) * thinning // _MAX_TRIANGLES + 1]
        found.append(_mesh(corners, "Map", "#9a9a9a", 0.25))
    if len(points := sketch.points[is_in_view(sketch, sketch.points)]) > 0:
        points = points[:: len(points) * thinning // _MAX_POINTS + 1]
        shades = {"color": points[:, 2].round(3).tolist(), "colorscale": [[0, "#ccc"], [1, "#333"]]}
        found.append(_scatter(points, "Map", mode="markers", marker={"size": 1.5, **shades}))

    shown = False
    for attempt in example.attempts:
        color = attempt.series.style.color
        if attempt.curve is not None:
            line = {"color": color, "width": 6}
            found.append(_scatter(attempt.curve, attempt.label, mode="lines", line=line))
        if attempt.cover and len(path := attempt.cover.path) > 0:
            balls = spheres(attempt.cover.centers[path], attempt.cover.radii[path])
            mesh = _mesh(balls, f"{attempt.label}: bubble path", color, 0.15)
            found.append({**mesh, "visible": "legendonly" if shown else True})
            shown = True
    ends = {"mode": "markers+text", "text": ["Start", "Goal"], "showlegend": False}
    return [*found, _scatter(example.ends, "", marker={"size": 4, "color": "black"}, **ends)]


def _trace(kind: str, points: Floats, name: str) -> Trace:
    # Plotly interprets HTML tags in a name, so it is escaped.
    x, y, z = points.round(4).T.tolist()
    return {"type": kind, "x": x, "y": y, "z": z, "name": html.escape(name, quote=False)}


def _scatter(points: Floats, name: str, **options: Any) -> Trace:
    return {**_trace("scatter3d", points, name), "hoverinfo": "x+y+z", **options}


def _mesh(corners: Floats, name: str, color: str, opacity: float) -> Trace:
    vertices, index = np.unique(corners.reshape(-1, 3).round(4), axis=0, return_inverse=True)
    i, j, k = index.reshape(-1, 3).T.tolist()
    style = {"color": color, "opacity": opacity, "flatshading": True, "hoverinfo": "skip"}
    return {**_trace("mesh3d", vertices, name), "i": i, "j": j, "k": k, "showlegend": True, **style}
