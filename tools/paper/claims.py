#!/usr/bin/env python3
"""Print, as Markdown, the measurement behind each claim of the paper."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from bubblecover import Results, ResultsError, load

STUDIES = ("first_solution", "shortest_path", "minimum_snap", "reachable_area", "capped_field")
SAMPLERS = ("BRM", "RBG", "EBG")
BASELINES = ("PRM*", "RRT*")
QUERY_BUDGET = 10_000

Measure = Callable[[pd.DataFrame], str]


def number(value: float) -> str:
    if not np.isfinite(value):
        return "inf"
    if 100 <= value < 1e6:
        return f"{value:,.0f}"
    return f"{value:#.3g}"


def table(trials: pd.DataFrame, rows: Iterable[tuple[str, Measure]]) -> str:
    """A column per environment. A measure gets that environment's trials."""
    environments = dict(list(trials.groupby("environment", sort=False)))
    lines = [["", *environments], ["---"] * (len(environments) + 1)]
    lines += [[name, *map(measure, environments.values())] for name, measure in rows]
    return "\n".join("| " + " | ".join(line).replace("*", r"\*") + " |" for line in lines)


def by_planner(trials: pd.DataFrame, measure: Measure) -> str:
    def row(name: str) -> tuple[str, Measure]:
        return name, lambda part: measure(part[part["planner"] == name])

    return table(trials, map(row, trials["planner"].unique()))


def with_failures(trials: pd.DataFrame, column: str) -> pd.Series:
    return trials[column].where(trials["safe"] == 1, np.inf)


def at_query_budget(trials: pd.DataFrame) -> pd.DataFrame:
    budgets = trials[["cover.max_queries", "baseline.max_queries"]]
    return trials[(budgets == QUERY_BUDGET).any(axis=1)]


def queries_per_iteration(trials: pd.DataFrame) -> str:
    return number(trials["field_queries"].sum() / trials["iterations"].sum())


def queries_for_90_percent(trials: pd.DataFrame) -> float:
    return float(np.quantile(with_failures(trials, "field_queries"), 0.9, method="inverted_cdf"))


def saving(sampler: str) -> tuple[str, Measure]:
    def measure(trials: pd.DataFrame) -> str:
        needs = {name: queries_for_90_percent(part) for name, part in trials.groupby("planner")}
        return " and ".join(number(needs[name] / needs[sampler]) for name in BASELINES)

    return sampler, measure


def paired(column: str, top: str, bottom: str) -> tuple[str, Measure]:
    """The ratio of two planners on the same query, each by the median of its repeats."""

    def measure(trials: pd.DataFrame) -> str:
        groups = with_failures(trials, column).groupby([trials["planner"], trials["query"]])
        medians = groups.median()
        ratios = (medians[top] / medians[bottom]).replace([0, np.inf], np.nan).dropna()
        return f"{number(ratios.median())} ({len(ratios)})" if len(ratios) else "none (0)"

    return f"{top} / {bottom}", measure


def widest_gap(trials: pd.DataFrame) -> str:
    def lengths(names: tuple[str, ...]) -> pd.api.typing.SeriesGroupBy:
        chosen = trials["planner"].isin(names) & (trials["safe"] == 1)
        return trials[chosen].groupby("query")["length"]

    gaps = lengths(BASELINES).max() / lengths(SAMPLERS).min()
    return f"{number(gaps.median())}, {number(gaps.max())}"


def reachable(results: Results, iterations: int) -> Measure:
    def measure(trials: pd.DataFrame) -> str:
        curves = (results.reachable_share(row) for row in trials.index)
        shares = [0 if curve is None else curve.loc[:iterations].iloc[-1] for curve in curves]
        middle, low, high = 100 * np.quantile(shares, [0.5, 0.1, 0.9])
        return f"{middle:.1f} ({low:.0f} to {high:.0f})"

    return measure


def needs_detour(results: Results) -> pd.Series:
    """By row: no planner found a safe path for this query within 0.1% of the straight line."""
    trials = results.trials
    ends = [
        results.environments[e].queries[q] for e, q in trials[["environment_index", "query"]].values
    ]
    straight = np.array([np.linalg.norm(goal - start) for start, goal in ends])
    lengths = with_failures(trials, "length")
    shortest = lengths.groupby([trials["environment_index"], trials["query"]]).transform("min")
    return ~(shortest <= 1.001 * straight)


def snap(trials: pd.DataFrame) -> str:
    safe = 100 * trials["safe"].mean()
    return f"{number(np.median(with_failures(trials, 'cost')))} ({safe:.0f}%)"


