"""Joins the results of several runs into one list of environments, planners and trials."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from bubblecover import Environment, Planner, Results
from bubblecover.report._keys import RUN_KEY, SelectionError, flattened, value_of

AnyEntry = TypeVar("AnyEntry", Environment, Planner)

# These change what is kept or how much is run, and no trial's outcome.
_INCIDENTAL = ("name", "description", "repeats", "metrics.", "limits.")
# A file may have moved between runs. The map's checksum and the queries are compared instead.
_INPUTS = ("ingest.path", "queries.")
# An option that an older version lacks has such a default.
_UNSET: tuple[Any, ...] = (0, [], "auto")


@dataclass(frozen=True, eq=False)
class Runs:
    results: list[Results]
    names: list[str]
    environments: list[Environment]
    planners: list[Planner]
    trials: pd.DataFrame
    """Its indices refer to the two lists above. `run_index` and `row` say where a trial is from."""

    def source(self, trial: int) -> tuple[Results, int]:
        """The results that hold a trial, and its row there."""
        return self.results[self.trials["run_index"].iat[trial]], int(self.trials["row"].iat[trial])


def join(results: Sequence[Results]) -> Runs:
    """Equal entries become one. Options in which entries of one name differ become swept keys.

    A planner that ran in the same environment in several runs gets the swept key `run`.
    """
    if len({each.path.resolve() for each in results}) != len(results) or not results:
        raise SelectionError("give at least one run, and each only once")
    names = run_names(results)
    parts = [
        each.trials.assign(run_index=i, row=each.trials.index) for i, each in enumerate(results)
    ]
    if len(results) == 1:
        return Runs([results[0]], names, results[0].environments, results[0].planners, parts[0])

    environments, places = _merge([each.environments for each in results], names, _problems)
    covered: dict[Hashable, list[int]] = {}
    for run, each in enumerate(results):
        for identity in {_identity(planner) for planner in each.planners}:
            covered.setdefault(identity, []).extend(set(places[run]))

    def run_if_repeated(planner: Planner, run: int) -> Hashable:
        where = covered[_identity(planner)]
        return run if len(set(where)) < len(where) else None

    planners, planner_places = _merge([each.planners for each in results], names, run_if_repeated)
    for run, part in enumerate(parts):
        part["environment_index"] = np.take(places[run], part["environment_index"])
        part["planner_index"] = np.take(planner_places[run], part["planner_index"])
    return Runs(list(results), names, environments, planners, pd.concat(parts, ignore_index=True))


def run_names(results: Sequence[Results]) -> list[str]:
    """What tells the runs' paths apart: usually the names of their folders."""
    paths = [each.path.absolute() for each in results]
    paths = [path.parent if path.name == "results.h5" else path for path in paths]
    common = os.path.commonpath([path.parent for path in paths])
    return [os.path.relpath(path, common) for path in paths]


def decisive_options(entry: Environment | Planner) -> dict[str, Any]:
    """The options on which the outcome of a trial depends, by dotted key."""
    options = flattened(entry.options)
    return {
        key: value
        for key, value in options.items()
        if not key.startswith(_INCIDENTAL + _INPUTS) and value not in _UNSET
    }


def _identity(entry: Environment | Planner) -> Hashable:
    return entry.name, json.dumps(decisive_options(entry), sort_keys=True)


def _problems(environment: Environment, _run: int) -> Hashable:
    return environment.map_sha256, environment.queries.tobytes()


def _merge(
    by_run: list[list[AnyEntry]], names: list[str], detail: Callable[[AnyEntry, int], Hashable]
) -> tuple[list[AnyEntry], list[list[int]]]:
    """The distinct entries, and for each run the places of its own among them."""
    found: dict[Hashable, int] = {}
    firsts: list[tuple[AnyEntry, int]] = []
    places: list[list[int]] = [[] for _ in by_run]
    for run, entries in enumerate(by_run):
        for entry in entries:
            key: Hashable = (_identity(entry), detail(entry, run))
            # Equal entries of one run, such as two copies of a map, stay apart.
            while found.get(key) in places[run]:
                key = (key,)
            if found.setdefault(key, len(firsts)) == len(firsts):
                firsts.append((entry, run))
            places[run].append(found[key])
    merged: dict[int, AnyEntry] = {}
    for name in {entry.name for entry, _ in firsts}:
        indices = [index for index, (entry, _) in enumerate(firsts) if entry.name == name]
        swept = _telling_apart([firsts[index] for index in indices], names)
        for index, values in zip(indices, swept, strict=True):
            merged[index] = replace(firsts[index][0], index=index, swept=values)
    return [merged[index] for index in sorted(merged)], places


def _telling_apart(namesakes: list[tuple[AnyEntry, int]], names: list[str]) -> list[dict[str, Any]]:
    """Swept values that give each entry of one name a label of its own."""
    if len({run for _, run in namesakes}) == 1:
        return [entry.swept for entry, _ in namesakes]
    options = [decisive_options(entry) for entry, _ in namesakes]
    keys = [key for entry, _ in namesakes for key in flattened(entry.swept)]
    if len({getattr(entry, "map_sha256", "") for entry, _ in namesakes}) > 1:
        keys.append("ingest.path")
    keys += [
        key
        for each in options
        for key in {**options[0], **each}
        if each.get(key) != options[0].get(key)
    ]
    swept = [
        {key: value for key in dict.fromkeys(keys) if (value := value_of(entry, key)) is not None}
        for entry, _ in namesakes
    ]
    is_distinct = len({json.dumps(each) for each in swept}) == len(swept)
    if is_distinct and all(swept):
        return swept
    return [each | {RUN_KEY: names[run]} for each, (_, run) in zip(swept, namesakes, strict=True)]
