"""Renders translucent layers of 3D geometry, each with its own depth buffer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from scipy import ndimage

from bubblecover._geometry import Floats
from bubblecover.report._cutaway import camera_frame, rasterize

# Right, up and away from the camera.
_LIGHT = np.array([-0.35, 0.65, -0.675])


class Camera:
    """An orthographic view that holds `points`, with `pixels` along its longer side."""

    def __init__(self, points: Floats, elevation: float, azimuth: float, pixels: int) -> None:
        self.frame = camera_frame(elevation, azimuth)
        projected = self.project(points)
        self.low = projected.min(axis=0)
        size = np.ptp(projected[:, :2], axis=0)
        self.pixel = float(size.max()) / pixels
        self.size = tuple(np.ceil(size / self.pixel).astype(int) + 1)
        """Columns and rows."""

    def project(self, points: Floats) -> Floats:
        """Right, up and depth, in metres."""
        return np.asarray(points @ self.frame.T)

    def to_pixels(self, points: Floats) -> Floats:
        return np.asarray((self.project(points) - self.low) / self.pixel)

    def from_pixels(self, pixels: Floats) -> Floats:
        return np.asarray((pixels * self.pixel + self.low) @ self.frame)


class Layer:
    """The nearest surface at each pixel. Row 0 is the lowest, and depths are in pixels."""

    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self.depth = np.full(camera.size[::-1], np.inf)
        self.light = np.ones(camera.size[::-1])

    def add_triangles(
        self, corners: Floats, keep: Callable[[Floats], NDArray[np.bool_]] | None = None
    ) -> None:
        """`keep` says which points of the map are drawn."""
        scaled = self._camera.to_pixels(corners)
        normals = np.cross(scaled[:, 1] - scaled[:, 0], scaled[:, 2] - scaled[:, 0])
        normals *= -np.sign(normals[:, 2:])
        light = normals @ _LIGHT / np.linalg.norm(normals, axis=1).clip(1e-300)
        for triangle, pixels in rasterize(scaled, self._camera.size):
            kept = keep(self._camera.from_pixels(pixels)) if keep else slice(None)
            self._plot(pixels[kept], light[triangle[kept]])

    def add_spheres(self, spheres: Floats) -> None:
        camera = self._camera
        centers, radii = camera.to_pixels(spheres[:, :3]), spheres[:, 3] / camera.pixel
        for (x, y, depth), radius in zip(centers, radii.clip(0.7), strict=True):
            low = np.clip([x - radius, y - radius], 0, camera.size).astype(int)
            high = np.clip([x + radius + 1, y + radius + 1], 0, camera.size).astype(int)
            right = (np.arange(low[0], high[0]) + 0.5 - x) / radius
            up = (np.arange(low[1], high[1])[:, None] + 0.5 - y) / radius
            away = -np.sqrt((1 - right**2 - up**2).clip(0))
            window = np.s_[low[1] : high[1], low[0] : high[0]]
            nearer = (away < 0) & (depth + radius * away < self.depth[window])
            self.depth[window][nearer] = (depth + radius * away)[nearer]
            light = _LIGHT[0] * right + _LIGHT[1] * up + _LIGHT[2] * away
            self.light[window][nearer] = light[nearer]

    def add_cloud(self, points: Floats) -> None:
        if len(points) == 0:
            return
        cloud = Layer(self._camera)
        cloud._plot(self._camera.to_pixels(points), np.ones(len(points)))
        size = int(np.clip(max(self._camera.size) / np.sqrt(len(points)), 2, 8))
        self.depth = np.minimum(self.depth, ndimage.minimum_filter(cloud.depth, size))

    def hides(self, points: Floats) -> NDArray[np.bool_]:
        pixels = self._camera.to_pixels(np.nan_to_num(points))
        return np.asarray(pixels[:, 2] > self.depth[self._cells(pixels)] + 2)

    def shades(self) -> Floats:
        """From 0 to 1. Pixels beside a depth edge are darker, to separate like surfaces."""
        depth = self.depth.clip(max=1e9)
        is_edge = ndimage.maximum_filter(depth, 3) - depth > 12
        return np.asarray((0.55 + 0.45 * self.light.clip(0)) * np.where(is_edge, 0.72, 1))

    def _cells(self, pixels: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        cells = pixels[:, :2].astype(np.int64).clip(0, np.subtract(self._camera.size, 1))
        return cells[:, 1], cells[:, 0]

    def _plot(self, pixels: Floats, light: Floats) -> None:
        rows, columns = self._cells(pixels)
        np.minimum.at(self.depth, (rows, columns), pixels[:, 2])
        nearest = pixels[:, 2] == self.depth[rows, columns]
        self.light[rows[nearest], columns[nearest]] = light[nearest]


@dataclass(frozen=True)
class Paint:
    layer: Layer
    color: str
    opacity: float


def blend(paints: Sequence[Paint]) -> Floats:
    """An RGB image on white. Of two surfaces at the same depth, the earlier one is in front."""
    depths = np.array([each.layer.depth for each in paints])
    image = np.ones((*depths.shape[1:], 3))
    drawn = np.isfinite(depths).any(axis=0)
    depths = depths[:, drawn]
    colors = np.array([np.outer(each.layer.shades()[drawn], to_rgb(each.color)) for each in paints])
    opacities = np.isfinite(depths) * np.array([[each.opacity] for each in paints])
    pixels, blended = np.arange(depths.shape[1]), image[drawn]
    for farthest in np.argsort(depths, axis=0, kind="stable")[::-1]:
        blended += opacities[farthest, pixels, None] * (colors[farthest, pixels] - blended)
    image[drawn] = blended
    return image
