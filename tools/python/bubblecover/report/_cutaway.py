"""Renders a 3D map from above, with its ceiling and near walls cut away.

Matplotlib's 3D axes have no depth buffer, so they draw walls and furniture in the wrong order.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from bubblecover import MapSketch
from bubblecover._geometry import Floats
from bubblecover.report._meshes import box, solids

_PIXELS = 1000
_BATCH_PIXELS = 500_000
_CUT_HEIGHT = 2 / 3
_ELEVATION, _AZIMUTH = np.radians(60), np.radians(-15)
_LIGHT = np.array([0.25, -0.45, 0.857])
# The z-buffer packs 256 * depth + shade, so a pixel's minimum has the nearest surface's shade.
_DEPTH_STEPS = 1 << 20
_EMPTY = 256.0 * (_DEPTH_STEPS + 1) + 255


def is_in_view(sketch: MapSketch, points: Floats) -> NDArray[np.bool_]:
    """False outside the bounds, in their top third, and just inside their two near sides."""
    share = (points - sketch.bounds_min) / (sketch.bounds_max - sketch.bounds_min)
    inside = (np.abs(share - 0.5) < 0.501).all(axis=-1)
    near_side = (share[..., :2] < 0.02).any(axis=-1) & (share[..., 2] > 0.05)
    return np.asarray(inside & ~near_side & (share[..., 2] < _CUT_HEIGHT))


def camera_frame(elevation: float, azimuth: float) -> Floats:
    """The directions right, up and away from the camera, as rows."""
    right = np.array([np.cos(azimuth), np.sin(azimuth), 0])
    ahead = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    up = np.sin(elevation) * ahead + np.cos(elevation) * np.array([0, 0, 1])
    return np.array([right, up, np.cross(up, right)])


class Cutaway:
    """An orthographic picture, whose coordinates are metres."""

    def __init__(self, sketch: MapSketch) -> None:
        self._sketch = sketch
        self._frame = camera_frame(_ELEVATION, _AZIMUTH)
        bounds = box(sketch.bounds_min, sketch.bounds_max)
        projected = self.project(bounds.reshape(-1, 3))
        self._low, self._size = projected.min(axis=0), np.ptp(projected, axis=0)
        self._pixel = float(self._size[:2].max()) / _PIXELS
        self._shape = tuple(np.ceil(self._size[1::-1] / self._pixel).astype(int) + 1)

        self._z_buffer = np.full(self._shape, _EMPTY)
        self._draw_cloud(sketch.points)
        self._draw_triangles(sketch.facets, cut=True)
        ceiling = sketch.bounds_min[2] + _CUT_HEIGHT * np.ptp(bounds[..., 2])
        self._draw_triangles(solids(sketch, ceiling), cut=False)
        if len(sketch.points) + len(sketch.facets) == 0:
            # The floor and outer walls of a scene are its bounds.
            self._draw_triangles(bounds, cut=True, shades=(0.88, 0.99))

        self._depth = self._z_buffer // 256 * self._size[2] / _DEPTH_STEPS + self._low[2]
        # Pixels just behind a depth edge are darkened, to separate surfaces of the same shade.
        step = (self._depth - ndimage.minimum_filter(self._depth, 3)) / self._pixel
        self.image = self._z_buffer % 256 / 255 * (1 - 0.35 * np.clip((step - 5) / 10, 0, 1))
        """Grey levels from 0 to 1. Row 0 is the lowest."""
        right_end, top = self._low[:2] + self._pixel * np.array(self._shape[::-1])
        self.extent = (self._low[0], right_end, self._low[1], top)

    def project(self, points: Floats) -> Floats:
        """Converts points to camera coordinates: right, up and depth."""
        return np.asarray(points @ self._frame.T)

    def content_bounds(self) -> Floats:
        """The lower left and upper right corner of the drawn pixels, ignoring outliers."""
        rows, columns = np.nonzero(self._z_buffer < _EMPTY)
        if len(rows) == 0:
            return np.reshape(self.extent, (2, 2)).T
        pixels = np.quantile([columns, rows], [0.0005, 0.9995], axis=1)
        margin = 0.015 * _PIXELS * np.array([[-1], [1]])
        return np.asarray(self._low[:2] + self._pixel * (pixels + margin))

    def is_hidden(self, points: Floats) -> NDArray[np.bool_]:
        projected = self.project(points)
        return np.asarray(projected[:, 2] > self._depth[self._pixels(projected)] + 4 * self._pixel)

    def _pixels(self, projected: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        cells = ((projected[:, :2] - self._low[:2]) / self._pixel).astype(np.int64)
        return cells[:, 1].clip(0, self._shape[0] - 1), cells[:, 0].clip(0, self._shape[1] - 1)

    def _plot(self, projected: Floats, shades: Floats) -> None:
        depths = ((projected[:, 2] - self._low[2]) / self._size[2]).clip(0, 1) * _DEPTH_STEPS
        np.minimum.at(
            self._z_buffer, self._pixels(projected), 256 * depths.round() + (255 * shades).round()
        )

    def _draw_cloud(self, points: Floats) -> None:
        if len(points) == 0:
            return
        sketch = self._sketch
        kept = points[is_in_view(sketch, points)]
        height = (kept - sketch.bounds_min)[:, 2] / (sketch.bounds_max - sketch.bounds_min)[2]
        self._plot(self.project(kept), (0.96 - 0.45 * height).clip(0, 1))
        size = int(np.clip(2.2 * _PIXELS / np.sqrt(len(points)), 3, 12))
        self._z_buffer = ndimage.minimum_filter(self._z_buffer, size)

    def _draw_triangles(
        self, corners: Floats, cut: bool, shades: tuple[float, float] = (0.6, 0.92)
    ) -> None:
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        light = np.abs(normals @ _LIGHT) / np.linalg.norm(normals, axis=1).clip(1e-300)
        shade = np.interp(light, (0, 1), shades)
        scaled = (self.project(corners) - self._low) / self._pixel
        for triangle, points in rasterize(scaled, self._shape[::-1]):
            projected = points * self._pixel + self._low
            kept = is_in_view(self._sketch, projected @ self._frame) if cut else slice(None)
            self._plot(projected[kept], shade[triangle[kept]])


def rasterize(corners: Floats, size: tuple[int, ...]) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """Yields batches of the pixel centres inside triangles: triangle indices, and (x, y, depth)."""
    first = np.ceil(corners[..., :2].min(axis=1) - 0.5).clip(0, size).astype(np.int64)
    spans = np.ceil(corners[..., :2].max(axis=1) - 0.5).clip(0, size).astype(np.int64) - first
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    area = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    counts = np.where(np.abs(area) > 1e-9, spans.prod(axis=1), 0)
    ends = np.cumsum(counts)
    for begin in range(0, int(counts.sum()), _BATCH_PIXELS):
        numbers = np.arange(begin, min(begin + _BATCH_PIXELS, ends[-1]))
        triangle = np.searchsorted(ends, numbers, side="right")
        row, column = np.divmod(numbers - (ends - counts)[triangle], spans[triangle, 0])
        x, y = first[triangle, 0] + column + 0.5, first[triangle, 1] + row + 0.5
        dx, dy = x - corners[triangle, 0, 0], y - corners[triangle, 0, 1]
        u = (dx * b[triangle, 1] - dy * b[triangle, 0]) / area[triangle]
        v = (dy * a[triangle, 0] - dx * a[triangle, 1]) / area[triangle]
        depth = corners[triangle, 0, 2] + u * a[triangle, 2] + v * b[triangle, 2]
        inside = (u >= 0) & (v >= 0) & (u + v <= 1)
        yield triangle[inside], np.stack([x[inside], y[inside], depth[inside]], axis=1)
