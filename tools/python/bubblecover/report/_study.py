"""Groups the trials of a result into the series that figures and tables compare."""

from __future__ import annotations

import itertools
import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bubblecover import Environment, Planner, Results
from bubblecover._geometry import Floats
from bubblecover.report import _statistics as statistics
from bubblecover.report._style import LineStyle, choose_styles

_LIMITS = ("max_queries", "max_iterations", "max_bubbles", "max_seconds")
_BUDGETED_STAGES = ("cover", "baseline", "explore", "custom")


@dataclass(frozen=True, eq=False)
class Series:
    """One line of a figure: the variants of a planner that differ in one budget only."""

    label: str
    planners: list[Planner]
    """In order of increasing budget."""
    limit: str | None
    """The name of the swept budget, such as "max_queries"; without a sweep, of one that is set."""
    style: LineStyle

    @property
    def grows_cover(self) -> bool:
        return "cover" in self.planners[0].options

    @property
    def explores(self) -> bool:
        return "explore" in self.planners[0].options

    @property
    def objective(self) -> str:
        return str(self.planners[0].options.get("optimize", {}).get("objective", "length"))

    @property
    def budgets(self) -> list[Any]:
        """One per planner; None if there is no `limit`."""
        return [_budgeted_stage_options(planner).get(self.limit or "") for planner in self.planners]

    @property
    def runs_to_budget(self) -> bool:
        return bool(_budgeted_stage_options(self.planners[0])["stop"] == "budget")


class Study:
    """A result, with its series and each trial's length relative to others."""

    def __init__(self, results: Results) -> None:
        self.results = results
        self.series = _make_series(results.planners)
        shortest = [each for each in self.series if each.objective == "length"]
        self.length_series = shortest or self.series
        """The series in the length charts: those that minimise length, or all if none does."""

        trials = results.trials
        compared = [planner.index for each in self.length_series for planner in each.planners]
        lengths = trials["length"].where(trials["planner_index"].isin(compared))
        worst = lengths.groupby([trials["environment_index"], trials["query"]]).transform("max")
        solved = trials["status"] == "solved"
        self.trials = trials.assign(
            solved=solved,
            # An exploring robot that collides is not solved, but counts here too.
            too_close=(solved & (trials["safe"] == 0)) | (trials["min_clearance"] < 0),
            length_over_worst=ratio(lengths, worst),
            length_over_optimum=ratio(trials["length"], trials["optimal_length"]),
        )
        self._rows = self.trials.groupby(["environment_index", "planner_index"]).indices
        present = {environment for environment, _ in self._rows}
        self.environments = [each for each in results.environments if each.index in present]

    def trials_of(self, environment: Environment, planner: Planner) -> pd.DataFrame:
        return self.trials.iloc[self._rows.get((environment.index, planner.index), [])]

    def trials_by_budget(
        self, environment: Environment, series: Series
    ) -> list[tuple[Any, pd.DataFrame]]:
        """(budget, trials) for each budget of the series that has trials, in increasing order."""
        trials = [self.trials_of(environment, planner) for planner in series.planners]
        return [pair for pair in zip(series.budgets, trials, strict=True) if len(pair[1]) > 0]


def ratio(top: pd.Series, bottom: pd.Series) -> pd.Series:
    """top / bottom, with 0 / 0 = 1: lengths are 0 where the start equals the goal."""
    return (top / bottom).mask(top == bottom, 1.0)


def outcomes(trials: pd.DataFrame, column: str) -> Floats:
    """The column's values, with infinity for each failed trial."""
    return np.where(trials["solved"], trials[column], np.inf)


def median_outcome(trials: pd.DataFrame, column: str) -> statistics.Estimate:
    """The median, with failures as infinite. A ratio to the optimum skips queries without one."""
    known = trials[trials["optimal_length"].notna()] if column == "length_over_optimum" else trials
    return statistics.median(outcomes(known, column), known["query"])


def label(name: str, swept: dict[str, Any]) -> str:
    def text(value: Any) -> str:
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)

    values = ", ".join(f"{key} = {text(value)}" for key, value in swept.items())
    return f"{name} ({values})" if swept else name


def environment_label(environment: Environment) -> str:
    return label(environment.name, environment.swept)


def distinct_samplers(series: Iterable[Series]) -> list[Series]:
    """Leaves out a series that repeats an earlier one's sampler for another objective."""
    kept: list[Series] = []
    objectives: dict[str, str] = {}
    for each in series:
        options = {
            k: v for k, v in _budgeted_stage_options(each.planners[0]).items() if k not in _LIMITS
        }
        key = json.dumps(options, sort_keys=True)
        if objectives.setdefault(key, each.objective) == each.objective:
            kept.append(each)
    return kept


def _budgeted_stage_options(planner: Planner) -> dict[str, Any]:
    if "explore" in planner.options:
        return {"type": "explore", "stop": "goal", **planner.options["explore"]}
    return dict(next(planner.options[key] for key in _BUDGETED_STAGES if key in planner.options))


def _flattened(values: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Turns nested sections into dotted keys, so that a budget inside a swept section is found."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        is_section = isinstance(value, dict) and value
        flat |= _flattened(value, f"{prefix}{key}.") if is_section else {prefix + key: value}
    return flat


def _series_key(planner: Planner) -> tuple[str, str | None]:
    """The label without the swept budget, and that budget's name."""
    swept = _flattened(planner.swept)
    for limit, stage in itertools.product(_LIMITS, _BUDGETED_STAGES):
        if isinstance(swept.get(f"{stage}.{limit}"), int | float):
            del swept[f"{stage}.{limit}"]
            return label(planner.name, swept), limit
    return label(planner.name, swept), None


def _make_series(planners: list[Planner]) -> list[Series]:
    groups: dict[tuple[str, str | None], list[Planner]] = {}
    for planner in planners:
        groups.setdefault(_series_key(planner), []).append(planner)
    firsts = [members[0] for members in groups.values()]
    styles = choose_styles(
        [(_budgeted_stage_options(each)["type"], "baseline" in each.options) for each in firsts]
    )
    names = Counter(name for name, _ in groups)
    series = []
    for ((name, swept), members), style in zip(groups.items(), styles, strict=True):
        given = (
            limit for limit in _LIMITS if _budgeted_stage_options(members[0]).get(limit) is not None
        )
        members.sort(key=lambda planner: _budgeted_stage_options(planner).get(swept or "", 0))
        unique = f"{name}, by {swept}" if swept and names[name] > 1 else name
        series.append(Series(unique, members, swept or next(given, None), style))
    return series
