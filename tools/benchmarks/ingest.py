#!/usr/bin/env python3
"""How the time and memory of ingest and fit grow with the map. Usage: ingest.py PROGRAM"""

import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from _measure import run_measured

REPEATS = 3


def write_cloud(folder: Path, count: int) -> Path:
    """The six sides of a hall of 20 x 10 x 3 m, in random order."""
    random = np.random.default_rng(0)
    points = random.random((count, 3), np.float32)
    points[np.arange(count), random.integers(0, 3, count)] = random.integers(0, 2, count)
    properties = "".join(f"property float {axis}\n" for axis in "xyz")
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {count}\n{properties}"
    path = folder / "cloud.ply"
    path.write_bytes(
        f"{header}end_header\n".encode() + (points * (20, 10, 3)).astype("<f4").tobytes()
    )
    return path


def write_ros_map(folder: Path, pixels: int) -> Path:
    """Blocks of 20 pixels over a fifth of the floor, so that the surface grows with the area."""
    side = round(pixels**0.5)
    blocks = np.random.default_rng(0).random((side // 20, side // 20)) > 0.2
    greys = (254 * blocks).astype("u1").repeat(20, 0).repeat(20, 1)
    (folder / "map.pgm").write_bytes(f"P5 {side} {side} 255\n".encode() + greys.tobytes())
    path = folder / "map.yaml"
    path.write_text(
        "image: map.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\n"
        "occupied_thresh: 0.65\nfree_thresh: 0.196\n"
    )
    return path


def measure(command: list[str]) -> tuple[float, float]:
    """The minimum time in seconds and peak memory in megabytes over a few runs."""
    runs = [run_measured(command) for _ in range(REPEATS)]
    return min(run.seconds for run in runs), min(run.megabytes for run in runs)


def scaling(
    name: str, write: Callable[[Path, int], Path], sizes: list[int], arguments: list[str]
) -> None:
    print(f"\n{name:>14} {'size':>6} {'seconds':>8} {'ratio':>6} {'MB':>6} {'ratio':>6}")
    first = None
    for size in sizes:
        # Written in another process, since the measured child inherits this one's peak memory.
        with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as writer:
            path = writer.submit(write, Path(folder), size).result()
            seconds, memory = measure([sys.argv[1], "inspect", str(path), *arguments])
        first = first or (seconds, memory)
        print(
            f"{size:>14,} {size / sizes[0]:>6.1f} {seconds:>8.2f} {seconds / first[0]:>6.1f} "
            f"{memory:>6.0f} {memory / first[1]:>6.1f}",
            flush=True,
        )


def main() -> None:
    points = [1_000_000, 3_000_000, 10_000_000]
    pixels = [side**2 for side in (2000, 3600, 6400)]
    for fit in ("exact", "log_gpis"):
        option = ["--set", f"fit.type={fit}"]
        print(f"\nfit {fit}")
        scaling("points", write_cloud, points, [*option, "--at", "1,1,1"])
        scaling("pixels", write_ros_map, pixels, [*option, "--at", "1,1"])
    voxels = Path(os.environ.get("BUBBLECOVER_DATA", "data")) / "movingai/A1.3dmap"
    if not voxels.exists():
        print(f"\nSkipped {voxels}, which tools/fetch-data gets.")
        return
    query = ["--start", "101.5,109.5,191.5", "--goal", "577.5,273.5,142.5", "--radius", "0.25"]
    seconds, memory = measure([sys.argv[1], "plan", str(voxels), *query])
    print(f"\nA1.3dmap, read and its first query planned: {seconds:.2f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
