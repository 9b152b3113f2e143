"""A set of trials, and its rates and medians."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bubblecover._geometry import Floats, Integers
from bubblecover.report import _statistics as statistics
from bubblecover.report._measures import MEASURES, SAFE_RATE, outcomes


class Columns:
    """The trials' columns as arrays. Pandas takes too long over thousands of small sets."""

    def __init__(self, trials: pd.DataFrame) -> None:
        self._trials = trials
        self._values: dict[str, NDArray[Any]] = {}
        self._outcomes: dict[str, Floats] = {}

    def values(self, name: str) -> NDArray[Any]:
        if name not in self._values:
            self._values[name] = self._trials[name].to_numpy()
        return self._values[name]

    def outcomes(self, measure: str) -> Floats:
        if measure not in self._outcomes:
            self._outcomes[measure] = outcomes(self._trials, measure)
        return self._outcomes[measure]


@dataclass(frozen=True, eq=False)
class Sample:
    columns: Columns
    rows: Integers
    """Positions in the study's trials."""
    by_map: bool = False
    """Whether intervals treat a map as the unit, and not a query."""
    _by_query: dict[str, tuple[Integers, Floats]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> NDArray[Any]:
        return np.asarray(self.columns.values(column)[self.rows])

    @property
    def units(self) -> Integers:
        return self["map_index" if self.by_map else "query_index"]

    @property
    def has_unsafe(self) -> bool:
        """Whether some trial is solved but not safe."""
        return bool((self["solved"] != self["safe"]).any())

    def outcomes(self, measure: str) -> Floats:
        return self.columns.outcomes(measure)[self.rows]

    def share(self, hits: NDArray[np.bool_], units: Integers) -> statistics.Estimate:
        return (statistics.pooled_proportion if self.by_map else statistics.proportion)(hits, units)

    def estimate(self, measure: str) -> statistics.Estimate:
        """A rate, or a median in which a trial that is not safe counts as infinite."""
        if measure == SAFE_RATE:
            return self.share(self["safe"], self.units)
        if measure == "success_rate":
            return self.share(self["solved"], self.units)
        values = self.outcomes(measure)
        known = ~np.isnan(values)
        median = statistics.pooled_median if self.by_map else statistics.median
        return median(values[known], self.units[known])

    def by_query(self, name: str) -> tuple[Integers, Floats]:
        """Each `query_index`, and the median over its repeats of a measure or another column."""
        if name not in self._by_query:
            values = self.outcomes(name) if name in MEASURES else self[name].astype(float)
            self._by_query[name] = statistics.group_medians(self["query_index"], values)
        return self._by_query[name]
