"""The whole `bubblecover` command, with a sampler, a field and a planner of one's own."""

import sys
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

import bubblecover

Floats = NDArray[np.float64]


def sampled(source: bubblecover.Map, *, samples: int = 20_000) -> Callable[[Floats], Floats]:
    """The nearest of some stored distances, less the way to it."""
    low, high = source.bounds
    places = np.random.default_rng(0).uniform(low, high, (samples, source.dimension))
    tree, stored = KDTree(places), source.field().distance(places)

    # A trained network would go here.
    def distance(points: Floats) -> Floats:
        way, nearest = tree.query(points)
        return np.asarray(stored[nearest] - way)

    return distance


def walk(task: bubblecover.SamplerTask, *, pull: float = 0.5) -> Iterator[Floats]:
    """A random walk from bubble to bubble, with a pull towards the goal."""
    center, radius = task.start, task.radii[0]
    while True:
        ahead = (task.goal - center) / np.linalg.norm(task.goal - center)
        step = task.rng.normal(size=len(center)) + pull * ahead
        proposal = center + radius * step / np.linalg.norm(step)
        yield proposal
        if task.radii[-1] > radius / 2:
            center, radius = proposal, task.radii[-1]


def via_point(task: bubblecover.PlannerTask, *, step: float = 0.1) -> Iterator[Floats]:
    """Tries paths through one random via point, and yields each that is free and shorter."""

    def is_free(a: Floats, b: Floats) -> bool:
        # Every point of the edge is within half a step of one that is checked.
        points = np.linspace(a, b, int(np.linalg.norm(b - a) / step) + 2)
        return bool(task.distance(points).min() > task.robot_radius + step / 2)

    shortest = np.inf
    while task.next_iteration():
        via = task.rng.uniform(task.bounds[0], task.bounds[1], len(task.start))
        length = float(np.linalg.norm(via - task.start) + np.linalg.norm(task.goal - via))
        if length < shortest and is_free(task.start, via) and is_free(via, task.goal):
            shortest = length
            yield np.array([task.start, via, task.goal])


bubblecover.register_field("sampled", sampled)
bubblecover.register_sampler("walk", walk)
bubblecover.register_planner("via_point", via_point)

if __name__ == "__main__":
    sys.exit(bubblecover.main())
