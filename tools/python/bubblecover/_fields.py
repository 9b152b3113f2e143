"""Maps and distance fields."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bubblecover import _core
from bubblecover._core import InputError
from bubblecover._geometry import Floats, Trajectory
from bubblecover._options import as_json

DistanceFunction = Callable[[Floats], ArrayLike | tuple[ArrayLike, ArrayLike]]


class Field:
    """The distance to the nearest obstacle. It never changes, and threads may share it."""

    def __init__(self, core: _core.Field, source: _core.Map | None = None, fit: str = "") -> None:
        self._core = core
        # The map and the options that it was fitted with, for a robot that is placed in it.
        self._source, self._fit = source, fit
        # Cached here, so that planners and their `reusable` covers are freed with the field.
        self._planners: dict[object, _core.Planner] = {}
        self.bounds: Floats = core.bounds()
        """The lowest and the highest corner. The sides of this box count as obstacles."""
        self.bounds.flags.writeable = False
        self.dimension: int = self.bounds.shape[1]

    def distance(self, points: ArrayLike) -> Floats:
        """One distance per point of a [...][dimension] array; 0 or less where space is not free."""
        return distances_at(points, self.dimension, self._core.distances)


def distances_at(
    points: ArrayLike, dimension: int, distance_of_rows: Callable[[Floats], Floats]
) -> Floats:
    """Checks points of any shape, and passes them to `distance_of_rows` as [point][dimension]."""
    positions = np.asarray(points, dtype=float)
    if positions.shape[-1:] != (dimension,):
        raise InputError(f"points has the shape {positions.shape}, but the field is {dimension}D")
    if np.isnan(positions).any():
        raise InputError("one of the points has a coordinate that is NaN")
    rows = np.ascontiguousarray(positions.reshape(-1, dimension))
    return distance_of_rows(rows).reshape(positions.shape[:-1])


class Map:
    """Obstacles and free space, from `load_map` or `map_from_array`."""

    def __init__(self, core: _core.Map) -> None:
        self._core = core
        exact = self.field()
        self.bounds: Floats = exact.bounds
        self.dimension: int = exact.dimension

    @cached_property
    def points(self) -> Floats:
        """The points of a point cloud or laser scans, as [point][dimension]; otherwise empty."""
        return self._core.points()

    def field(self, type: str = "exact", **fit: Any) -> Field:
        """Fits a distance field to the map. Takes the options of the stage `fit`."""
        options = as_json({"type": type, **fit})
        return Field(self._core.fit(options), self._core, options)

    def min_clearance(self, trajectory: Trajectory, robot_radius: float) -> float:
        """The least distance from the whole curve to the map's geometry, minus the radius."""
        points = checked_control_points(trajectory, self.dimension)
        if not 0 <= robot_radius < np.inf:
            raise InputError(f"robot_radius is {robot_radius}; it must be finite and at least 0")
        return self._core.least_distance(points) - robot_radius


def checked_control_points(trajectory: Trajectory, dimension: int) -> Floats:
    if not isinstance(trajectory, Trajectory):
        raise InputError(f"trajectory is {trajectory!r}; it must be that of a solved plan")
    points = np.ascontiguousarray(trajectory.control_points, dtype=float)
    is_curve = points.ndim == 3 and len(points) > 0 and points.shape[1] > 1
    if not (is_curve and points.shape[2] == dimension and np.isfinite(points).all()):
        raise InputError(
            f"the control points have the shape {points.shape}; they must be finite, "
            f"and [segment][order + 1][{dimension}] on this map"
        )
    return points


def _read_map(path: Path, ingest: dict[str, Any], contents: bytes | None) -> Map:
    core = _core.read_map(path, as_json(ingest), contents)
    for warning in core.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=3)
    return Map(core)


def load_map(path: str | os.PathLike[str], **ingest: Any) -> Map:
    """Reads a map of any format. Takes the options of the stage `ingest`, and `limits`."""
    return _read_map(Path(path), ingest, None)


def map_from_array(array: ArrayLike, **ingest: Any) -> Map:
    """A map from a grid of occupancies or distances, indexed [x][y][z], or from a list of points.

    `cell_size`, `origin`, `values` and the other options of `ingest` are as for a .npy file.
    """
    if np.ma.is_masked(array):
        raise InputError("the array has masked cells; say what they are, as with array.filled(1)")
    numbers = np.asarray(array)
    if numbers.dtype.hasobject:
        raise InputError("the array holds Python objects; convert it with astype(float)")
    contents = io.BytesIO()
    np.save(contents, numbers, allow_pickle=False)
    return _read_map(Path("array"), ingest, contents.getvalue())


def field_from_array(array: ArrayLike, **ingest: Any) -> Field:
    """The exact field of `map_from_array`."""
    return map_from_array(array, **ingest).field()


def field_from_function(function: DistanceFunction, bounds: ArrayLike) -> Field:
    """A field in any dimension, between the two corners of `bounds`.

    The function takes [point][dimension], all inside the bounds, and returns a distance for each,
    or a tuple of those and their gradients. Planning is safe if it never overstates a distance.
    """
    corners = np.asarray(bounds, dtype=float)
    is_box = corners.ndim == 2 and len(corners) == 2 and corners.size > 0
    if not (is_box and np.isfinite(corners).all() and (corners[0] < corners[1]).all()):
        raise InputError(f"bounds is {corners.tolist()}; it must be a lowest and a highest corner")
    if not callable(function):
        raise TypeError(f"function is a {type(function).__name__}; it must be callable")

    def measure(points: Floats) -> tuple[Floats, Floats | None]:
        count, dimension = points.shape
        answer = function(points)
        values, gradients = answer if isinstance(answer, tuple) else (answer, None)
        return (
            _checked_array(values, "distances", (count,)),
            None
            if gradients is None
            else _checked_array(gradients, "gradients", (count, dimension)),
        )

    return Field(_core.function_field(measure, *corners.tolist()))


def _checked_array(values: Any, name: str, shape: tuple[int, ...]) -> Floats:
    if values is None:
        raise InputError(f"the field's function returned None; it must return the {name}")
    array = np.ascontiguousarray(values, dtype=float)
    if array.shape == shape:
        return array
    # A neural network's output often has a trailing axis of length 1.
    if array.shape != (*shape, 1):
        raise InputError(f"the field's {name} have the shape {array.shape}; it must be {shape}")
    return array.reshape(shape)
