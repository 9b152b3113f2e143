"""Finds the environments, planners and trials of two runs that correspond."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Hashable, Sequence

import numpy as np
import pandas as pd

from bubblecover import Environment, Planner, Results
from bubblecover.report._keys import Entry, entry_label, flattened
from bubblecover.report._runs import AnyEntry, decisive_options
from bubblecover.report._settings import PATH_KEYS


def match_planners(a: Results, b: Results) -> list[tuple[Planner, Planner]]:
    keys: list[Callable[[Planner], Hashable]] = [
        lambda each: (each.name, _options(each)),
        entry_label,
        lambda each: each.name,
        _options,
    ]
    if len(a.planners) == len(b.planners) == 1:
        keys.append(lambda _: 0)
    return _match(a.planners, b.planners, keys)


def match_environments(a: Results, b: Results) -> list[tuple[Environment, Environment]]:
    def setting(environment: Environment) -> str:
        swept = flattened(environment.swept)
        return json.dumps(
            {key: swept[key] for key in swept if key not in PATH_KEYS}, sort_keys=True
        )

    keys: list[Callable[[Environment], Hashable]] = [
        lambda each: (each.name, each.map_sha256, _options(each)),
        entry_label,
        lambda each: (each.name, each.map_sha256, setting(each)),
        lambda each: (each.map_sha256, _options(each)),
        lambda each: each.name,
        lambda each: each.map_sha256,
    ]
    return _match(a.environments, b.environments, keys)


def match_trials(
    trials: tuple[pd.DataFrame, pd.DataFrame],
    environments: Sequence[tuple[Environment, Environment]],
    planners: Sequence[tuple[Planner, Planner]],
) -> pd.DataFrame:
    """A row for each pair of trials with the same start, goal and repeat.

    It has the places in `environments` and `planners`, and each trial's position, `a` and `b`.
    """
    queries = pd.DataFrame(
        [
            (place, *(each.index for each in pair), *numbers)
            for place, pair in enumerate(environments)
            for numbers in _match_queries(*pair)
        ],
        columns=["environment", "environment_a", "environment_b", "query_a", "query_b"],
        dtype=np.int64,
    ).reset_index(names="query")
    sides = []
    for number, (side, table) in enumerate(zip("ab", trials, strict=True)):
        places = {pair[number].index: place for place, pair in enumerate(planners)}
        own = pd.DataFrame(
            {
                side: np.arange(len(table)),
                "planner": table["planner_index"].map(places).fillna(-1 - number).astype(np.int64),
                "repeat": table["repeat"],
                f"environment_{side}": table["environment_index"],
                f"query_{side}": table["query"],
            }
        )
        sides.append(own.merge(queries)[["environment", "planner", "query", "repeat", side]])
    return sides[0].merge(sides[1])


def _options(entry: Entry) -> str:
    return json.dumps(decisive_options(entry), sort_keys=True)


def _match(
    a: Sequence[AnyEntry], b: Sequence[AnyEntry], keys: list[Callable[[AnyEntry], Hashable]]
) -> list[tuple[AnyEntry, AnyEntry]]:
    """Each key in turn pairs the entries that are left, where one of each run has its value."""
    partners: dict[AnyEntry, AnyEntry] = {}
    for key in keys:
        taken = set(partners.values())
        left = [(key(each), each) for each in a if each not in partners]
        right = [(key(each), each) for each in b if each not in taken]
        counts = [Counter(value for value, _ in side) for side in (left, right)]
        by_value = dict(right)
        partners |= {each: by_value[v] for v, each in left if counts[0][v] == counts[1][v] == 1}
    return [(each, partners[each]) for each in a if each in partners]


def _match_queries(a: Environment, b: Environment) -> list[tuple[int, int]]:
    """By their coordinates, since their numbers may differ."""
    waiting: dict[bytes, list[int]] = {}
    for number, ends in enumerate(b.queries + 0.0):
        waiting.setdefault(ends.tobytes(), []).append(number)
    return [
        (number, found.pop(0))
        for number, ends in enumerate(a.queries + 0.0)
        if (found := waiting.get(ends.tobytes()))
    ]
