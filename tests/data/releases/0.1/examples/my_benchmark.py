"""The whole `bubblecover` command, with a sampler and a field of one's own."""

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


bubblecover.register_field("sampled", sampled)
bubblecover.register_sampler("walk", walk)

if __name__ == "__main__":
    sys.exit(bubblecover.main())
