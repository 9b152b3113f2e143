#!/usr/bin/env python3
"""Compares the guided sampler with OMPL's planners, on one thread. Usage: planners.py PROGRAM"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import bubblecover

CONFIG = Path(__file__).resolve().parents[2] / "configs/planners.json"
BASELINES = ["RRT-Connect", "BIT*", "RRT*", "PRM*"]
QUANTILES = {"median": 0.5, "90%": 0.9}


def by_planner(trials: pd.DataFrame, column: str) -> pd.DataFrame:
    """A row per seed and query, and a column per planner. A failure counts as infinite."""
    values = trials.assign(value=trials[column].where(trials["status"] == "solved", np.inf))
    return values.pivot(index=["seed", "query"], columns="planner", values="value")


def against_baselines(trials: pd.DataFrame) -> dict[str, float]:
    """For each measure, the best baseline's value divided by the guided sampler's."""
    ours = trials[trials["planner"] == "guided"]
    row = {"solved %": 100 * (ours["status"] == "solved").mean()}
    row["µs"] = 1e6 * ours["seconds"].median()
    for name, column in [("time", "seconds"), ("queries", "field_queries"), ("length", "length")]:
        for label, quantile in QUANTILES.items():
            values = by_planner(trials, column).quantile(quantile, interpolation="higher")
            row[f"{name} {label}"] = values[BASELINES].min() / values["guided"]
    return row


def against_variants(trials: pd.DataFrame) -> dict[str, float]:
    row = {}
    for name, column in [("time", "seconds"), ("queries", "field_queries")]:
        medians = by_planner(trials, column).median()
        row[f"reusable {name}"] = medians["guided"] / medians["reusable"]
    lengths = by_planner(trials, "length").replace(np.inf, np.nan)
    for variant in ("reusable", "budget"):
        for label, quantile in QUANTILES.items():
            ratios = lengths["guided"] / lengths[variant]
            row[f"{variant} length {label}"] = ratios.quantile(quantile)
    return row


def show(title: str, rows: dict[str, dict[str, float]]) -> None:
    table = pd.DataFrame(rows).T
    bundled = table.index.str.startswith("bundled")
    mean = np.exp(np.log(table[~bundled]).mean()).to_frame("geometric mean").T
    print(f"\n{title}")
    print(pd.concat([table[~bundled], mean, table[bundled]]).round(2).to_string())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.argv[1], "run", str(CONFIG), "--out", folder, "--threads", "1"]
        subprocess.run([*command, *sys.argv[2:]], check=True, stdout=subprocess.DEVNULL)
        with bubblecover.load(folder) as results:
            trials = results.trials
    maps = dict(iter(trials.groupby("environment", sort=False, observed=True)))
    show("The best peer's over guided's:", {name: against_baselines(maps[name]) for name in maps})
    show("Guided's over its variants':", {name: against_variants(maps[name]) for name in maps})
    ours = trials[trials["planner"] == "guided"]
    median, high = (ours["length"] / ours["optimal_length"]).quantile([0.5, 0.9])
    print(f"\nLength over the optimum, where it is known: median {median:.4f}, 90% {high:.4f}")
    least = trials.loc[~trials["planner"].isin(BASELINES), "min_clearance"].min()
    print(f"Least clearance of any bubble planner: {least:.2g} m")


if __name__ == "__main__":
    main()
