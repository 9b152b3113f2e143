"""The chosen trials of one or more runs, arranged by map, setting and series."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from bubblecover import Environment, Planner, Results
from bubblecover.report._keys import SelectionError, flattened, label, swept_keys
from bubblecover.report._measures import EXPLORING, SHARED, ratio
from bubblecover.report._robot_names import ROBOT_KEY, robot_names
from bubblecover.report._runs import join
from bubblecover.report._sample import Columns, Sample
from bubblecover.report._selection import Where, selected
from bubblecover.report._series import Series, make_series
from bubblecover.report._settings import Group, make_maps, make_settings, setting_keys
from bubblecover.report._statistics import MIN_UNITS

AnyResults = Results | Sequence[Results]

MAX_ENVIRONMENTS_SHOWN = 24
"""With more, figures and the page pool the maps, and show only the hardest on their own."""
MAX_MAPS_LISTED = 200
"""The page lists at most this many, and leaves the others to the CSV files."""
INVALID = ("start_in_collision", "goal_in_collision")


class Study:
    def __init__(self, results: AnyResults, where: Where | None = None) -> None:
        self.runs = join([results] if isinstance(results, Results) else results)
        self.where = where or {}
        trials = self.runs.trials
        if trials.empty:
            raise SelectionError("the results hold no trial yet")
        # Taken before the selection, so that a trial has the same ratio in every subset.
        trials = trials.assign(length_over_best=_length_over(trials, trials["safe"] == 1, "min"))
        if self.where:
            trials = trials[selected(self.runs, self.where)]
        self._rows = trials.groupby(["environment_index", "planner_index"]).indices
        self.environments = [self.runs.environments[i] for i in sorted({i for i, _ in self._rows})]
        self.planners = [self.runs.planners[i] for i in sorted({i for _, i in self._rows})]

        # From all planners, so that each keeps its style in every subset.
        self.series = [
            Series(each.label, present, each.limit, each.style)
            for each in make_series(self.runs.planners)
            if (present := [planner for planner in each.planners if planner in self.planners])
        ]
        shortest = [each for each in self.series if each.objective == "length"]
        self.length_series = shortest or self.series
        """The series in the length charts: those that minimise length, or all if none does."""

        self.robots = dict(enumerate(robot_names(self.runs.environments)))
        """The name of each environment's robot, by index."""
        self.setting_keys = setting_keys(self.runs.environments, self.robots)
        self.settings = make_settings(self.environments, self.setting_keys, self.robots)
        self.maps = make_maps(self.environments)
        self._map_indices = {
            each.index: index for index, map_ in enumerate(self.maps) for each in map_.environments
        }
        self.trials = self._with_derived_columns(trials)
        """Its index labels are positions in `runs.trials`."""
        self._columns = Columns(self.trials)

    @property
    def has_many_maps(self) -> bool:
        return len(self.environments) > MAX_ENVIRONMENTS_SHOWN and len(self.maps) > 1

    @cached_property
    def by_robot(self) -> list[Group]:
        """The environments of each robot. The label is empty if there is only one."""
        groups = make_settings(self.environments, [ROBOT_KEY], self.robots)
        if len(groups) == 1:
            return [Group("", self.environments)]
        return [Group(each.values[ROBOT_KEY], each.environments) for each in groups]

    @property
    def pooled_maps(self) -> str:
        """What a pooled row holds, in words."""
        return "the maps of each robot" if self.by_robot[1:] else f"{len(self.maps)} maps"

    @cached_property
    def environment_keys(self) -> list[str]:
        return swept_keys(self.environments)

    @cached_property
    def planner_keys(self) -> list[str]:
        return swept_keys(self.planners)

    @cached_property
    def budget_keys(self) -> set[str]:
        return {each.budget_key for each in self.series if each.budget_key and each.planners[1:]}

    @cached_property
    def measures(self) -> list[str]:
        """Those that the trials have values for, in the order in which tables show them."""

        def recorded(*names: str) -> list[str]:
            return [name for name in names if name in self.trials and (self.trials[name] > 0).any()]

        return [
            *("field_queries", *recorded("field_calls"), "seconds"),
            *recorded("seconds_cpu", *SHARED),
            *("length", "length_over_best"),
            *(["length_over_optimum"] if self.trials["optimal_length"].notna().any() else []),
            *(["cost"] if any(each.objective != "length" for each in self.series) else []),
            *(EXPLORING if any(each.explores for each in self.series) else ()),
        ]

    def map_index(self, environment: Environment) -> int:
        return self._map_indices[environment.index]

    def count_maps(self, environments: Iterable[Environment]) -> int:
        return len(set(map(self.map_index, environments)))

    def alone(self, environment: Environment) -> Group:
        """A group of one, with a label that leaves out the folders that all maps share."""
        swept = flattened(environment.swept)
        setting = {key: swept[key] for key in self.setting_keys if key in swept}
        return Group(label(self.maps[self.map_index(environment)].label, setting), [environment])

    def together(self, environments: list[Environment], setting: str = "") -> Group:
        maps = f"{self.count_maps(environments)} maps"
        return Group(f"{maps}, {setting}" if setting else maps, environments)

    def interval_note(self, environments: Iterable[Environment]) -> str:
        """What a figure over these environments says about its intervals."""
        maps: dict[str, set[int]] = {}
        for each in environments:
            maps.setdefault(self.robots[each.index], set()).add(self.map_index(each))
        counts = sorted({len(each) for each in maps.values()})
        if not counts or counts == [1]:
            return ""
        scope = " or ".join(map(str, counts)) + " maps" + " for each robot" * (len(maps) > 1)
        if counts[0] >= MIN_UNITS:
            return f"Pooled over {scope}. Intervals treat a map as the unit."
        if counts[-1] >= MIN_UNITS:
            return f"Pooled over {scope}. Intervals treat a map as the unit from {MIN_UNITS} maps."
        return f"Pooled over {scope}. Intervals hold for these maps only."

    def sample(
        self,
        environments: Sequence[Environment],
        planners: Sequence[Planner],
        min_maps: int = MIN_UNITS,
    ) -> Sample:
        """Their trials. With `min_maps` or more, the unit of its intervals is the map."""
        return self.sample_of(itertools.product(environments, planners), min_maps)

    def sample_of(
        self, pairs: Iterable[tuple[Environment, Planner]], min_maps: int = MIN_UNITS
    ) -> Sample:
        cells = [
            (environment, rows)
            for environment, planner in pairs
            if (rows := self._rows.get((environment.index, planner.index))) is not None
        ]
        joined = np.concatenate([np.empty(0, np.int64), *(rows for _, rows in cells)])
        return Sample(self._columns, joined, self.count_maps(each for each, _ in cells) >= min_maps)

    def by_budget(
        self, group: Group, series: Series, min_maps: int = MIN_UNITS
    ) -> list[tuple[Any, Sample]]:
        """(budget, trials) for each budget of the series that has trials, in increasing order."""
        samples = [self.sample(group.environments, [each], min_maps) for each in series.planners]
        return [pair for pair in zip(series.budgets, samples, strict=True) if len(pair[1]) > 0]

    @property
    def at_largest_budgets(self) -> list[Planner]:
        return [each.planners[-1] for each in self.series]

    def _with_derived_columns(self, trials: pd.DataFrame) -> pd.DataFrame:
        environments, planners = trials["environment_index"], trials["planner_index"]
        solved, safe = trials["status"] == "solved", trials["safe"] == 1
        compared = [planner.index for each in self.length_series for planner in each.planners]
        maps = [self._map_indices.get(each.index, -1) for each in self.runs.environments]
        # A map's query has one number under every setting, as those trials are not independent.
        counts = [max(len(each.queries) for each in map_.environments) for map_ in self.maps]
        map_indices = np.take(maps, environments)
        return trials.assign(
            solved=solved,
            safe=safe,
            # A query is invalid if every trial finds its start or its goal in collision.
            invalid=trials["status"]
            .isin(INVALID)
            .groupby([environments, trials["query"]])
            .transform("all"),
            # An exploring robot that collides is not solved, but counts here too.
            too_close=(solved & ~safe) | (trials["min_clearance"] < 0),
            explores=planners.isin([p.index for p in self.planners if "explore" in p.options]),
            map_index=map_indices,
            query_index=np.cumsum([0, *counts])[map_indices] + trials["query"],
            length_over_worst=_length_over(trials, safe & planners.isin(compared), "max"),
            length_over_optimum=ratio(trials["length"].values, trials["optimal_length"].values),
        )


def length_unit(environments: Iterable[Environment]) -> str:
    units = {"rad" if "rad" in each.joint_units else "m" for each in environments}
    return " or ".join(sorted(units))


def _length_over(trials: pd.DataFrame, among: pd.Series, extreme: str) -> Any:
    """Each length over the least or the greatest that was found for its query."""
    lengths = trials["length"].where(among)
    base = lengths.groupby([trials["environment_index"], trials["query"]]).transform(extreme)
    return ratio(lengths.to_numpy(), base.to_numpy())
