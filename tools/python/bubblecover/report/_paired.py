"""Compares two planners query by query."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bubblecover._geometry import Floats, Integers
from bubblecover.report import _statistics as statistics
from bubblecover.report._keys import entry_label
from bubblecover.report._measures import TIE_TOLERANCE, ratio
from bubblecover.report._sample import Sample
from bubblecover.report._series import Series, find_series
from bubblecover.report._settings import Group
from bubblecover.report._study import Study
from bubblecover.report._tables import Row, environment_cells, estimate_cells

MAX_SERIES_FOR_ALL_PAIRS = 12


def paired(study: Study, reference: str | None = None) -> pd.DataFrame:
    """A row per environment, pair of series and measure."""
    pairs = choose_pairs(study, reference)
    rows = []
    for environment in study.environments:
        name, group = {"environment": entry_label(environment)}, study.alone(environment)
        values = environment_cells(study, environment) | {"_index": environment.index}
        rows += [name | row | values for row in _rows(study, group, pairs)]
    return pd.DataFrame(rows)


def pooled_paired(study: Study, reference: str | None = None) -> pd.DataFrame:
    """A row per setting, pair of series and measure, over all maps."""
    pairs = choose_pairs(study, reference)
    return pd.DataFrame(
        row | setting.values | {"_index": index}
        for index, setting in enumerate(study.settings)
        for row in _rows(study, setting, pairs)
    )


def choose_pairs(study: Study, reference: str | None) -> list[tuple[Series, Series]]:
    if reference is not None:
        base = find_series(study.series, reference)
        return [(each, base) for each in study.series if each is not base]
    pairs = list(itertools.combinations(study.series, 2))
    return pairs[: len(study.series) - 1] if len(study.series) > MAX_SERIES_FOR_ALL_PAIRS else pairs


def signs(a: Floats, b: Floats) -> Integers:
    """1 where `a` is lower, -1 where `b` is, and 0 for a tie."""
    return (a < b * (1 - TIE_TOLERANCE)).astype(np.int64) - (b < a * (1 - TIE_TOLERANCE))


def _rows(study: Study, group: Group, pairs: list[tuple[Series, Series]]) -> Iterator[Row]:
    samples = {each: dict(study.by_budget(group, each, min_maps=2)) for each in study.series}
    for a, b in pairs:
        if not samples[a] or not samples[b]:
            continue
        shared = [budget for budget in samples[a] if budget in samples[b] and a.limit == b.limit]
        budget_a, budget_b = (shared or list(samples[a]))[-1], (shared or list(samples[b]))[-1]
        names = {
            "a": a.label,
            "a_budget": a.budget_text(budget_a),
            "b": b.label,
            "b_budget": b.budget_text(budget_b),
        }
        measures = ["field_queries", "seconds", "length"]
        if a.objective == b.objective != "length":
            measures.append("cost")
        for row in _compare(samples[a][budget_a], samples[b][budget_b], measures):
            yield names | row | {"_group": group.label}


def _compare(a: Sample, b: Sample, measures: list[str]) -> Iterator[Row]:
    (queries_a, maps), (queries_b, _) = a.by_query("map_index"), b.by_query("map_index")
    queries, in_a, in_b = np.intersect1d(queries_a, queries_b, True, return_indices=True)
    if len(queries) == 0:
        return
    units = maps[in_a].astype(np.int64) if a.by_map and b.by_map else queries
    median = statistics.median if units is queries else statistics.pooled_median
    # A query is solved if more than half of its repeats are.
    solved = a.by_query("solved")[1][in_a] == 1, b.by_query("solved")[1][in_b] == 1
    solved_counts = _counts("solved", *solved)
    for measure in measures:
        x, y = a.by_query(measure)[1][in_a], b.by_query(measure)[1][in_b]
        both = np.isfinite(x) & np.isfinite(y)
        # A map goes to the planner that wins more of its queries.
        leads = np.bincount(units - units.min(), signs(x, y))
        wins, losses = int((leads > 0).sum()), int((leads < 0).sum())
        yield {
            "measure": measure,
            **solved_counts,
            **estimate_cells("a_over_b", median(ratio(x[both], y[both]), units[both])),
            "a_better": wins,
            "b_better": losses,
            "p_value": statistics.sign_test(wins, losses),
            **_counts("safe", np.isfinite(x), np.isfinite(y)),
        }


def _counts(what: str, a: NDArray[np.bool_], b: NDArray[np.bool_]) -> dict[str, Any]:
    neither, only_b, only_a, both = np.bincount(2 * a + b, minlength=4).tolist()
    counts = {"both": both, "only_a": only_a, "only_b": only_b, "neither": neither}
    return {f"{who}_{what}": count for who, count in counts.items()}
