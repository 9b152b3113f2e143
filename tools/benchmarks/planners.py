#!/usr/bin/env python3
"""Compares the guided sampler with OMPL's planners, on one thread. Usage: planners.py PROGRAM"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import bubblecover

CONFIG = Path(__file__).resolve().parents[2] / "configs/planners.json"
BASELINES = ["RRT-Connect", "BIT*", "RRT*", "PRM*"]
QUANTILES = {"median": 0.5, "90%": 0.9}
# The maps on which the guided sampler's constants were fitted. The others are held out.
FITTED_ON = [
    "HouseExpo 1451",
    "HouseExpo 0000",
    "HouseExpo 01e5",
    "HouseExpo 524f",
    "Gazebo Room",
    "warehouse",
    "Willow",
    "office scan",
    "building 079",
    "bundled flat",
    "bundled clutter",
    "bundled hotel room",
]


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


def slowest_trials(trials: pd.DataFrame) -> dict[str, float]:
    """The 99th percentiles. RRT-Connect's failures count only with the time that they took."""
    ours = by_planner(trials, "seconds")["guided"].quantile(0.99, interpolation="higher")
    seconds = trials.loc[trials["planner"] == "RRT-Connect", "seconds"]
    theirs = seconds.quantile(0.99, interpolation="higher")
    row = {"guided µs": 1e6 * ours, "RRT-Connect µs": 1e6 * theirs, "ratio": theirs / ours}
    failures = np.isinf(by_planner(trials, "seconds")).sum()
    return row | {f"{name} fails": failures[name] for name in ("guided", "RRT-Connect")}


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


def show(
    title: str, measure: Callable[[pd.DataFrame], dict[str, float]], trials: pd.DataFrame
) -> pd.DataFrame:
    """Prints a row for each map, and a geometric mean for the fitted and the held-out ones."""
    maps = trials.groupby("environment", sort=False, observed=True)
    table = pd.DataFrame({name: measure(rows) for name, rows in maps}).T
    fitted = table.index.isin(FITTED_ON)
    parts = []
    for label, rows in [("FITTED", table[fitted]), ("HELD OUT", table[~fitted])]:
        with np.errstate(divide="ignore"):
            parts += [rows, np.exp(np.log(rows).mean()).to_frame(f"{label}, geometric mean").T]
    print(f"\n{title}")
    print(pd.concat(parts).round(2).to_string())
    return table


def summarize(trials: pd.DataFrame, speedups: pd.Series, tail_ratios: pd.Series) -> None:
    held_out = speedups[~speedups.index.isin(FITTED_ON)]
    print(
        f"\nThe fastest peer's median time over guided's, on {len(held_out)} held-out maps: "
        f"geometric mean {np.exp(np.log(held_out).mean()):.1f}, least {held_out.min():.1f}"
    )
    print(
        f"Guided's 99th percentile is below RRT-Connect's on {(tail_ratios > 1).sum()} of "
        f"{len(tail_ratios)} maps; least ratio {tail_ratios.min():.2f} ({tail_ratios.idxmin()})"
    )
    ours = trials[trials["planner"] == "guided"]
    median, high = (ours["length"] / ours["optimal_length"]).quantile([0.5, 0.9])
    print(f"Length over the optimum, where it is known: median {median:.4f}, 90% {high:.4f}")
    solved = trials[~trials["planner"].isin(BASELINES) & (trials["status"] == "solved")]
    print(
        f"Least clearance in {len(solved)} solved trials of bubble planners: "
        f"{solved['min_clearance'].min():.2g} m; {(solved['min_clearance'] < 0).sum()} are negative"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.argv[1], "run", str(CONFIG), "--out", folder, "--threads", "1"]
        subprocess.run([*command, *sys.argv[2:]], check=True, stdout=subprocess.DEVNULL)
        with bubblecover.load(folder) as results:
            trials = results.trials
    peers = show("The best peer's over guided's:", against_baselines, trials)
    tails = show("The 99th percentile of the time:", slowest_trials, trials)
    show("Guided's over its variants':", against_variants, trials)
    summarize(trials, peers["time median"], tails["ratio"])


if __name__ == "__main__":
    main()
