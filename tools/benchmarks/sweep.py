#!/usr/bin/env python3
"""The memory use and time overhead of a large sweep. Usage: sweep.py PROGRAM"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from _measure import Cost, run_measured

SCENE = Path(__file__).resolve().parents[2] / "configs/scenes/flat.json"


def run(folder: str, repeats: int, cover: dict[str, Any], *arguments: str) -> Cost:
    config = {
        "repeats": repeats,
        "environments": [
            {"name": "flat", "ingest": {"path": str(SCENE)}, "queries": {"random": 100}}
        ],
        "planners": [{"name": "bubbles", "cover": cover}],
        # The clearance check is not in `seconds` and would count as overhead, so it is made cheap.
        "metrics": {"clearance_tolerance": 1},
    }
    path = Path(folder, "sweep.json")
    path.write_text(json.dumps(config))
    return run_measured([sys.argv[1], "run", str(path), "--out", folder, *arguments])


def memory() -> None:
    cover = {"type": "rbg", "max_queries": 60}
    print(f"{'trials':>10} {'run and merge':>20} {'run again':>20}")
    for trials in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            costs = [run(folder, trials // 100, cover) for _ in range(2)]
        print(
            f"{trials:>10,}",
            *(f"{each.seconds:10.1f} s {each.megabytes:4.0f} MB" for each in costs),
        )


def overhead() -> None:
    # Imported after memory() has run, since a child inherits this process's peak memory.
    import h5py

    with tempfile.TemporaryDirectory() as folder:
        cost = run(
            folder, 300, {"type": "rbg", "stop": "budget", "max_queries": 1500}, "--threads", "1"
        )
        with h5py.File(Path(folder, "results.h5")) as file:
            seconds = file["trials/seconds"][:]
    print(
        f"\n{len(seconds):,} trials of {1000 * seconds.mean():.2f} ms on one thread: the rest "
        f"is {1 - seconds.sum() / cost.seconds:.1%} of the command's time, "
        f"and {1 - seconds.sum() / cost.cpu_seconds:.1%} of its CPU time"
    )


if __name__ == "__main__":
    memory()
    overhead()
