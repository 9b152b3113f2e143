#!/usr/bin/env python3
"""Planning in the flat, in batches and point by point, on a Python field that costs 100
microseconds a call plus 1 a point."""

import argparse
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import bubblecover

SCENE = Path(__file__).resolve().parents[2] / "configs/scenes/flat.json"
SECONDS_PER_CALL = 100e-6
SECONDS_PER_POINT = 1e-6
STEP = 1e-6


def costly(source: bubblecover.Map, *, gradients: bool = True) -> Any:
    """The exact field, which waits until a call has taken its price in CPU time."""
    exact = source.field()
    offsets = STEP * np.eye(source.dimension + 1, source.dimension, -1)[:, None]

    def measure(points: NDArray[np.float64]) -> ArrayLike | tuple[ArrayLike, ArrayLike]:
        end = time.thread_time() + SECONDS_PER_CALL + SECONDS_PER_POINT * len(points)
        values = exact.distance(points + (offsets if gradients else offsets[:1]))
        answer = (values[0], (values[1:] - values[0]).T / STEP) if gradients else values[0]
        while time.thread_time() < end:
            pass
        return answer

    return measure


def run(planner: dict[str, Any], gradients: bool, pairs: int) -> pd.DataFrame:
    environment = {
        "name": "flat",
        "ingest": {"path": str(SCENE)},
        "fit": {"type": "costly", "gradients": gradients},
        "queries": {"random": pairs},
    }
    config = {"environments": [environment], "planners": [{"name": "planner", **planner}]}
    with tempfile.TemporaryDirectory() as out, bubblecover.run(config, out, threads=1) as results:
        return results.trials


def print_table(title: str, trials: pd.DataFrame, key: str) -> None:
    """One line for each batch size. `extra` is a call's CPU time beyond the field's price."""
    print(f"\n{title}\nbatch   safe  calls queries length     ms 90% ms extra us  speed-up")
    singly = trials[trials[key] == 1]["seconds_cpu"].median()
    for batch, rows in trials.groupby(key):
        calls, queries, seconds = rows["field_calls"], rows["field_queries"], rows["seconds_cpu"]
        extra = (seconds - SECONDS_PER_POINT * queries).sum() / calls.sum() - SECONDS_PER_CALL
        print(
            f"{batch:5} {rows['safe'].mean():6.0%} {calls.median():6.0f} {queries.median():7.0f} "
            f"{rows['length'].median():6.2f} {1e3 * seconds.median():6.2f} "
            f"{1e3 * seconds.quantile(0.9):6.2f} {1e6 * extra:8.1f} "
            f"{singly / seconds.median():9.1f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", help="not used; tools/benchmark passes it")
    parser.add_argument("--pairs", type=int, default=100)
    parser.add_argument("--batches", type=int, nargs="+", default=[8, 16, 32, 64])
    parser.add_argument("--planners", nargs="+", default=["default", "rrt_connect"])
    arguments = parser.parse_args()
    bubblecover.register_field("costly", costly)
    batch = {"sweep": sorted({1, *arguments.batches})}
    print("Medians of CPU time on one thread. The speed-up is over single points.")
    for name in arguments.planners:
        if name == "default":
            for gradients in (True, False):
                trials = run({"cover": {"batch": batch}}, gradients, arguments.pairs)
                title = f"default planner, {'with' if gradients else 'without'} gradients"
                print_table(title, trials, "cover.batch")
        else:
            trials = run({"baseline": {"type": name, "batch": batch}}, False, arguments.pairs)
            print_table(name, trials, "baseline.batch")


if __name__ == "__main__":
    main()