def safe_success(trials: pd.DataFrame) -> str:
    safe, solved = trials["safe"].mean(), (trials["status"] == "solved").mean()
    return f"{safe:.1%}" + (f" ({solved:.1%})" if solved > safe else "")


def field_errors(results: Results) -> Measure:
    def measure(trials: pd.DataFrame) -> str:
        error = results.environments[trials["environment_index"].iloc[0]].field_error
        return f"{1000 * error['mean_error']:.0f}, {1000 * error['max_overestimate']:.0f}"

    return measure


def clearance(trials: pd.DataFrame) -> str:
    values = trials["min_clearance"].dropna()
    return f"{(values < 0).sum():,} of {len(values):,}; {1000 * values.min():.2g}"


def sections(folder: Path) -> Iterable[str]:
    first, shortest, smooth, area, capped = (load(folder / name) for name in STUDIES)
    yield "# The paper's claims, measured"
    yield (
        f"Written by `tools/reproduce-paper` with bubblecover {first.provenance['version']} on "
        f"{first.provenance['cpu']}. A trial that is not safe counts as infinite. All "
        "sections but the last use the paper's field, Log-GPIS with no cap by the true map."
    )
    yield "\n".join(f"- {each.name}: {each.options['description']}" for each in first.environments)

    yield "## Safe success on the paper's field"
    yield (
        "Log-GPIS with no cap. Each planner stops at its first path, or at a million field "
        "queries. The share solved is in brackets where it is higher."
    )
    yield by_planner(first.trials, safe_success)
    yield "The field's error in mm:"
    yield table(first.trials, [("mean, largest overestimate", field_errors(first))])

    yield f"## Field queries per iteration\n\nAt a budget of {QUERY_BUDGET:,} queries."
    yield by_planner(at_query_budget(shortest.trials), queries_per_iteration)

    yield "## Field queries to 90% safe success\n\nEach planner stops at its first path."
    yield by_planner(first.trials, lambda trials: number(queries_for_90_percent(trials)))
    yield r"How many times more PRM\* and RRT\* need:"
    yield table(first.trials, map(saving, SAMPLERS))
    detours = first.trials[needs_detour(first)]
    yield "The same on the queries for which no planner came within 0.1% of the straight line:"
    count = ("queries", lambda trials: str(trials["query"].nunique()))
    yield table(detours, [count, *map(saving, SAMPLERS)])

    yield "## Length"
    ratios = [paired("length", top, "EBG") for top in (*BASELINES, "BIT*", "BRM", "RBG")]
    yield "First paths: the median ratio, over the queries (in brackets) that both solve safely."
    yield table(first.trials, [*ratios, paired("length", "RRT-Connect, simplified", "EBG")])
    yield "The same on the queries that need such a detour:"
    yield table(detours, ratios)
    yield f"All queries at a budget of {QUERY_BUDGET:,} field queries:"
    yield table(at_query_budget(shortest.trials), ratios)
    yield (
        r"The longest path of PRM\* or RRT\* over the shortest of a bubble planner, among all "
        "budgets and repeats of a query."
    )
    yield table(shortest.trials, [("median, largest", widest_gap)])

    yield "## Reachable area\n\nPer cent of free space: the median, and the 10% and 90% quantiles."
    for iterations in (50, 250, 1000, 5000):
        yield f"After {iterations:,} iterations:"
        yield by_planner(area.trials, reachable(area, iterations))

    yield "## Snap\n\nThe median cost in m²/s⁷ and the safe success, then ratios as for length."
    for bubbles in (400, 3200):
        trials = smooth.trials[smooth.trials["cover.max_bubbles"] == bubbles]
        yield f"With at most {bubbles:,} bubbles:"
        yield by_planner(trials, snap)
        yield table(trials, [paired("cost", "RBG", "EBG"), paired("cost", "BRM", "RBG")])

    yield (
        "## Safety\n\nIn all four studies, the solved trials that come closer to an obstacle than "
        "the robot's radius, and the least clearance in mm."
    )
    yield by_planner(pd.concat(each.trials for each in (first, shortest, smooth, area)), clearance)

    yield "## The capped field\n\nLog-GPIS capped by the true map, which is not the paper's field."
    yield "Safe success:"
    yield by_planner(capped.trials, safe_success)
    yield r"How many times more queries PRM\* and RRT\* need for 90% safe success:"
    yield table(capped.trials, map(saving, SAMPLERS))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds one run for each study of configs/paper")
    try:
        print("\n\n".join(sections(parser.parse_args().folder)))
    except ResultsError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
