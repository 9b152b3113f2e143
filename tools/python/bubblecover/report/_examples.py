"""Chooses the trials that the pictures of a map show."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bubblecover import Cover, Environment, MapSketch
from bubblecover._geometry import Floats
from bubblecover.report._study import Series, Study


@dataclass(frozen=True, eq=False)
class Attempt:
    """The trial that is shown for one series."""

    series: Series
    row: int
    field_queries: int
    status: str
    curve: Floats | None
    cover: Cover | None

    @property
    def label(self) -> str:
        if self.status == "solved":
            return self.series.label
        return f"{self.series.label}: {self.status.replace('_', ' ')}"


@dataclass(frozen=True, eq=False)
class Example:
    """A query to draw, with each series' trial at the smallest budget that solved it.

    A series that never solved it is shown at its largest budget.
    """

    environment: Environment
    sketch: MapSketch
    query: int
    attempts: list[Attempt]

    @property
    def is_spatial(self) -> bool:
        """Whether the map is 3D."""
        return len(self.sketch.bounds_min) == 3

    @property
    def ends(self) -> Floats:
        return np.asarray(self.environment.queries[self.query])


def choose_example(study: Study, environment: Environment) -> Example | None:
    """Of the saved queries, if any, the one whose shortest path makes the longest detour."""
    results = study.results
    trials = study.trials[study.trials["environment_index"] == environment.index]
    saved = trials[trials.index.isin(results.examples)]
    if "trajectories" in environment.options["metrics"]["save"] and saved.empty:
        saved = trials[trials["repeat"] == trials["repeat"].min()]
    if saved.empty:
        return None
    shortest = saved.groupby("query")["length"].min()
    straight = np.linalg.norm(np.diff(environment.queries[shortest.index], axis=1), axis=(1, 2))
    query = int((shortest - straight).fillna(-np.inf).idxmax())

    attempts = []
    by_planner = saved[saved["query"] == query].reset_index(names="row").set_index("planner_index")
    for series in study.series:
        tried = [by_planner.loc[p.index] for p in series.planners if p.index in by_planner.index]
        if not tried:
            continue
        trial = next((each for each in tried if each["solved"]), tried[-1])
        trajectory = results.trajectory(trial["row"])
        curve = trajectory.polyline() if trajectory else None
        cover = results.cover(trial["row"])
        attempts.append(
            Attempt(series, trial["row"], trial["field_queries"], trial["status"], curve, cover)
        )
    return Example(environment, results.map(environment), query, attempts)
