#!/usr/bin/env python3
"""Compares path lengths with the optima on four Moving AI maps, and times with the release's."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import bubblecover

OPTIMA = Path(__file__).resolve().parents[2] / "tests/data/optima"
MAZE, ROOMS = "maze512-32-9", "64room_000"
MAPS = ["den520d", MAZE, "Berlin_0_1024", ROOMS]
PLANNERS = {"default": {}, "reusable": {"cover": {"type": "reusable"}}}
# The release is timed only where there is a target for the speed-up over it.
LEAST_SPEED_UPS = {"default": {MAZE: 10, ROOMS: 4}, "reusable": {MAZE: 200, ROOMS: 200}}


def run(program: str, planners: list[str], maps: list[str], rounds: int) -> pd.DataFrame:
    """The trials on one thread, each with its least times over `rounds` separate runs."""
    config = {
        "robot_radius": 0.01,
        "environments": [
            {
                "name": name,
                "ingest": {"path": f"${{BUBBLECOVER_DATA}}/movingai/{name}.map"},
                "queries": {"path": str(OPTIMA / f"{name}.csv")},
            }
            for name in maps
        ],
        "planners": [{"name": name, **PLANNERS[name]} for name in planners],
    }
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "routes.json")
        path.write_text(json.dumps(config))
        for number in range(rounds):
            out = Path(folder, str(number))
            command = [program, "run", str(path), "--out", str(out), "--threads", "1"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            with bubblecover.load(out) as results:
                runs.append(results.trials)
    times = runs[0].columns.intersection(["seconds", "seconds_shared"])
    return runs[0].assign(**{name: np.min([each[name] for each in runs], axis=0) for name in times})


def summarize(trials: pd.DataFrame) -> dict[str, float]:
    """A trial without a path counts as infinitely long."""
    solved = trials["status"] == "solved"
    excess = (100 * (trials["length"] / trials["optimal_length"] - 1)).where(solved, np.inf)
    row = {"solved": solved.sum(), "µs": 1e6 * trials["seconds"].median()}
    row["µs 99%"] = 1e6 * trials["seconds"].quantile(0.99)
    for label, quantile in {"median": 0.5, "90%": 0.9, "99%": 0.99, "worst": 1}.items():
        row[f"excess % {label}"] = excess.quantile(quantile, interpolation="higher")
    row["build s"] = trials["seconds_shared"].max() if "seconds_shared" in trials else np.nan
    row["MB"] = trials["shared_bytes"].max() / 1e6 if "shared_bytes" in trials else np.nan
    return row


def show_target(what: str, value: float, relation: str, limit: float) -> None:
    is_met = value <= limit if relation == "at most" else value >= limit
    verdict = "not measured" if np.isnan(value) else "met" if is_met else "MISSED"
    print(f"  {what:<40}{value:8.2f}   {relation} {limit:<5} {verdict}")


def show_targets(planner: str, rows: dict[str, dict[str, float]]) -> None:
    for name, row in rows.items():
        if planner == "reusable":
            limits = {"excess % 99%": 3, "build s": 1}
        else:
            limits = {"excess % median": 8} if name == ROOMS else {"excess % 90%": 4}
        for column, limit in limits.items():
            show_target(f"{name}, {column}", row[column], "at most", limit)
        if least := LEAST_SPEED_UPS[planner].get(name):
            show_target(f"{name}, speed-up over the release", row["speed-up"], "at least", least)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("release", nargs="?", help="the release's program")
    parser.add_argument("--planners", nargs="+", choices=list(PLANNERS), default=list(PLANNERS))
    parser.add_argument("--maps", nargs="+", choices=MAPS, default=MAPS)
    parser.add_argument("--rounds", type=int, default=1, help="take each trial's least time")
    arguments = parser.parse_args()

    trials = run(arguments.program, arguments.planners, arguments.maps, arguments.rounds)
    release_micros = {}
    timed = [name for name in (MAZE, ROOMS) if name in arguments.maps]
    if arguments.release and timed:
        release = run(arguments.release, ["default"], timed, arguments.rounds)
        for name in timed:
            release_micros[name] = summarize(release[release["environment"] == name])["µs"]
            print(f"The release's default on {name}: median {release_micros[name]:.0f} µs")
    for planner in arguments.planners:
        own = trials[trials["planner"] == planner]
        rows = {name: summarize(own[own["environment"] == name]) for name in arguments.maps}
        for name, row in rows.items():
            row["speed-up"] = release_micros.get(name, np.nan) / row["µs"]
        print(f"\n{planner}: excess is the length beyond the optimum, and µs the median time")
        print(pd.DataFrame(rows).T.dropna(axis="columns", how="all").round(2).to_string())
        show_targets(planner, rows)
    print(f"\nLeast clearance: {trials['min_clearance'].min():.2g} m")


if __name__ == "__main__":
    main()
