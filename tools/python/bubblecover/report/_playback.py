"""The data from which playback.js moves a URDF robot in the 3D view."""

from __future__ import annotations

from typing import Any

import numpy as np

from bubblecover import Link
from bubblecover._geometry import Floats
from bubblecover.report._examples import Attempt
from bubblecover.report._meshes import indexed
from bubblecover.report._robot_figures import ELEVATION, best_azimuth
from bubblecover.report._robot_scene import HELD_COLOR, Body, RobotScene

Data = dict[str, Any]

# The camera's distance, in plotly's units, in which the longest side of the scene is 1.
_EYE_DISTANCE = 1.8


def playback(scene: RobotScene, geometries: list[Data]) -> Data:
    """Links refer to their geometry by its place in `geometries`, which all scenes share."""
    robot, azimuth = scene.robot, best_azimuth(scene)
    eye = np.array([np.sin(azimuth), -np.cos(azimuth), np.tan(ELEVATION)]) * np.cos(ELEVATION)
    links = []
    for link, body in zip(robot.links, scene.bodies, strict=True):
        if (geometry := _geometry(link, body)) not in geometries:
            geometries.append(geometry)
        links.append(_kinematics(link) | {"geometry": geometries.index(geometry)})
    return {
        "base": _rounded(robot.base[:3]),
        "links": links,
        "held_color": HELD_COLOR,
        "has_shapes": any(each.kind != "sphere" for link in robot.links for each in link.shapes),
        "ends": _rounded(scene.example.ends),
        "motions": [_motion(each) for each in scene.example.attempts],
        "low": _rounded(scene.low),
        "high": _rounded(scene.high),
        "eye": _rounded(_EYE_DISTANCE * eye),
    }


def _kinematics(link: Link) -> Data:
    return {
        "parent": link.parent,
        "origin": _rounded(link.origin[:3]),
        "slides": link.motion == "prismatic",
        "axis": _rounded(link.axis),
        "joint": link.joint,
        "multiplier": link.multiplier,
        "offset": link.offset,
        "is_held": link.is_held_object,
    }


def _geometry(link: Link, body: Body) -> Data:
    vertices, faces = indexed(body.triangles)
    shapes = {
        "spheres": _rounded(body.spheres, 4),
        "vertices": vertices.tolist(),
        "faces": faces.tolist(),
    }
    spheres = {"spheres": _rounded(link.spheres, 4), "vertices": [], "faces": []}
    return {"shapes": shapes, "spheres": spheres}


def _motion(attempt: Attempt) -> Data:
    trajectory = attempt.trajectory
    return {
        "label": attempt.label,
        "color": attempt.series.style.color,
        "durations": trajectory.durations.tolist() if trajectory else [],
        "control_points": _rounded(trajectory.control_points) if trajectory else [],
    }


def _rounded(values: Floats, decimals: int = 6) -> Any:
    return values.round(decimals).tolist()
