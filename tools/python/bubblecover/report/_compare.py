"""Pairs the trials of two runs, and finds what got better or worse."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bubblecover import Results
from bubblecover._geometry import Floats, Integers
from bubblecover.report import _statistics as statistics
from bubblecover.report._keys import Entry, SelectionError, flat_label, flattened
from bubblecover.report._matching import match_environments, match_planners, match_trials
from bubblecover.report._measures import SAFE_RATE, outcomes, ratio
from bubblecover.report._paired import signs
from bubblecover.report._series import objective_of
from bubblecover.report._study import Study
from bubblecover.report._worst import replay_command

Json = dict[str, Any]

_SIGNIFICANCE = 0.05
# Two runs of one program can differ by this factor in every timing.
_TIMING_NOISE = 1.25
_MAX_TRIALS = 10
_UNTIMED = ["status", "safe", "field_queries", "iterations", "bubbles", "length", "cost"]
_PROVENANCE = ("version", "commit", "sources", "compiler", "host", "cpu", "simd", "threads")


def compare(a: Results, b: Results) -> Json:
    """How run `b` differs from run `a`: the object that `bubblecover compare --json` prints."""
    return _Comparison(a, b).as_json()


class _Comparison:
    def __init__(self, a: Results, b: Results) -> None:
        self.results = a, b
        self.is_same_program = all(
            a.provenance[k] == b.provenance[k] for k in ("sources", "compiler")
        )
        self.studies = Study(a), Study(b)
        self.environments, self.planners = match_environments(a, b), match_planners(a, b)
        self.pairs = match_trials((a.trials, b.trials), self.environments, self.planners)
        if self.pairs.empty:
            raise SelectionError(f"the runs have no trial in common: {self._why_unpaired()}")
        self.a, self.b = (
            study.trials.iloc[self.pairs[side]]
            for study, side in zip(self.studies, "ab", strict=True)
        )
        names = ["field_queries", "field_calls", "seconds", "length", "cost"]
        self.outcomes = {name: (outcomes(self.a, name), outcomes(self.b, name)) for name in names}
        self.safe = self.a["safe"].to_numpy(), self.b["safe"].to_numpy()
        self.queries = self.pairs["query"].to_numpy()
        self.changed = np.zeros(len(self.pairs), dtype=bool)
        for name in _UNTIMED:
            x, y = self.a[name].to_numpy(), self.b[name].to_numpy()
            self.changed |= (x != y) & ~(pd.isna(x) & pd.isna(y))

    def as_json(self) -> Json:
        a, b = self.results
        by_environment = self.pairs.groupby(["environment", "planner"]).indices
        return {
            "a": str(a.path),
            "b": str(b.path),
            "paired_trials": len(self.pairs),
            "changed_trials": int(self.changed.sum()),
            "only_in_a": self._unpaired(0),
            "only_in_b": self._unpaired(1),
            "differences": list(self._differences()),
            "planners": list(self._judge_planners()),
            "environments": [
                {"environment": self._environment_label(environment), **self._judge(planner, rows)}
                for (environment, planner), rows in by_environment.items()
            ],
            "worst_trials": list(self._worst_trials()),
        }

    def _why_unpaired(self) -> str:
        if not self.planners or not self.environments:
            kind = "environment" if self.planners else "planner"
            return f"no {kind} of the first matches one of the second, by name or by its options"
        return (
            "their starts and goals differ. Random pairs depend on the map, the seed, and the "
            "robot's radius unless queries.radius is set"
        )

    def _environment_label(self, place: int) -> str:
        return self.studies[1].alone(self.environments[place][1]).label

    def _unpaired(self, side: int) -> Json:
        results = self.results[side]
        matched = {pair[side] for pair in [*self.environments, *self.planners]}
        return {
            "trials": len(results.trials) - len(self.pairs),
            "environments": [flat_label(e) for e in results.environments if e not in matched],
            "planners": [flat_label(each) for each in results.planners if each not in matched],
        }

    def _differences(self) -> Iterator[Json]:
        a, b = (each.provenance for each in self.results)
        for key in _PROVENANCE:
            if a[key] != b[key]:
                yield {"in": "provenance", "key": key, "a": a[key], "b": b[key]}
        yield from _option_differences("environment", self.environments)
        yield from _option_differences("planner", self.planners)

    def _judge_planners(self) -> Iterator[Json]:
        """Different robots are judged apart, and then each entry names its robot."""
        robots = self.b["environment_index"].map(self.studies[1].robots).to_numpy()
        groups = self.pairs.assign(robot=robots).groupby(["robot", "planner"]).indices
        is_mixed = len(set(robots)) > 1
        for (robot, planner), rows in groups.items():
            yield ({"robot": robot} if is_mixed else {}) | self._judge(planner, rows)

    def _judge(self, planner: int, rows: Integers) -> Json:
        before, after = self.planners[planner]
        queries, (safe_a, safe_b) = self.queries[rows], (each[rows] for each in self.safe)
        measures = {
            SAFE_RATE: {"a": float(safe_a.mean()), "b": float(safe_b.mean())}
            | _verdict(queries, safe_b.astype(np.int64) - safe_a)
        }
        has_cost = objective_of(before) == objective_of(after) != "length"
        for name, (x, y) in self.outcomes.items():
            if (name != "cost" or has_cost) and not np.isnan(x[rows] + y[rows]).any():
                measures[name] = _judge_measure(name, x[rows], y[rows], queries)
        is_same_work = before.options == after.options and not self.changed[rows].any()
        if is_same_work and self.is_same_program and measures["seconds"]["verdict"] != "same":
            # Then only the machine can have been faster or slower.
            measures["seconds"]["verdict"] = "unclear"
        return {
            "planner": flat_label(after),
            "planner_in_a": flat_label(before),
            "trials": len(rows),
            "changed_trials": int(self.changed[rows].sum()),
            "became_safe": int((safe_b & ~safe_a).sum()),
            "became_unsafe": int((safe_a & ~safe_b).sum()),
            "measures": measures,
        }

    def _worst_trials(self) -> Iterator[Json]:
        """Those that are no longer safe, and then those whose length grew the most."""
        before, after = self.outcomes["length"]
        worse = np.flatnonzero(signs(before, after) > 0)
        growth = ratio(after[worse], before[worse])
        for row in worse[np.argsort(-growth, kind="stable")[:_MAX_TRIALS]]:
            pair, trial = self.pairs.iloc[row], self.b.iloc[row]
            fault = "too close" if trial["solved"] else trial["status"].replace("_", " ")
            longer = f"length {before[row]:.3f} -> {after[row]:.3f}"
            yield {
                "environment": self._environment_label(pair["environment"]),
                "planner": flat_label(self.planners[pair["planner"]][1]),
                "query": int(trial["query"]),
                "repeat": int(trial["repeat"]),
                "change": longer if trial["safe"] else f"safe -> {fault}",
                "row_a": int(pair["a"]),
                "row_b": int(pair["b"]),
                "command": replay_command(self.results[1], pair["b"]),
            }


def _judge_measure(name: str, a: Floats, b: Floats, queries: Integers) -> Json:
    both = np.isfinite(a) & np.isfinite(b)
    change = statistics.median(ratio(b[both], a[both]), queries[both])
    verdict = _verdict(queries, signs(b, a))
    if name == "seconds" and 1 / _TIMING_NOISE < change.value < _TIMING_NOISE:
        verdict["verdict"] = "unclear"
    names = ("a", "b", "b_over_a", "b_over_a_low", "b_over_a_high")
    values = (float(np.median(a)), float(np.median(b)), *change)
    # JSON has no infinity.
    return {
        n: v if math.isfinite(v) else None for n, v in zip(names, values, strict=True)
    } | verdict


def _verdict(queries: Integers, gains: Integers) -> Json:
    """By the sign test. A query is better if more of its repeats are better than worse."""
    leads = np.bincount(queries - queries.min(), gains)
    better, worse = int((leads > 0).sum()), int((leads < 0).sum())
    p_value = statistics.sign_test(better, worse)
    verdict = "unclear" if gains.any() else "same"
    if p_value < _SIGNIFICANCE:
        verdict = "better" if better > worse else "worse"
    return {"better": better, "worse": worse, "p_value": p_value, "verdict": verdict}


def _option_differences(kind: str, pairs: Sequence[tuple[Entry, Entry]]) -> Iterator[Json]:
    """Each distinct change once, with the names of the entries that have it."""
    found: dict[str, tuple[Json, dict[str, None]]] = {}
    for pair in pairs:
        a, b = (flattened(each.options) | {"name": each.name} for each in pair)
        checksums = [getattr(each, "map_sha256", "")[:12] for each in pair]
        a["map checksum"], b["map checksum"] = checksums
        for key in a | b:
            has_only_moved = key == "ingest.path" and checksums[0] == checksums[1]
            if a.get(key) != b.get(key) and not has_only_moved and key != "queries.pairs":
                change = {"key": key, "a": a.get(key), "b": b.get(key)}
                found.setdefault(repr(change), (change, {}))[1][pair[1].name] = None
    for change, names in found.values():
        yield {"in": kind, "names": list(names), **change}
