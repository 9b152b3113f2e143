#!/usr/bin/env python3
"""Checks arms' paths and timed trajectories with Pinocchio, and their durations with TOPP-RA."""

import argparse
import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import toppra
from _dense_check import Arm, DenseCheck, Floats
from scipy.interpolate import BPoly

ROBOTS = [
    ("panda", "panda_spherized.urdf", "panda_arm"),
    ("fetch", "fetch_spherized.urdf", "arm_with_torso"),
    ("panda", "panda.urdf", "panda_arm"),
]
PLANNERS = [{"name": "path"}, {"name": "timed", "optimize": {"objective": "jerk"}}]
Trial = dict[str, Any]


def unpack(archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as files:
        for member in files:
            match = re.search(r"(\w+/(?:scene|request)\d+\.yaml)$", member.name)
            if match and (source := files.extractfile(member)):
                (folder / match[1]).parent.mkdir(exist_ok=True)
                (folder / match[1]).write_bytes(source.read())


def read_trials(results: Path) -> list[Trial]:
    """With h5py and SciPy alone. A solved trial has its trajectory as `curve`."""
    with h5py.File(results) as file:
        columns = {
            name: (column.asstr() if column.dtype.kind == "S" else column)[:]
            for name, column in file["trials"].items()
        }
        durations, points = (
            np.split(file[name][:], file[f"{name}_offsets"][1:-1])
            for name in ("trajectories/durations", "trajectories/control_points")
        )
    trials = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    for trial, seconds, values in zip(trials, durations, points, strict=True):
        if trial["status"] == "solved":
            segments = values.reshape(len(seconds), -1, trial["dimension"])
            trial["curve"] = BPoly(segments.swapaxes(0, 1), np.cumsum([0, *seconds]))
    return trials


def plan(program: str, robot: dict[str, Any], problems: Path) -> list[Trial]:
    environment = {
        "ingest": {"path": f"{problems}/*/scene*.yaml"},
        "queries": {"path": f"{problems}/*/request*.yaml"},
        "robot": robot,
    }
    config = {
        "environments": [{"name": "arm", **environment}],
        "planners": PLANNERS,
        "metrics": {"save": ["trajectories"]},
    }
    (problems / "config.json").write_text(json.dumps(config))
    command = [program, "run", "config.json", "--out", "out", "--threads", "1"]
    run = subprocess.run(command, cwd=problems, check=False, capture_output=True, text=True)
    if run.returncode != 0:
        sys.exit(run.stderr)
    return read_trials(problems / "out/results.h5")


def lengths_along(curve: BPoly, times: Floats) -> Floats:
    return np.cumsum([0, *np.linalg.norm(np.diff(curve(times), axis=0), axis=1)])


def dense_poses(curve: BPoly, step: float) -> Floats:
    """At most `step` apart in joint space, with each corner among them."""
    times = np.union1d(np.linspace(0, curve.x[-1], 5000), curve.x)
    lengths = lengths_along(curve, times)
    spaced = np.interp(np.arange(0, lengths[-1], step), lengths, times)
    return np.asarray(curve(np.union1d(spaced, curve.x)))


class ByArcLength:
    """A trajectory's curve without its timing, as TOPP-RA takes it."""

    def __init__(self, curve: BPoly, points: int) -> None:
        self.curve = curve
        self.dof = curve.c.shape[2]
        # At the very ends there is no motion, and so no direction.
        self.times = curve.x[-1] * np.linspace(1e-3, 1 - 1e-3, points)
        self.grid = lengths_along(curve, self.times)
        self.path_interval = self.grid[[0, -1]]

    def __call__(self, lengths: Floats, order: int = 0) -> Any:
        times = np.interp(lengths, self.grid, self.times)
        pose, velocity, acceleration = (self.curve(times, nu) for nu in range(3))
        speed = np.linalg.norm(velocity, axis=-1, keepdims=True)
        tangent = velocity / speed
        along = np.sum(acceleration * tangent, axis=-1, keepdims=True)
        return [pose, tangent, (acceleration - along * tangent) / speed**2][order]


def toppra_duration(curve: BPoly, velocity: Floats, acceleration: Floats) -> float:
    path = ByArcLength(curve, 1000)
    limits = [
        toppra.constraint.JointVelocityConstraint(velocity),
        toppra.constraint.JointAccelerationConstraint(acceleration),
    ]
    solver = toppra.algorithm.TOPPRA(limits, path, gridpoints=path.grid, solver_wrapper="seidel")
    speeds = solver.compute_parameterization(0, 0)[1]
    if speeds is None:
        return np.nan
    return float(np.sum(2 * np.diff(path.grid) / (speeds[:-1] + speeds[1:])))


def stopping_duration(path: BPoly, velocity: Floats, acceleration: Floats) -> float:
    """The shortest time along a polyline, which has to stop at each corner."""
    steps = np.abs(path.c[1] - path.c[0])
    cruising, ramping = (steps / velocity).max(axis=1), (steps / acceleration).max(axis=1)
    seconds = np.where(cruising**2 > ramping, cruising + ramping / cruising, 2 * np.sqrt(ramping))
    return float(seconds.sum())


def peak_over_limit(curve: BPoly, derivative: int, limit: Floats) -> float:
    times = np.union1d(np.linspace(0, curve.x[-1], 5000), curve.x)
    return float(np.max(np.abs(curve(times, derivative)) / limit))


def acceleration_jump(curve: BPoly) -> float:
    points = curve.derivative(2).c
    rest = np.zeros_like(points[0, :1])
    return float(np.max(np.abs(np.vstack([rest, points[-1]]) - np.vstack([points[0], rest]))))


def spread(values: Any) -> str:
    median, tail, worst = np.nanquantile(values, [0.5, 0.9, 1])
    missing = np.isnan(values).sum()
    return f"median {median:.3f}, 90% {tail:.3f}, worst {worst:.3f}" + (
        f" ({missing} failed)" if missing else ""
    )


def by_planner(trials: list[Trial]) -> list[list[Trial]]:
    return [[trial for trial in trials if trial["planner"] == name] for name in ("path", "timed")]


def report_collisions(arm: Arm, problems: Path, trials: list[Trial], step: float) -> None:
    colliding = {"path": 0, "timed": 0, "straight": 0}
    poses = 0
    for trial in trials:
        check = DenseCheck(arm, problems / trial["ingest.path"])
        dense = dense_poses(trial["curve"], step)
        poses += len(dense)
        colliding[trial["planner"]] += not check.is_free(dense)
        if trial["planner"] == "path":
            colliding["straight"] += not check.is_free(np.linspace(dense[0], dense[-1], 30))
    print(
        f"  {len(trials)} motions checked at {poses} poses, {step} rad apart: {colliding['path']} "
        f"paths and {colliding['timed']} timed trajectories collide (as a control, "
        f"{colliding['straight']} straight lines from start to goal do)"
    )


def report_planning(trials: list[Trial]) -> None:
    solved = [trial for trial in trials if "curve" in trial]
    paths, timed = by_planner(solved)
    statuses = [trial["status"] for trial in by_planner(trials)[0]]
    valid = sum(not status.endswith("in_collision") for status in statuses)
    print(
        f"  {valid} of {len(statuses)} problems valid; {len(paths)} paths and {len(timed)} timed "
        f"trajectories, of which our audit finds {sum(not t['safe'] for t in solved)} unsafe"
    )
    path_ms, timed_ms = (1e3 * np.median([t["seconds_cpu"] for t in ts]) for ts in (paths, timed))
    print(
        f"  median time to plan: path {path_ms:.3f} ms, timed trajectory with its path "
        f"{timed_ms:.3f} ms, ratio {timed_ms / path_ms:.2f}",
        flush=True,
    )


def report_timing(trials: list[Trial], limits: tuple[Floats, Floats]) -> None:
    paths, timed = by_planner(trials)
    curves = [trial["curve"] for trial in timed]
    peaks = [max(peak_over_limit(c, nu + 1, limits[nu]) for c in curves) for nu in (0, 1)]
    print(
        f"  peak over limit: velocity {peaks[0]:.7f}, acceleration {peaks[1]:.7f}; "
        f"largest jump in acceleration {max(map(acceleration_jump, curves)):.1e}"
    )
    print(
        "  duration / TOPP-RA's:", spread([c.x[-1] / toppra_duration(c, *limits) for c in curves])
    )
    stopping = {trial["ingest.path"]: stopping_duration(trial["curve"], *limits) for trial in paths}
    ratios = [
        t["duration"] / stopping[t["ingest.path"]] for t in timed if t["ingest.path"] in stopping
    ]
    print("  duration / that of the path with a stop at each corner:", spread(ratios))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=os.path.abspath)
    parser.add_argument("--problems", type=int, default=3, help="to check in each family")
    parser.add_argument("--all", dest="problems", action="store_const", const=100)
    parser.add_argument("--step", type=float, default=0.005, help="radians between checked poses")
    parser.add_argument("--acceleration", type=float, default=5, help="the limit of each joint")
    options = parser.parse_args()
    if "BUBBLECOVER_DATA" not in os.environ:
        sys.exit("Set BUBBLECOVER_DATA to the folder that `tools/fetch-data mbm` filled.")

    for name, urdf, group in ROBOTS:
        files = Path(os.environ["BUBBLECOVER_DATA"]).resolve() / "mbm" / name
        arm = Arm(files / urdf, files / f"{name}.srdf")
        robot = {"urdf": str(files / urdf), "srdf": str(files / f"{name}.srdf"), "group": group}
        robot_limits = {"max_acceleration": options.acceleration}
        with tempfile.TemporaryDirectory() as folder:
            unpack(files / "problems.tar.bz2", Path(folder))
            trials = plan(options.program, robot | robot_limits, Path(folder))
            print(urdf)
            report_planning(trials)
            checked = [
                trial
                for trial in trials
                if "curve" in trial
                and int(Path(trial["ingest.path"]).stem.removeprefix("scene")) <= options.problems
            ]
            report_collisions(arm, Path(folder), checked, options.step)
        accelerations = np.full(arm.model.nv, options.acceleration)
        report_timing(checked, (arm.model.velocityLimit, accelerations))


if __name__ == "__main__":
    main()
