"""The summaries: by environment, pooled over the maps, and by map."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from bubblecover import Environment, Planner
from bubblecover.report._keys import Entry, as_cell, entry_label, value_of
from bubblecover.report._measures import EXPLORING, SAFE_RATE, SHARED
from bubblecover.report._robot_names import ROBOT_KEY
from bubblecover.report._sample import Sample
from bubblecover.report._series import Series
from bubblecover.report._settings import PATH_KEYS, Group
from bubblecover.report._statistics import Estimate
from bubblecover.report._study import Study, length_unit

FAILURES = (
    "start_in_collision",
    "goal_in_collision",
    "no_path",
    "budget_exhausted",
    "optimizer_failed",
    "error",
)
_MEDIANS = ("field_queries", "seconds", "length", "length_over_optimum", "cost")

Row = dict[str, Any]


def summary(study: Study) -> pd.DataFrame:
    """A row per environment, series and budget."""
    rows = []
    for environment in study.environments:
        group = study.alone(environment)
        values = environment_cells(study, environment)
        for row in _rows(study, group):
            first = {"environment": entry_label(environment)}
            last = {"_group": group.label, "_index": environment.index}
            rows.append(first | row | values | last)
    return _keys_last(pd.DataFrame(rows), study.environment_keys + study.planner_keys)


def pooled(study: Study) -> pd.DataFrame:
    """A row per setting, series and budget, over all maps."""
    rows = [
        row | setting.values | {"_group": setting.label, "_index": index}
        for index, setting in enumerate(study.settings)
        for row in _rows(study, setting, with_maps=True)
    ]
    return _keys_last(pd.DataFrame(rows), study.setting_keys + study.planner_keys)


def maps(study: Study) -> pd.DataFrame:
    """A row per map over all settings and planners at their largest budgets, the hardest first."""
    paths = [key for key in PATH_KEYS if key in study.environment_keys]
    rows = [
        {
            "map": each.label,
            **key_cells(each.environments[0], paths),
            "trials": len(sample),
            SAFE_RATE: sample["safe"].mean(),
            "success_rate": sample["solved"].mean(),
            **{name: sample.estimate(name).value for name in ("field_queries", "seconds")},
            "length": sample.estimate("length").value if _has_one_robot(study, each) else np.nan,
            "_index": index,
            "_invalid": sample["invalid"].all(),
            "_effort": sample["field_queries"].mean(),
        }
        for index, each in enumerate(study.maps)
        if len(sample := study.sample(each.environments, study.at_largest_budgets)) > 0
    ]
    # The mean decides between maps whose medians are infinite.
    rows.sort(key=lambda r: (r["_invalid"], r[SAFE_RATE], -r["field_queries"], -r["_effort"]))
    return pd.DataFrame(rows)


def _has_one_robot(study: Study, group: Group) -> bool:
    return len({study.robots[each.index] for each in group.environments}) == 1


def public(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that only the page and the LaTeX table use."""
    return table[[name for name in table if not name.startswith("_")]]


def shown_measures(study: Study, table: pd.DataFrame) -> list[str]:
    """The columns of a summary that a reader is shown: those that say something of their own."""
    differs = (table["safe"] != table["solved"]).any()
    names = [SAFE_RATE, *(["success_rate"] if differs else []), *study.measures]
    hidden = {name for name in names if name not in table or table[name].isna().all()}
    hidden.add("seconds_cpu")
    if "length_over_optimum" in set(names) - hidden or len(study.runs.planners) == 1:
        hidden.add("length_over_best")
    if (table["objective"] == "length").all():
        hidden.add("cost")
    return [name for name in names if name not in hidden]


def estimate_cells(name: str, estimate: Estimate) -> Row:
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}


def key_cells(entry: Entry, keys: Iterable[str]) -> Row:
    return {key: as_cell(value_of(entry, key)) for key in keys}


def environment_cells(study: Study, environment: Environment) -> Row:
    """Its swept values, and its robot if that tells settings apart."""
    robot = {ROBOT_KEY: study.robots[environment.index]} if ROBOT_KEY in study.setting_keys else {}
    return robot | key_cells(environment, study.environment_keys)


def _rows(study: Study, group: Group, with_maps: bool = False) -> Iterator[Row]:
    for series in study.series:
        for planner, budget in zip(series.planners, series.budgets, strict=True):
            if len(sample := study.sample(group.environments, [planner], min_maps=2)) == 0:
                continue
            yield {
                "planner": series.label,
                "budget": series.budget_text(budget),
                "objective": series.objective,
                **({"maps": len(np.unique(sample["map_index"]))} if with_maps else {}),
                **_results(study, series, sample),
                **key_cells(planner, study.planner_keys),
                **_display_cells(group, series, planner),
            }


def _results(study: Study, series: Series, sample: Sample) -> Row:
    def estimates(names: Iterable[str]) -> Row:
        cells = (estimate_cells(name, sample.estimate(name)).items() for name in names)
        return dict(itertools.chain.from_iterable(cells))

    statuses = Counter(sample["status"][~sample["solved"]])
    return {
        "trials": len(sample),
        "solved": int(sample["solved"].sum()),
        **estimates(["success_rate", *_MEDIANS, *(EXPLORING if series.explores else ())]),
        "min_clearance": np.fmin.reduce(sample["min_clearance"]),
        "too_close": int(sample["too_close"].sum()),
        **{status: statuses[status] for status in FAILURES},
        "safe": int(sample["safe"].sum()),
        **estimates([SAFE_RATE, "length_over_best"]),
        **estimates(name for name in ("field_calls", "seconds_cpu") if name in study.measures),
        **{name: _shared(sample[name]) for name in SHARED if name in study.measures},
    }


def _shared(values: Any) -> float:
    """The median over the trials that used a shared cover, or else 0. NaN if not recorded."""
    if (values > 0).any():
        return float(np.median(values[values > 0]))
    return 0.0 if (values == 0).any() else np.nan


def _display_cells(group: Group, series: Series, planner: Planner) -> Row:
    return {
        "_name": planner.name,
        "_color": series.style.color,
        "_largest": planner is series.planners[-1],
        "_unit": length_unit(group.environments),
    }


def _keys_last(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    present = [key for key in dict.fromkeys(keys) if key in table]
    return table[[*(name for name in table if name not in present), *present]]
