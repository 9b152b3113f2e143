#!/usr/bin/env python3
"""The overhead of calling `plan` from Python. Usage: python_calls.py BENCHMARK_PLAN_CALLS"""

import subprocess
import sys
import timeit
from typing import Any

import numpy as np

import bubblecover

PAIRS, TURNS, ROUNDS = 100, 15, 20
OPTIONS: dict[str, dict[str, Any]] = {
    "length": {},
    "snap": {"optimize": {"objective": "snap", "durations": "radius"}},
}


def compare(scene: str, objective: str) -> None:
    path = bubblecover.bundled(f"scenes/{scene}.json")
    field = bubblecover.load_map(path).field()
    low, high = field.bounds
    points = np.random.default_rng(0).uniform(low, high, (20 * PAIRS, field.dimension))
    ends = points[field.distance(points) > 0.2][: 2 * PAIRS]
    pairs = list(zip(ends[:PAIRS], ends[PAIRS:], strict=True))
    text = " ".join(map(repr, np.ravel(pairs).tolist()))
    options = OPTIONS[objective]

    def plan_all() -> int:
        return sum(bubblecover.plan(field, a, b, **options).field_queries for a, b in pairs)

    native, python = [], []
    for _ in range(TURNS):
        command = [sys.argv[1], str(path), objective]
        seconds, queries = subprocess.check_output(command, input=text, text=True).split()
        if int(queries) != plan_all():
            sys.exit("C++ and Python did not do the same work.")
        native.append(float(seconds))
        python.append(min(timeit.repeat(plan_all, number=1, repeat=ROUNDS)))
    cpp, py = (1e6 * min(times) / PAIRS for times in (native, python))
    print(f"{scene}, {objective}: C++ {cpp:.1f} µs, Python {py:.1f} µs, {py - cpp:.1f} µs more")


if __name__ == "__main__":
    for scene in ("flat", "hotel_room"):
        for objective in OPTIONS:
            compare(scene, objective)
