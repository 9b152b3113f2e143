"""The shapes that a result holds, as numpy arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import comb

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Bezier segments, flown one after the other."""

    durations: Floats
    """Seconds, one per segment."""
    control_points: Floats
    """[segment][order + 1][dimension]."""

    @property
    def duration(self) -> float:
        return float(self.durations.sum())

    def evaluate(self, times: ArrayLike, derivative: int = 0) -> Floats:
        """The position or one of its time derivatives. Times are clamped to [0, duration]."""
        if derivative < 0:
            raise ValueError(f"derivative is {derivative}; it must be at least 0")
        clamped = np.clip(np.asarray(times, dtype=float), 0, self.duration)
        starts = np.cumsum(self.durations) - self.durations
        segment = np.maximum(np.searchsorted(starts, clamped, side="right") - 1, 0)
        # A segment of no duration is a single point.
        spans = np.where(self.durations > 0, self.durations, np.inf)
        points = self.control_points
        if derivative >= points.shape[1]:
            return np.zeros((*clamped.shape, points.shape[2]))
        for _ in range(derivative):
            points = (points.shape[1] - 1) * np.diff(points, axis=1) / spans[:, None, None]
        basis = _bernstein(points.shape[1] - 1, (clamped - starts[segment]) / spans[segment])
        return np.asarray(np.einsum("...k,...kd->...d", basis, points[segment]))

    def polyline(self, steps: int = 16) -> Floats:
        """Points along the curve for drawing it: `steps` per segment, plus the end point."""
        basis = _bernstein(self.control_points.shape[1] - 1, np.arange(steps) / steps)
        points = np.einsum("tk,skd->std", basis, self.control_points)
        return np.vstack([*points, self.control_points[-1, -1]])


def _bernstein(order: int, fractions: Floats) -> Floats:
    k = np.arange(order + 1)
    t = np.asarray(fractions)[..., None]
    return np.asarray(np.array([comb(order, i) for i in k]) * t**k * (1 - t) ** (order - k))


@dataclass(frozen=True, eq=False)
class Cover:
    """Safe bubbles. Bubble 0 is the start's, and unless the robot explored, 1 is the goal's."""

    centers: Floats
    """[bubble][dimension]."""
    radii: Floats
    path: Integers
    """The indices of the bubbles from start to goal; empty if there is no path."""


@dataclass(frozen=True, eq=False)
class MapSketch:
    """A map's geometry for drawing. It may be subsampled, so do not measure distances on it."""

    path: str
    bounds_min: Floats
    bounds_max: Floats
    points: Floats
    """[point][dimension]."""
    facets: Floats
    """[facet][corner][dimension]: edges in 2D, triangles in 3D."""
    blocks: Floats
    """Rows of centre, half size and yaw."""
    balls: Floats
    """Rows of centre and radius."""
    cylinders: Floats
    """Rows of centre, unit axis, half height and radius."""
    free: NDArray[np.bool_] | None
    """2D only: pixels, true where free. Row 0 is the lowest y."""
    free_extent: tuple[float, float, float, float] | None
    """The left, right, bottom and top of `free`, as matplotlib's `imshow` takes them."""
    tilted_blocks: Floats = field(default_factory=lambda: np.empty((0, 5, 3)))
    """3D only: [block][centre, three unit axes, half size][x, y, z]."""
    ellipsoids: Floats = field(default_factory=lambda: np.empty((0, 5, 3)))
    """The same, with radii in place of the half size."""


@dataclass(frozen=True, eq=False)
class ExplorationStep:
    """One scan by a robot that explores an unknown map, and the plan that followed from it."""

    position: Floats
    """The robot's position during the scan."""
    returns: Floats
    """A subsample of the new LiDAR returns, as [return][dimension]."""
    bubbles: slice
    """The part of the trial's cover that the robot had after this scan."""
    frontiers: Floats
    """The largest frontier bubbles still to be explored: rows of centre and radius."""
    segments: slice
    """The segments of the trial's trajectory that the robot flew next. Empty if it gave up."""
    route: Floats
    """The waypoints of the route that it planned to follow after those segments."""


@dataclass(frozen=True, eq=False)
class Arm:
    """A planar arm. A pose has one angle per joint, anticlockwise from the link before."""

    base: Floats
    link_lengths: Floats
    radius: float

    def joints(self, poses: ArrayLike) -> Floats:
        """The joint and tip positions, as [...][links + 1][2], for poses [...][joint]."""
        headings = np.cumsum(poses, axis=-1)
        links = self.link_lengths[:, None] * np.stack([np.cos(headings), np.sin(headings)], axis=-1)
        return np.asarray(self.base + np.cumsum(np.insert(links, 0, 0, axis=-2), axis=-2))
