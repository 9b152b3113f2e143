"""What the figures and the 3D view both show of a URDF robot: its links, its tips and its map."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bubblecover import Link, LinkShape, RobotModel
from bubblecover._geometry import Floats
from bubblecover.report import _meshes as meshes
from bubblecover.report._arms import resample
from bubblecover.report._examples import Example

HELD_COLOR = "#e6b800"
MAP_COLOR = "#c9b99b"
_MAX_TRIANGLES = 12_000
_MAX_TIPS = 4
_TRACE_POINTS = 150
# In extents of the motion: a map within the first distance of it is shown whole, and a larger one
# up to the second.
_WHOLE_MAP, _SURROUNDINGS = 1.5, 0.5


@dataclass(frozen=True, eq=False)
class Body:
    """Geometry in one frame."""

    spheres: Floats
    """Rows of centre and radius."""
    triangles: Floats

    def placed(self, frame: Floats) -> Body:
        centers = meshes.placed(self.spheres[:, :3], frame)
        spheres = np.column_stack([centers, self.spheres[:, 3]])
        return Body(spheres, meshes.placed(self.triangles, frame))


class RobotScene:
    def __init__(self, example: Example, robot: RobotModel) -> None:
        self.example, self.robot = example, robot
        self._tips = _tips(robot)
        triangles = np.concatenate([example.sketch.facets, meshes.solids(example.sketch)])
        self.low, self.high = self._region(triangles)
        """The box that is drawn. A map's own bounds are often far larger than the robot's reach."""
        meets = (triangles.max(axis=1) >= self.low) & (triangles.min(axis=1) <= self.high)
        self.triangles = triangles[meets.all(axis=1)]
        self.points = example.sketch.points[self.contains(example.sketch.points)]

    @cached_property
    def bodies(self) -> list[Body]:
        """Each link's collision shapes. Fine meshes are simplified."""
        bodies = [_body(link) for link in self.robot.links]
        share = _MAX_TRIANGLES / max(sum(len(each.triangles) for each in bodies), 1)
        return [
            Body(each.spheres, meshes.simplified(each.triangles, share * len(each.triangles) + 200))
            for each in bodies
        ]

    @cached_property
    def poses(self) -> Floats:
        """A sample of all that are shown."""
        curves = [each.curve for each in self.example.attempts if each.curve is not None]
        return np.vstack([self.example.ends, *(resample(each, 30) for each in curves)])

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return np.asarray(((points >= self.low) & (points <= self.high)).all(axis=-1))

    def tip_positions(self, poses: Floats) -> Floats:
        """[tip][pose][x, y, z]."""
        frames = self.robot.link_poses(poses)
        return np.array([frames[:, link, :3] @ [*point, 1] for link, point in self._tips])

    def tip_trace(self, curve: Floats) -> Floats:
        """The paths of the tips, with a row of NaN after each."""
        paths = self.tip_positions(resample(curve, _TRACE_POINTS))
        return np.vstack([np.vstack([path, np.full(3, np.nan)]) for path in paths])

    def _region(self, triangles: Floats) -> tuple[Floats, Floats]:
        spheres = self.robot.spheres(self.poses).reshape(-1, 4)
        tips = self.tip_positions(self.poses).reshape(-1, 3)
        swept = np.vstack([spheres[:, :3] - spheres[:, 3:], spheres[:, :3] + spheres[:, 3:], tips])
        size = max(float(np.ptp(swept, axis=0).max()), 1e-3)
        low, high = swept.min(axis=0), swept.max(axis=0)
        geometry = np.vstack([triangles.reshape(-1, 3), self.example.sketch.points])
        if (np.abs(geometry - geometry.clip(low, high)) > _WHOLE_MAP * size).any():
            geometry = geometry.clip(low - _SURROUNDINGS * size, high + _SURROUNDINGS * size)
        shown = np.vstack([swept, geometry])
        return shown.min(axis=0) - 0.02 * size, shown.max(axis=0) + 0.02 * size


def _body(link: Link) -> Body:
    if not link.shapes:
        return Body(link.spheres, np.empty((0, 3, 3)))
    spheres = [
        [*each.pose[:3, 3], each.half_size[0]]
        for each in link.shapes
        if each.kind == "sphere" and each.half_size is not None
    ]
    triangles = [_triangles(each) for each in link.shapes if each.kind != "sphere"]
    return Body(np.reshape(spheres, (-1, 4)), np.concatenate([np.empty((0, 3, 3)), *triangles]))


def _triangles(shape: LinkShape) -> Floats:
    if shape.triangles is not None:
        return meshes.placed(shape.triangles, shape.pose)
    assert shape.half_size is not None
    unit = meshes.prism(np.sqrt(2), 4) if shape.kind == "box" else meshes.prism(1, 24)
    return meshes.placed(unit * shape.half_size, shape.pose)


def _tips(robot: RobotModel) -> list[tuple[int, Floats]]:
    """For the last joint of each chain: its link, and the farthest frame or sphere that it moves.

    The point is in that link's frame.
    """
    movers: list[int] = []
    inner = set()
    for number, link in enumerate(robot.links):
        above = movers[link.parent] if link.parent >= 0 else -1
        movers.append(number if link.joint >= 0 else above)
        if link.joint >= 0:
            inner.add(above)
    frames = robot.link_poses(np.zeros(len(robot.joints)))
    tips = []
    for last in sorted(set(movers) - inner - {-1})[:_MAX_TIPS]:
        points = np.vstack(
            [
                meshes.placed(np.vstack([np.zeros(3), link.spheres[:, :3]]), frame)
                for link, frame, mover in zip(robot.links, frames, movers, strict=True)
                if mover == last and not link.is_held_object
            ]
        )
        own = meshes.placed(points, np.linalg.inv(frames[last]))
        tips.append((last, own[np.linalg.norm(own, axis=1).argmax()]))
    return tips
