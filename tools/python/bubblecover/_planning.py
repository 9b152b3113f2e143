"""One trajectory on one field."""

from __future__ import annotations

import dataclasses
import math
import pickle
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bubblecover import _core, _extend
from bubblecover._fields import Field
from bubblecover._geometry import Cover, Trajectory
from bubblecover._options import as_json
from bubblecover._robots import JointSpace

_PLANNERS_PER_FIELD = 32


@dataclasses.dataclass(eq=False)
class Plan:
    """The result of `plan`. Its attributes are named like the columns of `Results.trials`."""

    status: str
    message: str
    trajectory: Trajectory | None
    """None unless `solved`."""
    _bubbles: tuple[bytes, bytes, bytes] | None = dataclasses.field(repr=False)
    cost: float
    field_queries: int
    iterations: int
    seconds: float
    field_calls: int = 0

    @property
    def solved(self) -> bool:
        return self.status == "solved"

    @cached_property
    def cover(self) -> Cover | None:
        """None for a baseline or a custom planner."""
        if self._bubbles is None:
            return None
        centers, radii, path = map(bytearray, self._bubbles)
        sizes = np.frombuffer(radii)
        return Cover(
            np.frombuffer(centers).reshape(len(sizes), -1), sizes, np.frombuffer(path, np.int64)
        )

    @cached_property
    def length(self) -> float:
        """NaN unless `solved`."""
        return _core.arc_length(self.trajectory.control_points) if self.trajectory else math.nan


def plan(
    field: Field,
    start: ArrayLike,
    goal: ArrayLike,
    *,
    robot_radius: float = 0.1,
    seed: int = 0,
    cover: Mapping[str, Any] | None = None,
    search: Mapping[str, Any] | None = None,
    optimize: Mapping[str, Any] | None = None,
    baseline: Mapping[str, Any] | None = None,
    custom: Mapping[str, Any] | None = None,
) -> Plan:
    """Plans a trajectory from `start` to `goal`. Each mapping holds the options of that stage.

    It releases the GIL while it plans, and Ctrl-C interrupts it.
    """
    _check_field_and_seed(field, seed)
    if isinstance(field, JointSpace) and robot_radius not in (0, 0.1):
        raise _core.InputError("robot_radius is for a ball; give load_robot a padding instead")
    planner = _cached_planner(field, robot_radius, (cover, search, optimize, baseline, custom))
    status, message, curve, *rest = planner.plan(
        _coordinates(start, "start"), _coordinates(goal, "goal"), seed
    )
    return Plan(status, message, curve and Trajectory(*curve), *rest)


def replan(
    field: Field,
    current: Trajectory,
    time: float,
    goal: ArrayLike | None = None,
    *,
    robot_radius: float = 0.1,
    seed: int = 0,
    cover: Mapping[str, Any] | None = None,
    search: Mapping[str, Any] | None = None,
    optimize: Mapping[str, Any] | None = None,
) -> Plan:
    """`plan` for a robot that is `time` seconds into flying `current`, by default to the same goal.

    The new trajectory begins there at time 0, with every derivative up to its continuity. If the
    rest of `current` leads to the goal, keeps the limits and is still safe in `field`, the result
    is never worse than that.
    """
    _check_field_and_seed(field, seed)
    if not isinstance(current, Trajectory):
        raise TypeError(f"current is a {type(current).__name__}; it must be a Trajectory")
    points = np.ascontiguousarray(current.control_points, dtype=float)
    if points.ndim != 3 or points.size == 0:
        raise _core.InputError("current.control_points must be [segment][order + 1][dimension]")
    planner = _cached_planner(field, robot_radius, (cover, search, optimize, None, None))
    status, message, curve, *rest = planner.replan(
        _coordinates(current.durations, "current.durations"),
        points,
        float(time),
        _coordinates(points[-1, -1] if goal is None else goal, "goal"),
        seed,
    )
    return Plan(status, message, curve and Trajectory(*curve), *rest)


def _check_field_and_seed(field: Field, seed: int) -> None:
    if not isinstance(field, Field):
        raise TypeError(f"field is a {type(field).__name__}; it must be a Field, as of Map.field()")
    if not (hasattr(seed, "__index__") and -(2**63) <= seed < 2**63):
        raise _core.InputError(f"seed is {seed!r}; it must be a whole number of 64 bits")


def _coordinates(position: Any, name: str) -> list[float]:
    try:
        return list(map(float, position.tolist() if hasattr(position, "tolist") else position))
    except (TypeError, ValueError) as error:
        raise _core.InputError(f"{name} is {position!r}; it must be a list of numbers") from error


def _cached_planner(field: Field, robot_radius: float, stages: tuple[Any, ...]) -> _core.Planner:
    """Parsing options takes longer than planning, so each field has an LRU cache of planners."""

    def as_text() -> str:
        named = zip(("cover", "search", "optimize", "baseline", "custom"), stages, strict=True)
        return as_json({"robot_radius": robot_radius} | {k: v for k, v in named if v is not None})

    key: object
    try:
        # Pickling is faster than JSON. The bytes are only a cache key, and are never unpickled.
        key = pickle.dumps((robot_radius, stages, _extend.registrations))
    except (pickle.PicklingError, TypeError, AttributeError):
        key = as_text(), _extend.registrations
    planners = field._planners
    planner = planners.pop(key, None) or _core.prepare_planner(field._core, as_text())
    planners[key] = planner
    if len(planners) > _PLANNERS_PER_FIELD:
        planners.pop(next(iter(list(planners))), None)
    return planner
