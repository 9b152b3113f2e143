"""A jointed robot's links, geometry and forward kinematics. It needs no C++ extension."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bubblecover._geometry import Floats


@dataclass(frozen=True)
class Joint:
    """One coordinate of a pose. A limit on a rate that is not known is infinite."""

    name: str
    unit: str
    """Either "rad" or "m"."""
    lower: float
    upper: float
    is_continuous: bool
    max_velocity: float
    max_acceleration: float


@dataclass(frozen=True, eq=False)
class LinkShape:
    """One collision shape. A primitive is centred in its own frame, and a cylinder runs along z."""

    kind: str
    """One of "sphere", "box", "cylinder" and "mesh"."""
    pose: Floats
    """The 4 x 4 matrix from its own frame to the link's."""
    half_size: Floats | None
    """Of a primitive's bounding box."""
    triangles: Floats | None
    """A mesh as [triangle][corner][axis]."""


@dataclass(frozen=True, eq=False)
class Link:
    """A link, with the joint that attaches it to its parent."""

    name: str
    parent: int
    """An earlier link, or -1 for the root."""
    origin: Floats
    """The 4 x 4 matrix from its frame to the parent's, before the joint moves."""
    motion: str
    """One of "fixed", "revolute" and "prismatic"."""
    axis: Floats
    joint: int
    """The link moves by `multiplier * pose[joint] + offset`. -1 if it is fixed."""
    multiplier: float
    offset: float
    padding: float
    is_held_object: bool
    ignores_obstacles: bool
    spheres: Floats
    """[sphere][x, y, z, radius] in its own frame, without the padding. The planners use these."""
    shapes: tuple[LinkShape, ...]


@dataclass(frozen=True, eq=False, repr=False)
class RobotModel:
    """A robot from a URDF. A pose has one value for each of `joints`."""

    name: str
    base: Floats
    """The 4 x 4 matrix from the root link's frame to the map's."""
    joints: tuple[Joint, ...]
    links: tuple[Link, ...]
    checked_pairs: tuple[tuple[int, int], ...]
    """The links that must not touch each other."""

    @property
    def joint_names(self) -> list[str]:
        return [joint.name for joint in self.joints]

    @property
    def link_names(self) -> list[str]:
        return [link.name for link in self.links]

    def link_poses(self, poses: ArrayLike) -> Floats:
        """Forward kinematics: [...][link][4][4] in the map, for poses [...][joint]."""
        values = np.asarray(poses, dtype=float)
        if values.shape[-1:] != (len(self.joints),):
            raise ValueError(
                f"poses has the shape {values.shape}, but the joints are {self.joint_names}"
            )
        frames = np.empty((*values.shape[:-1], len(self.links), 4, 4))
        for number, link in enumerate(self.links):
            frame = (self.base if link.parent < 0 else frames[..., link.parent, :, :]) @ link.origin
            if link.joint >= 0:
                frame = frame @ _motion(
                    link, link.multiplier * values[..., link.joint] + link.offset
                )
            frames[..., number, :, :] = frame
        return frames

    def link_pose(self, poses: ArrayLike, link: str) -> Floats:
        """The same for one link, as [...][4][4]."""
        if link not in self.link_names:
            raise ValueError(f"there is no link {link!r}; the links are {self.link_names}")
        return self.link_poses(poses)[..., self.link_names.index(link), :, :]

    def spheres(self, poses: ArrayLike) -> Floats:
        """The spheres of all links in the map, as [...][sphere][x, y, z, radius]."""
        own = np.concatenate([link.spheres for link in self.links])
        owners = np.repeat(np.arange(len(self.links)), [len(link.spheres) for link in self.links])
        frames = self.link_poses(poses)[..., owners, :3, :]
        centers = np.einsum("...sij,sj->...si", frames[..., :3], own[:, :3]) + frames[..., 3]
        radii = np.broadcast_to(own[:, 3:], (*centers.shape[:-1], 1))
        return np.concatenate([centers, radii], axis=-1)

    def __repr__(self) -> str:
        return f"<RobotModel {self.name!r}: {len(self.joints)} joints, {len(self.links)} links>"


def _motion(link: Link, values: Floats) -> Floats:
    matrices = np.tile(np.eye(4), (*np.shape(values), 1, 1))
    if link.motion == "prismatic":
        matrices[..., :3, 3] = np.multiply.outer(values, link.axis)
    else:
        # Rodrigues' formula.
        cross = np.cross(np.eye(3), link.axis)
        matrices[..., :3, :3] += np.multiply.outer(np.sin(values), cross)
        matrices[..., :3, :3] += np.multiply.outer(1 - np.cos(values), cross @ cross)
    return matrices


def parse_robot_model(
    model: str, base: str, meshes: Sequence[Floats] | Mapping[int, Floats]
) -> RobotModel:
    """From the JSON texts that results.h5 has, and the meshes by their numbers."""

    def shape(given: dict[str, Any]) -> LinkShape:
        return LinkShape(
            given["kind"],
            np.array(given["pose"], dtype=float),
            np.array(given["half_size"]) if "half_size" in given else None,
            meshes[given["mesh"]] if "mesh" in given else None,
        )

    def link(given: dict[str, Any]) -> Link:
        converted: dict[str, Any] = {
            "origin": np.array(given["origin"], dtype=float),
            "axis": np.array(given["axis"], dtype=float),
            "spheres": np.array(given["spheres"], dtype=float).reshape(-1, 4),
            "shapes": tuple(map(shape, given["shapes"])),
        }
        return Link(**{key: converted.get(key, given[key]) for key in Link.__annotations__})

    def joint(given: dict[str, Any]) -> Joint:
        known: dict[str, Any] = {key: given[key] for key in Joint.__annotations__}
        for key in ("max_velocity", "max_acceleration"):
            known[key] = known[key] or math.inf
        return Joint(**known)

    parsed = json.loads(model)
    return RobotModel(
        parsed["name"],
        np.array(json.loads(base), dtype=float),
        tuple(map(joint, parsed["joints"])),
        tuple(map(link, parsed["links"])),
        tuple(map(tuple, parsed["checked_pairs"])),
    )
