"""Pictures of a URDF robot in its map: its start, its goal, and poses of each planner's motion."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from bubblecover import RobotModel
from bubblecover._geometry import Floats
from bubblecover.report._arms import motions_figure, resample
from bubblecover.report._examples import Attempt, Example
from bubblecover.report._layers import Camera, Layer, Paint, blend
from bubblecover.report._layout import Legend
from bubblecover.report._maps import fit_axes
from bubblecover.report._meshes import box
from bubblecover.report._robot_scene import HELD_COLOR, MAP_COLOR, RobotScene

ELEVATION = np.radians(25)
_PIXELS, _TRIAL_PIXELS = 900, 100
_POSES = 5
_ENDS = (("Start", "#f2f2f2"), ("Goal", "#555555"))


def robot_figure(example: Example, robot: RobotModel) -> Figure:
    view = RobotView(RobotScene(example, robot))
    return motions_figure(example, robot_legend(robot), view.draw_motions)


def robot_legend(robot: RobotModel) -> Legend:
    held = [("Held object", HELD_COLOR)] * any(link.is_held_object for link in robot.links)
    return [(Patch(fc=color, ec="#555555", lw=0.5), name) for name, color in (*_ENDS, *held)]


def best_azimuth(scene: RobotScene) -> float:
    """The side from which the map hides the least of the tips, and the arm looks the widest."""
    tips = scene.tip_positions(scene.poses).reshape(-1, 3)
    frames = scene.robot.link_poses(scene.example.ends)[..., :3, 3].reshape(-1, 3)

    def score(azimuth: float) -> float:
        camera = _camera(scene, azimuth, _TRIAL_PIXELS)
        layer = _map_layer(scene, camera)
        hidden = layer.hides(tips).mean() + layer.hides(frames).mean()
        width = sum(camera.project(each)[:, 0].std() for each in (tips, frames))
        return float((2.2 - hidden) ** 2 * width)

    # No view is along an axis, where a box would look flat.
    return float(max(np.radians(np.arange(8) * 45 + 22.5), key=score))


class RobotView:
    def __init__(self, scene: RobotScene) -> None:
        self._scene = scene
        self._camera = _camera(scene, best_azimuth(scene), _PIXELS)
        self._map = _map_layer(scene, self._camera)
        ends = scene.example.ends
        self._fixed = [
            *(
                Paint(self._links(pose[None]), color, 1)
                for pose, (_, color) in zip(ends, _ENDS, strict=True)
            ),
            Paint(self._links(ends, held=True), HELD_COLOR, 1),
            Paint(self._map, MAP_COLOR, 0.6),
        ]
        drawn = np.isfinite([each.layer.depth for each in self._fixed]).any(axis=0)
        corners = np.argwhere(drawn)[:, ::-1] * self._camera.pixel + self._camera.low[:2]
        spheres = scene.robot.spheres(scene.poses).reshape(-1, 4)
        centers, radii = self._camera.project(spheres[:, :3])[:, :2], spheres[:, 3:]
        shown = np.vstack([corners, centers - radii, centers + radii])
        self.low: Floats = shown.min(axis=0)
        self.high: Floats = shown.max(axis=0)

    def draw_motions(self, axes: Axes, attempts: list[Attempt]) -> None:
        """The poses between start and goal are drawn only for a single attempt."""
        paints = list(self._fixed)
        for attempt in attempts:
            if attempt.curve is None:
                continue
            self._draw_trace(axes, attempt, self._scene.tip_trace(attempt.curve))
            if len(attempts) == 1:
                poses = resample(attempt.curve, _POSES + 2)[1:-1]
                paints.append(Paint(self._links(poses), attempt.series.style.color, 0.3))
                paints.append(Paint(self._links(poses, held=True), HELD_COLOR, 0.4))
        camera = self._camera
        left, bottom = camera.low[:2]
        right, top = camera.low[:2] + camera.pixel * np.array(camera.size)
        image = (255 * blend(paints)).round().astype(np.uint8)
        axes.imshow(image, origin="lower", extent=(left, right, bottom, top))
        fit_axes(axes, self)

    def _draw_trace(self, axes: Axes, attempt: Attempt, trace: Floats) -> None:
        projected, line = self._camera.project(trace)[:, :2], attempt.series.style.line()
        axes.plot(*projected.T, alpha=0.45, **line)
        axes.plot(*np.where(self._map.hides(trace)[:, None], np.nan, projected).T, **line)

    def _links(self, poses: Floats, held: bool = False) -> Layer:
        """Either the robot's own links or the objects that it holds."""
        layer, robot = Layer(self._camera), self._scene.robot
        for frames in robot.link_poses(poses):
            for link, body, frame in zip(robot.links, self._scene.bodies, frames, strict=True):
                if link.is_held_object == held:
                    placed = body.placed(frame)
                    layer.add_spheres(placed.spheres)
                    layer.add_triangles(placed.triangles)
        return layer


def _camera(scene: RobotScene, azimuth: float, pixels: int) -> Camera:
    return Camera(box(scene.low, scene.high).reshape(-1, 3), ELEVATION, azimuth, pixels)


def _map_layer(scene: RobotScene, camera: Camera) -> Layer:
    layer = Layer(camera)
    layer.add_triangles(scene.triangles, scene.contains)
    layer.add_cloud(scene.points)
    return layer
