"""Chooses the trials that the pictures of a map show."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from bubblecover import Cover, Environment, ExplorationStep, MapSketch, RobotModel, Trajectory
from bubblecover._geometry import Floats
from bubblecover.report._series import Series
from bubblecover.report._study import Study


@dataclass(frozen=True, eq=False)
class Attempt:
    """The trial that is shown for one series."""

    series: Series
    field_queries: int
    status: str
    is_safe: bool
    trajectory: Trajectory | None
    cover: Cover | None
    steps: list[ExplorationStep] | None = None

    @cached_property
    def curve(self) -> Floats | None:
        return self.trajectory.polyline() if self.trajectory else None

    @property
    def label(self) -> str:
        if self.is_safe:
            return self.series.label
        fault = "too close" if self.status == "solved" else self.status.replace("_", " ")
        return f"{self.series.label}: {fault}"

    @property
    def title(self) -> str:
        return f"{self.label}, {self.field_queries:,} queries"


@dataclass(frozen=True, eq=False)
class Example:
    """A query to draw, with each series' trial at the smallest budget that solved it safely.

    A series that never did is shown at its largest budget.
    """

    label: str
    environment: Environment
    sketch: MapSketch
    query: int
    attempts: list[Attempt]
    robot: RobotModel | None = None
    """Set if it is from a URDF."""

    @property
    def is_spatial(self) -> bool:
        """Whether the map is 3D."""
        return len(self.sketch.bounds_min) == 3

    @property
    def ends(self) -> Floats:
        return np.asarray(self.environment.queries[self.query])


def choose_example(study: Study, environment: Environment) -> Example | None:
    """Of the saved queries, if any, the one whose shortest path makes the longest detour."""
    saved = _saved_trials(study, environment)
    if saved.empty:
        return None
    shortest = saved.groupby("query")["length"].min()
    straight = np.linalg.norm(np.diff(environment.queries[shortest.index], axis=1), axis=(1, 2))
    query = int((shortest - straight).fillna(-np.inf).idxmax())

    shown = saved[saved["query"] == query]
    by_planner = dict(zip(shown["planner_index"], shown.index, strict=True))
    attempts = []
    for series in study.series:
        if tried := [by_planner[p.index] for p in series.planners if p.index in by_planner]:
            trial = next((each for each in tried if shown.at[each, "safe"]), tried[-1])
            attempts.append(_attempt(study, series, trial))
    results, row = study.runs.source(shown.index[0])
    index = results.trials["environment_index"].iat[row]
    label = study.alone(environment).label
    return Example(label, environment, results.map(index), query, attempts, results.robot(index))


def _saved_trials(study: Study, environment: Environment) -> pd.DataFrame:
    trials = study.trials.iloc[study.sample([environment], study.planners).rows]
    is_example = np.zeros(len(trials), dtype=bool)
    for index, results in enumerate(study.runs.results):
        is_example |= ((trials["run_index"] == index) & trials["row"].isin(results.examples)).values
    if "trajectories" in environment.options["metrics"]["save"] and not is_example.any():
        return trials[trials["repeat"] == trials["repeat"].min()]
    return trials[is_example]


def _attempt(study: Study, series: Series, trial: int) -> Attempt:
    results, row = study.runs.source(trial)
    effort, status, is_safe = (
        study.trials.at[trial, c] for c in ("field_queries", "status", "safe")
    )
    steps = results.exploration(row) if series.explores else None
    return Attempt(
        series, effort, status, is_safe, results.trajectory(row), results.cover(row), steps
    )
