"""The bundled arm and cell, with a collision check that shares nothing with the program."""

import shutil
from xml.etree import ElementTree

import numpy as np
from conftest import ROOT

FILES = ROOT / "configs/robots"
JOINTS = ["pan", "lift", "elbow", "roll", "pitch", "spin"]
START = [-0.6, 0.6, 1.4, 0, 1.1, 0]
GOAL = [0.55, 0.75, 1.5, 0, -0.68, 0]
# The centres and sizes of the cell's boxes: the table, the divider and the shelf.
BOXES = np.array(
    [
        [[0.1, 0, -0.03], [1.6, 1.6, 0.04]],
        [[0.55, 0, 0.29], [0.5, 0.03, 0.6]],
        [[0.65, 0.27, 0.48], [0.3, 0.5, 0.02]],
    ]
)


def cell_config(cli, queries, planners=({"name": "default"},), **robot):
    """A config on copies of the bundled files."""
    shutil.copytree(FILES, cli.folder, dirs_exist_ok=True)
    files = {
        "urdf": "small_arm.urdf",
        "srdf": "small_arm.srdf",
        "joint_limits": "joint_limits.yaml",
    }
    environment = {
        "name": "cell",
        "ingest": {"path": "cell.yaml"},
        "queries": queries,
        "robot": {**files, "group": "arm", "joint_values": {"left_slide": 0.035}, **robot},
    }
    return {
        "environments": [environment],
        "planners": list(planners),
        "metrics": {"save": ["trajectories"]},
    }


def pairs(*ends):
    return {"pairs": [{"start": start, "goal": goal} for start, goal in ends]}


def numbers(element, name):
    return np.array(("0 0 0" if element is None else element.get(name, "0 0 0")).split(), float)


def link_frames(poses):
    """The rotation and the position of each link up to the palm, straight from the URDF."""
    poses = np.atleast_2d(poses)
    frames = {"base": (np.tile(np.eye(3), (len(poses), 1, 1)), np.zeros((len(poses), 3)))}
    urdf = ElementTree.parse(FILES / "small_arm.urdf")
    for name, angles in zip(JOINTS, poses.T, strict=True):
        joint = urdf.find(f"joint[@name='{name}']")
        assert not numbers(joint.find("origin"), "rpy").any()
        axis = list(numbers(joint.find("axis"), "xyz")).index(1)
        a, b = (axis + 1) % 3, (axis + 2) % 3
        turn = np.tile(np.eye(3), (len(poses), 1, 1))
        turn[:, a, a] = turn[:, b, b] = np.cos(angles)
        turn[:, b, a], turn[:, a, b] = np.sin(angles), -np.sin(angles)
        rotation, position = frames[joint.find("parent").get("link")]
        shifted = position + rotation @ numbers(joint.find("origin"), "xyz")
        frames[joint.find("child").get("link")] = rotation @ turn, shifted
    return frames


def clearance_from_boxes(poses):
    """The least distance from the URDF's own spheres on those links to the cell's boxes."""
    urdf = ElementTree.parse(FILES / "small_arm.urdf")
    least = np.inf
    for link, (rotation, position) in link_frames(poses).items():
        for shape in urdf.findall(f"link[@name='{link}']/collision"):
            if (sphere := shape.find("geometry/sphere")) is None:
                continue
            centers = position + rotation @ numbers(shape.find("origin"), "xyz")
            outside = (np.abs(centers[:, None] - BOXES[:, 0]) - BOXES[:, 1] / 2).clip(0)
            least = min(least, np.linalg.norm(outside, axis=2).min() - float(sphere.get("radius")))
    return least
