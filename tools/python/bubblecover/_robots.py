"""Jointed robots from a URDF, and the spaces of their joints."""

from __future__ import annotations

import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bubblecover import _core
from bubblecover._fields import Field, Map, checked_control_points
from bubblecover._geometry import Floats, Trajectory
from bubblecover._options import as_json
from bubblecover._robot_model import RobotModel, parse_robot_model


class JointSpace(Field):
    """The poses of a robot in a map, from `Robot.space`. Give it to `plan` like any field.

    `distance` is the radius of a ball of free poses, or 0. `plan` does not use `robot_radius` here.
    """

    def __init__(self, core: _core.Field) -> None:
        super().__init__(core)
        ends = _core.requested_ends(core)
        self.start: Floats | None = None if ends is None else np.array(ends[0])
        """That of the request, as is `goal`."""
        self.goal: Floats | None = None if ends is None else np.array(ends[1])

    @cached_property
    def model(self) -> RobotModel:
        """The robot with the base, resting joints and held objects of the scene and the request."""
        return parse_robot_model(*_core.model_of(self._core))

    def min_clearance(self, trajectory: Trajectory) -> float:
        """The least clearance in metres of the whole motion, from the map and between links.

        This is the audit of a run. It uses the map's exact field if the space was made of a map.
        """
        return _core.audit_motion(self._core, checked_control_points(trajectory, self.dimension))

    def collision(self, pose: ArrayLike) -> str | None:
        """None if the pose is free. Otherwise it names the limit, the link or the two links."""
        values = np.asarray(pose, dtype=float)
        if values.shape != (self.dimension,) or not np.isfinite(values).all():
            raise _core.InputError(f"pose is {pose!r}; it must be {self.dimension} finite numbers")
        if self.distance(values) > 0:
            return None
        return "the pose " + _core.explain_collision(self._core, values.tolist())


class Robot:
    """A robot from `load_robot`. Load it once, and place it in any number of maps."""

    def __init__(self, core: _core.Robot) -> None:
        self._core = core
        self._warned: set[str] = set()

    @cached_property
    def model(self) -> RobotModel:
        """Its joints, links and forward kinematics, without any scene or request."""
        return parse_robot_model(*self._core.model())

    def space(
        self, world: Map | Field, request: str | os.PathLike[str] | None = None
    ) -> JointSpace:
        """Places the robot in a 3D map or field. `request` is the file of a MoveIt request."""
        field = world.field() if isinstance(world, Map) else world
        if not isinstance(field, Field):
            raise TypeError(f"world is a {type(world).__name__}; it must be a Map or a Field")
        path = None if request is None else Path(request)
        space = JointSpace(self._core.place(field._core, field._source, field._fit, path))
        self._warn()
        return space

    def _warn(self) -> None:
        for warning in self._core.take_warnings():
            if warning not in self._warned:
                self._warned.add(warning)
                warnings.warn(warning, stacklevel=3)


def load_robot(urdf: str | os.PathLike[str], **options: Any) -> Robot:
    """Reads a URDF. Takes the options of a config's section `robot`, and `limits`."""
    given = {key: value for key, value in options.items() if value is not None}
    robot = Robot(_core.Robot(as_json({"urdf": urdf, **given})))
    robot._warn()
    return robot
