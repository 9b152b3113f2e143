#!/usr/bin/env python3
"""Flight times under limits, and replanning in mid-flight. Usage: flight.py PROGRAM"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import bubblecover

CONFIG = Path(__file__).resolve().parents[2] / "configs/flight.json"
SPEED, ACCELERATION = 2, 3


def summarize(trials: pd.DataFrame) -> dict[str, float]:
    lengths = trials["optimal_length"]
    peak_speed = np.minimum(SPEED, np.sqrt(ACCELERATION * lengths))
    ratios = trials["duration"] / (lengths / peak_speed + peak_speed / ACCELERATION)
    return {
        "solved": (trials["status"] == "solved").sum(),
        "duration / straight run": ratios.median(),
        "90%": ratios.quantile(0.9),
        "worst": ratios.max(),
        "length / optimum": (trials["length"] / lengths).median(),
        "median ms": 1e3 * trials["seconds"].median(),
        "90% ms": 1e3 * trials["seconds"].quantile(0.9),
    }


def replan(flight: bubblecover.Trajectory, fraction: float) -> Any:
    """A new plan, with a new cover, from the state at that fraction of the flight."""
    vectors = {
        "start": flight.evaluate(fraction * flight.duration),
        "initial-velocity": flight.evaluate(fraction * flight.duration, 1),
        "initial-acceleration": flight.evaluate(fraction * flight.duration, 2),
        "goal": flight.evaluate(flight.duration),
    }
    room = Path(os.environ["BUBBLECOVER_DATA"]) / "house_expo/room_1451.json"
    command = [sys.argv[1], "plan", str(room), "--objective=snap", "--json"]
    command += [f"--max-velocity={SPEED}", f"--max-acceleration={ACCELERATION}"]
    command += [f"--{flag}={','.join(map(str, vector))}" for flag, vector in vectors.items()]
    trial = json.loads(subprocess.run(command, check=False, capture_output=True).stdout)
    return {**trial, "left": (1 - fraction) * flight.duration}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.argv[1], "run", str(CONFIG), "--out", folder, "--threads", "1"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with bubblecover.load(folder) as results:
            trials = results.trials
            flights = [results.trajectory(row) for row in trials.index[trials["planner"] == "snap"]]
    groups = trials.groupby("planner", sort=False, observed=True)
    print(pd.DataFrame({name: summarize(group) for name, group in groups}).T.round(3).to_string())
    replans = pd.DataFrame(
        replan(flight, fraction) for flight in flights if flight for fraction in (0.25, 0.5, 0.75)
    )
    print(
        f"Planned anew at 1/4, 1/2 and 3/4 of each snap flight: "
        f"{replans['status'].value_counts().to_dict()}; "
        f"median duration over what was left {(replans['duration'] / replans['left']).median():.3f}"
    )


if __name__ == "__main__":
    main()
