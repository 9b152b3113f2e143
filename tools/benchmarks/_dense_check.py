"""Checks an arm's motion pose by pose, with Pinocchio and Coal. It shares no code with ours."""

from pathlib import Path
from typing import Any

import coal
import numpy as np
import pinocchio
import yaml
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def obstacles_in(scene: Path) -> list[Any]:
    """MotionBenchMaker's scenes have only boxes and cylinders, in the frame of the robot's base."""
    obstacles = []
    for item in yaml.safe_load(scene.read_text())["world"]["collision_objects"]:
        for primitive, pose in zip(item["primitives"], item["primitive_poses"], strict=True):
            size = primitive["dimensions"]
            is_box = {"box": True, "cylinder": False}[primitive["type"]]
            shape = coal.Box(*size) if is_box else coal.Cylinder(size[1], size[0])
            placement = pinocchio.XYZQUATToSE3([*pose["position"], *pose["orientation"]])
            obstacles.append(pinocchio.GeometryObject(item["id"], 0, placement, shape))
    return obstacles


class Arm:
    """The URDF's own collision geometry, be it spheres or meshes. All its joints are planned."""

    def __init__(self, urdf: Path, srdf: Path) -> None:
        self.model = pinocchio.buildModelFromUrdf(str(urdf))
        self.geometry = pinocchio.buildGeomFromUrdf(
            self.model, str(urdf), pinocchio.COLLISION, package_dirs=[str(urdf.parent)]
        )
        self.geometry.addAllCollisionPairs()
        pinocchio.removeCollisionPairs(self.model, self.geometry, str(srdf))


class DenseCheck:
    def __init__(self, arm: Arm, scene: Path) -> None:
        self.model = arm.model
        self.geometry = arm.geometry.copy()
        for obstacle in obstacles_in(scene):
            index = self.geometry.addGeometryObject(obstacle)
            for part in range(arm.geometry.ngeoms):
                self.geometry.addCollisionPair(pinocchio.CollisionPair(part, index))
        self.data = self.model.createData()
        self.geometry_data = self.geometry.createData()

    def is_free(self, poses: Floats) -> bool:
        """Whether each pose is within the limits and free of collisions."""
        rounding = 1e-12
        low, high = self.model.lowerPositionLimit, self.model.upperPositionLimit
        if np.any(poses < low - rounding) or np.any(poses > high + rounding):
            return False
        state = self.model, self.data, self.geometry, self.geometry_data
        return not any(pinocchio.computeCollisions(*state, pose, True) for pose in poses)
