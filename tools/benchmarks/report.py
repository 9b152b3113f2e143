#!/usr/bin/env python3
"""Times `report` on 200 maps and on a million trials, by CPU time on one core.

OTHER_PROGRAM, such as the last release, is timed on the same studies. That takes many minutes.
"""

import argparse
import json
import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from _measure import run_measured

Config = dict[str, Any]

MAPS = 200
BOUNDS = {"min": [0, 0], "max": [10, 10]}


def write_room(folder: Path, number: int, discs: int) -> str:
    generator = random.Random(number)
    obstacles = [
        {
            "type": "sphere",
            "center": [generator.uniform(0, 10), generator.uniform(0, 10)],
            "radius": generator.uniform(0.2, 0.8),
        }
        for _ in range(discs)
    ]
    path = folder / f"room_{number:03}.json"
    path.write_text(json.dumps({"bounds": BOUNDS, "obstacles": obstacles}))
    return path.name


def many_maps(folder: Path) -> Config:
    # A sweep gives the same environments as a wildcard, which older programs lack.
    paths = [write_room(folder, number, 5 + number % 30) for number in range(MAPS)]
    queries = {"random": 20, "min_distance": 3, "cell_size": 0.1}
    return {
        "environments": [
            {"name": "rooms", "ingest": {"path": {"sweep": paths}}, "queries": queries}
        ],
        "planners": [
            {"name": "default"},
            {"name": "EBG", "cover": {"type": "ebg", "max_queries": 2000}},
            {"name": "RRT-Connect", "baseline": {"type": "rrt_connect", "max_queries": 10000}},
        ],
    }


def many_trials(folder: Path) -> Config:
    room = {
        "name": "room",
        "ingest": {"path": write_room(folder, 0, 2)},
        "queries": {"random": 1000},
    }
    planners = [
        {"name": "default"},
        {"name": "RBG", "cover": {"type": "rbg", "max_queries": 20}},
    ]
    return {"repeats": 500, "environments": [room], "planners": planners}


STUDIES: dict[str, tuple[str, Callable[[Path], Config]]] = {
    "maps": (f"{MAPS} maps", many_maps),
    "trials": ("a million trials", many_trials),
}


def measure(title: str, make: Callable[[Path], Config], programs: list[str], folder: Path) -> None:
    config = folder / "config.json"
    config.write_text(json.dumps(make(folder)))
    # The older program writes the results, since both can read those.
    command = [programs[-1], "run", str(config), "--out", str(folder), "--threads", "1"]
    subprocess.run(command, check=True, capture_output=True)
    seconds = []
    for program in programs:
        usage = subprocess.run([program, "report", "--help"], check=True, capture_output=True)
        threads = ["--threads", "1"] if b"--threads" in usage.stdout else []
        cost = run_measured([program, "report", str(folder), *threads])
        page = (folder / "report/index.html").stat().st_size / 1e6
        print(
            f"{title}, {program}: {cost.cpu_seconds:.1f} s, {cost.megabytes:.0f} MB of memory, "
            f"a page of {page:.1f} MB",
            flush=True,
        )
        seconds.append(cost.cpu_seconds)
    if len(seconds) == 2:
        print(f"{title}: {seconds[0] / seconds[1]:.3f} of the other's time", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", metavar="PROGRAM")
    parser.add_argument("other", metavar="OTHER_PROGRAM", nargs="?")
    parser.add_argument("--only", choices=STUDIES)
    arguments = parser.parse_args()
    programs = [each for each in (arguments.program, arguments.other) if each]
    for name in [arguments.only] if arguments.only else STUDIES:
        with tempfile.TemporaryDirectory() as folder:
            measure(*STUDIES[name], programs, Path(folder))


if __name__ == "__main__":
    main()
