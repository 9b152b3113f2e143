#!/usr/bin/env python3
"""Flight under limits: time to plan, pieces, replanning and long paths.

Usage: flight.py PROGRAM [EARLIER_PROGRAM]. With the second, plans are also compared with its.
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import BPoly

import bubblecover

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
DATA = Path(os.environ["BUBBLECOVER_DATA"])
SPEED, ACCELERATION = 2, 3
LIMITS = {"max_velocity": SPEED, "max_acceleration": ACCELERATION}
SNAP = {"objective": "snap", **LIMITS}
MAPS = {
    "room 1451": DATA / "house_expo/room_1451.json",
    "hotel room": CONFIGS / "scenes/hotel_room.json",
    "building 079": DATA / "scenes_3d/geb079.bt",
    "small house": DATA / "small_house/worlds/small_house.world",
    "flat": CONFIGS / "scenes/flat.json",
    "clutter": CONFIGS / "scenes/clutter.json",
}


def environment(name: str, count: int) -> dict[str, Any]:
    listed = {"path": str(CONFIGS / "paper/room_1451_queries.csv")}
    queries = listed if name == "room 1451" else {"random": count, "min_distance": 2}
    return {"name": name, "ingest": {"path": str(MAPS[name])}, "queries": queries}


def run(
    program: str, folder: Path, maps: list[Any], planners: dict[str, Any]
) -> bubblecover.Results:
    config = {
        "environments": maps,
        "planners": [{"name": name, "optimize": options} for name, options in planners.items()],
        "metrics": {"save": ["trajectories"]},
    }
    folder.with_suffix(".json").write_text(json.dumps(config))
    command = [program, "run", str(folder.with_suffix(".json")), "--out", str(folder)]
    subprocess.run([*command, "--threads", "1"], check=True, capture_output=True)
    return bubblecover.load(folder)


def for_earlier_program(results: bubblecover.Results, maps: list[Any], folder: Path) -> list[Any]:
    """The same maps and queries. Version 0.1 reads no Gazebo world, so it gets the triangles."""
    for index, entry in enumerate(maps):
        trials = results.trials
        rows = trials.index[(trials["environment_index"] == index) & (trials["planner_index"] == 0)]
        entry["queries"] = {"pairs": [ends_of(results, row) for row in rows]}
        if entry["ingest"]["path"].endswith(".world"):
            corners = results.map(index).facets.reshape(-1, 3)
            lines = [f"v {x} {y} {z}" for x, y, z in corners.tolist()]
            lines += [f"f {k} {k + 1} {k + 2}" for k in range(1, len(corners), 3)]
            (folder / "world.obj").write_text("\n".join(lines))
            entry["ingest"] = {"path": str(folder / "world.obj")}
    return maps


def ends_of(results: bubblecover.Results, row: int) -> dict[str, list[float]]:
    trial = results.trials.loc[row]
    axes = "xyz"[: results.environments[trial["environment_index"]].dimension]
    return {end: [trial[f"{end}_{axis}"] for axis in axes] for end in ("start", "goal")}


def summarize(own: pd.DataFrame, earlier: pd.DataFrame | None) -> dict[str, Any]:
    solved = own["status"] == "solved"
    row = {
        "solved": f"{solved.sum()}/{len(own)}",
        "median ms": 1e3 * own["seconds"].median(),
        "90% ms": 1e3 * own["seconds"].quantile(0.9),
    }
    if earlier is None:
        return row
    own, earlier = own.reset_index(), earlier.reset_index()
    both = (own["status"] == "solved") & (earlier["status"] == "solved")
    own, earlier = own[both], earlier[both]
    row["compared"] = both.sum()
    for name, share in (("median", 0.5), ("90%", 0.9)):
        row[f"faster: {name}"] = earlier["seconds"].quantile(share) / own["seconds"].quantile(share)
    slower = own["duration"] / earlier["duration"]
    if (own["planner"] == "limits").all():
        return row | {"duration ratio": slower.median()}
    # Snap falls with the seventh power of the total time.
    return row | {"cost ratio": (own["cost"] / earlier["cost"] * slower**7).median()}


def report_speed(programs: list[str], folder: Path) -> None:
    maps = [environment(name, 40) for name in list(MAPS)[:4]]
    planners = {"limits": SNAP, "no limits": {"objective": "snap"}}
    with run(programs[0], folder / "own", maps, planners) as results:
        own = results.trials
        maps = for_earlier_program(results, maps, folder)
    earlier = {}
    if len(programs) > 1:
        with run(programs[1], folder / "earlier", maps, planners) as results:
            earlier = dict(iter(results.trials.groupby(["planner", "environment"], observed=True)))
    groups = own.groupby(["planner", "environment"], observed=True)
    table = pd.DataFrame.from_dict(
        {key: summarize(group, earlier.get(key)) for key, group in groups}, orient="index"
    )
    print(f"Snap, whole plan:\n{table.round(3).to_string(na_rep='')}")


def is_flyable(flight: bubblecover.Trajectory | None, scene: bubblecover.Map) -> bool:
    """Safe, C3 and within the limits, by SciPy's polynomials and the map's own geometry."""
    if flight is None or scene.min_clearance(flight, 0.1) < 0:
        return False
    curve = BPoly(flight.control_points.swapaxes(0, 1), np.cumsum([0, *flight.durations]))
    points = [curve.derivative(order).c for order in range(4)]
    return all(
        np.allclose(each[-1, :-1], each[0, 1:], rtol=0, atol=1e-6 * np.abs(each).max())
        for each in points
    ) and all(
        np.linalg.norm(points[order], axis=-1).max() <= most + 1e-8
        for order, most in ((1, SPEED), (2, ACCELERATION))
    )


def report_pieces(program: str, folder: Path) -> None:
    maps = [environment(name, 100) for name in ("flat", "clutter", "room 1451")]
    with run(program, folder / "pieces", maps, {"snap": SNAP | {"max_segments": 31}}) as results:
        for name, trials in results.trials.groupby("environment", observed=True):
            scene = bubblecover.load_map(MAPS[str(name)])
            flights = [results.trajectory(row) for row in trials.index]
            good = sum(is_flyable(flight, scene) for flight in flights)
            print(
                f"{name}: {good} of {len(trials)} are safe, C3 and within the limits, "
                f"in at most {max(len(each.durations) for each in flights if each)} pieces"
            )


def report_replans() -> None:
    scene = bubblecover.load_map(MAPS["room 1451"])
    field = scene.field()
    given = alone = 0
    ratios = []
    queries = np.loadtxt(CONFIGS / "paper/room_1451_queries.csv", delimiter=",", skiprows=1)
    for query in queries:
        flight = bubblecover.plan(field, query[:2], query[2:4], optimize=SNAP).trajectory
        if flight is None:
            continue
        ratios.append(flight.duration / straight_run_seconds(query[4]))
        for time in flight.duration * np.array([0.25, 0.5, 0.75]):
            start, velocity, acceleration = (flight.evaluate(time, d).tolist() for d in range(3))
            moving = SNAP | {"initial_velocity": velocity, "initial_acceleration": acceleration}
            anew = bubblecover.plan(field, start, query[2:4], optimize=moving)
            alone += is_flyable(anew.trajectory, scene)
            anew = bubblecover.replan(field, flight, time, optimize=SNAP)
            given += is_flyable(anew.trajectory, scene)
    print(f"Room 1451, duration / straight run: {np.quantile(ratios, [0.5, 0.9, 1]).round(2)}")
    print(
        f"Of {3 * len(queries)} replans, {given} succeed given the trajectory and {alone} without"
    )


def straight_run_seconds(length: float) -> float:
    peak = min(SPEED, (ACCELERATION * length) ** 0.5)
    return float(length / peak + peak / ACCELERATION)


def report_short_trips() -> None:
    field = bubblecover.field_from_array(np.zeros((40, 40), bool), cell_size=0.5, origin=[-10, -10])
    lengths, speeds = (0.001, 0.01, 0.1, 0.3, 1, 3), (0.01, 0.5, 1, 1.5, 2)
    solved = []
    for objective, length, speed, angle in itertools.product(
        ("length", "jerk", "snap"), lengths, speeds, np.arange(12) * np.pi / 6
    ):
        velocity = [speed * np.cos(angle), speed * np.sin(angle)]
        options = {"objective": objective, "initial_velocity": velocity, **LIMITS}
        solved.append(bubblecover.plan(field, [0, 0], [length, 0], optimize=options).solved)
    print(f"Of {len(solved)} short trips in open space, {sum(solved)} succeed")


def report_long_paths() -> None:
    for walls in (10, 100, 1000):
        occupied = np.zeros((10 * walls + 10, 15), bool)
        occupied[10::20, :9] = occupied[20::20, 6:] = True
        field = bubblecover.field_from_array(occupied, cell_size=0.2, origin=[0, 0])
        ends = [1, 1.5], [2 * walls + 1, 1.5]
        path, flight = (bubblecover.plan(field, *ends, optimize=each) for each in (None, SNAP))
        print(
            f"A slalom of {path.length:.0f} m: {flight.status} in "
            f"{1e6 * (flight.seconds - path.seconds) / path.length:.0f} us/m beyond the path, "
            f"at {path.length / flight.trajectory.duration if flight.trajectory else 0:.2f} m/s"
        )


def main() -> None:
    # The open space and the slaloms look like mistaken maps.
    warnings.filterwarnings("ignore", "array: ")
    with tempfile.TemporaryDirectory() as folder:
        report_speed(sys.argv[1:], Path(folder))
        report_pieces(sys.argv[1], Path(folder))
    report_replans()
    report_short_trips()
    report_long_paths()


if __name__ == "__main__":
    main()
