"""The summary and the paired comparisons, as data frames and as CSV."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bubblecover import Environment
from bubblecover.report import _statistics as statistics
from bubblecover.report._study import (
    Series,
    Study,
    environment_label,
    median_outcome,
    outcomes,
    ratio,
)

FAILURES = (
    "start_in_collision",
    "goal_in_collision",
    "no_path",
    "budget_exhausted",
    "optimizer_failed",
    "error",
)
MAX_SERIES_FOR_ALL_PAIRS = 12
_MEDIANS = ("field_queries", "seconds", "length", "length_over_optimum", "cost")
_EXPLORING_MEDIANS = ("scans", "replans", "seconds_slowest_step")
# A relative difference below this is a tie: it may come from the solver's tolerance alone.
_TIE_TOLERANCE = 1e-5

Row = dict[str, Any]


def _columns(name: str, estimate: statistics.Estimate) -> Row:
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}


def summary(study: Study) -> pd.DataFrame:
    """A row per environment, series and budget."""
    rows = []
    for environment, series in itertools.product(study.environments, study.series):
        for budget, trials in study.trials_by_budget(environment, series):
            row = {
                "environment": environment_label(environment),
                "planner": series.label,
                "budget": _budget_text(series, budget),
                "objective": series.objective,
                "trials": len(trials),
                "solved": int(trials["solved"].sum()),
                **_columns(
                    "success_rate", statistics.proportion(trials["solved"], trials["query"])
                ),
            }
            for name in _MEDIANS + (_EXPLORING_MEDIANS if series.explores else ()):
                row |= _columns(name, median_outcome(trials, name))
            row["min_clearance"] = trials["min_clearance"].min()
            row["too_close"] = int(trials["too_close"].sum())
            counts = trials["status"].value_counts()
            rows.append(row | {status: int(counts.get(status, 0)) for status in FAILURES})
    return pd.DataFrame(rows)


def paired(study: Study) -> pd.DataFrame:
    """A row per environment, pair of series and measure."""
    pairs = list(itertools.combinations(study.series, 2))
    if len(study.series) > MAX_SERIES_FOR_ALL_PAIRS:
        pairs = pairs[: len(study.series) - 1]
    return pd.DataFrame(
        row
        for environment, pair in itertools.product(study.environments, pairs)
        for row in _compare(study, environment, *pair)
    )


def _budget_text(series: Series, budget: Any) -> str:
    return f"{series.limit} = {budget}" if series.limit else ""


def _compare(study: Study, environment: Environment, a: Series, b: Series) -> Iterator[Row]:
    by_budget_a, by_budget_b = (
        dict(study.trials_by_budget(environment, a)),
        dict(study.trials_by_budget(environment, b)),
    )
    if not by_budget_a or not by_budget_b:
        return
    shared = [budget for budget in by_budget_a if budget in by_budget_b and a.limit == b.limit]
    budget_a, budget_b = (shared or list(by_budget_a))[-1], (shared or list(by_budget_b))[-1]
    measures = ["field_queries", "seconds", "length"]
    if a.objective == b.objective != "length":
        measures.append("cost")
    for measure in measures:
        x, y = _median_by_query(by_budget_a[budget_a], measure).align(
            _median_by_query(by_budget_b[budget_b], measure), join="inner"
        )
        both = np.isfinite(x) & np.isfinite(y)
        wins, losses = (
            int((x < y * (1 - _TIE_TOLERANCE)).sum()),
            int((y < x * (1 - _TIE_TOLERANCE)).sum()),
        )
        yield {
            "environment": environment_label(environment),
            "a": a.label,
            "a_budget": _budget_text(a, budget_a),
            "b": b.label,
            "b_budget": _budget_text(b, budget_b),
            "measure": measure,
            "both_solved": int(both.sum()),
            "only_a_solved": int((np.isfinite(x) & ~both).sum()),
            "only_b_solved": int((np.isfinite(y) & ~both).sum()),
            "neither_solved": int((np.isinf(x) & np.isinf(y)).sum()),
            **_columns("a_over_b", statistics.median(ratio(x, y)[both], x.index[both])),
            "a_better": wins,
            "b_better": losses,
            "p_value": statistics.sign_test(wins, losses),
        }


def _median_by_query(trials: pd.DataFrame, measure: str) -> pd.Series:
    values = pd.Series(outcomes(trials, measure), trials["query"].to_numpy())
    return values.groupby(level=0).median()


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def escape_formula(value: Any) -> Any:
        is_formula = isinstance(value, str) and (
            value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
        )
        return f"'{value}" if is_formula else value

    safe = table.apply(lambda column: column.map(escape_formula))
    # With CRLF line ends, a lone CR in a name is quoted too.
    safe.to_csv(path, index=False, float_format="%.6g", lineterminator="\r\n", encoding="utf-8")
