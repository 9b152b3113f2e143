"""Turns the solids of a 3D map into triangles: arrays of [triangle][corner][x, y, z]."""

from __future__ import annotations

import numpy as np

from bubblecover import MapSketch
from bubblecover._geometry import Floats, Integers


def _revolved(profile: list[tuple[float, float]], sides: int) -> Floats:
    """The surface of revolution about the z axis of a profile of (radius, height) points."""
    angles = (np.arange(sides + 1) + 0.5) * 2 * np.pi / sides
    grid = np.array([[(r * np.cos(a), r * np.sin(a), z) for a in angles] for r, z in profile])
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.concatenate([np.stack([a, b, c], 2), np.stack([a, c, d], 2)]).reshape(-1, 3, 3)


def prism(radius: float, sides: int) -> Floats:
    return _revolved([(0, -1), (radius, -1), (radius, 1), (0, 1)], sides)


def _spheres(centers: Floats, radii: Floats) -> Floats:
    rings = 10 if len(radii) <= 500 else 3
    unit = _revolved([(np.sin(a), -np.cos(a)) for a in np.linspace(0, np.pi, rings + 1)], 2 * rings)
    return np.asarray(unit * radii[:, None, None, None] + centers[:, None, None])


def _blocks(rows: Floats) -> Floats:
    x, y, z = np.moveaxis(prism(np.sqrt(2), 4) * rows[:, None, None, 3:6], -1, 0)
    cos, sin = np.cos(rows[:, 6, None, None]), np.sin(rows[:, 6, None, None])
    turned = np.stack([cos * x - sin * y, sin * x + cos * y, z], -1)
    return np.asarray(turned + rows[:, None, None, :3])


def _cylinders(rows: Floats) -> Floats:
    axes = rows[:, 3:6]
    across = np.cross(axes, np.eye(3)[np.abs(axes).argmin(axis=1)])
    across *= rows[:, 7:] / np.linalg.norm(across, axis=1, keepdims=True)
    frames = np.stack([across, np.cross(axes, across), axes * rows[:, 6:7]], 1)
    unit = prism(1, 24 if len(rows) <= 500 else 6)
    return np.asarray(np.einsum("tck,nkd->ntcd", unit, frames) + rows[:, None, None, :3])


def _transformed(unit: Floats, rows: Floats) -> Floats:
    frames = rows[:, 1:4] * rows[:, 4, :, None]
    return np.asarray(np.einsum("tck,nkd->ntcd", unit, frames) + rows[:, None, None, 0])


def _ellipsoids(rows: Floats) -> Floats:
    """Many ellipsoids, as in a Gaussian splat map, are subsampled and drawn as octahedra."""
    if len(rows) <= 500:
        return _transformed(_spheres(np.zeros((1, 3)), np.ones(1))[0], rows)
    return _transformed(_revolved([(0, -1), (1, 0), (0, 1)], 4), rows[:: len(rows) // 10_000 + 1])


def solids(sketch: MapSketch, ceiling: float = np.inf) -> Floats:
    """The triangles of the map's solids, with heights clamped to `ceiling`."""
    balls = _spheres(sketch.balls[:, :3], sketch.balls[:, 3])
    kept = [
        each[each[..., 2].min(axis=(1, 2)) < ceiling].reshape(-1, 3, 3)
        for each in (
            _blocks(sketch.blocks),
            balls,
            _cylinders(sketch.cylinders),
            _transformed(prism(np.sqrt(2), 4), sketch.tilted_blocks),
            _ellipsoids(sketch.ellipsoids),
        )
    ]
    return np.asarray(np.minimum(np.concatenate(kept), [np.inf, np.inf, ceiling]))


def spheres(centers: Floats, radii: Floats) -> Floats:
    return _spheres(centers, radii).reshape(-1, 3, 3)


def box(low: Floats, high: Floats) -> Floats:
    return _blocks(np.array([[*(high + low) / 2, *(high - low) / 2, 0]])).reshape(-1, 3, 3)


def placed(points: Floats, frame: Floats) -> Floats:
    """Applies a 4 x 4 matrix to points [...][x, y, z]."""
    return np.asarray(points @ frame[:3, :3].T + frame[:3, 3])


def indexed(corners: Floats) -> tuple[Floats, Integers]:
    """The distinct vertices, rounded to 0.1 mm, and each triangle as three of their indices."""
    vertices, index = np.unique(corners.reshape(-1, 3).round(4), axis=0, return_inverse=True)
    return vertices, index.reshape(-1, 3)


def simplified(corners: Floats, limit: float) -> Floats:
    """At most `limit` triangles, by merging the vertices in each cell of ever coarser grids."""
    points, cells = corners.reshape(-1, 3), 256.0
    while len(corners) > limit:
        keys = ((points - points.min(axis=0)) * cells / np.ptp(points, axis=0).max()).astype(int)
        index = np.unique(keys @ [1, 1 << 10, 1 << 20], return_inverse=True)[1]
        means = np.column_stack([np.bincount(index, x) for x in points.T])
        faces = index.reshape(-1, 3)
        faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
        distinct = np.unique(np.sort(faces) @ [1, 1 << 21, 1 << 42], return_index=True)[1]
        corners, cells = (means / np.bincount(index)[:, None])[faces[distinct]], cells / 1.4
    return corners
