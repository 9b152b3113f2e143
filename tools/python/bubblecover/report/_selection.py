"""Chooses the trials that `--where` asks for."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bubblecover.report._keys import (
    RUN_KEY,
    SelectionError,
    as_text,
    is_number,
    swept_keys,
    unknown,
    value_of,
)
from bubblecover.report._robot_names import ROBOT_KEY, robot_names
from bubblecover.report._runs import Runs

Where = Mapping[str, Any]
"""By key, the value to keep, or a list of them."""


def parse_conditions(conditions: Iterable[str]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for condition in conditions:
        key, equals, value = condition.partition("=")
        if not equals:
            raise SelectionError(f"--where {condition} must have the form KEY=VALUE")
        where.setdefault(key.strip(), []).append(value.strip())
    return where


def selected(runs: Runs, where: Where) -> NDArray[np.bool_]:
    """By trial, whether it meets every condition. An entry that lacks a key is kept."""
    kept = np.ones(len(runs.trials), dtype=bool)
    for key, wanted in where.items():
        column, values = _values(runs, key)
        chosen = np.array([value is None for value in values])
        for each in wanted if isinstance(wanted, list | tuple | set) else [wanted]:
            chosen |= _matches(key, values, each)
        kept &= chosen[runs.trials[column].to_numpy()]
    if where and not kept.any():
        raise SelectionError(f"no trial meets the conditions on {' and '.join(where)} together")
    return kept


def _values(runs: Runs, key: str) -> tuple[str, list[Any]]:
    """A column of indices, and the key's value for each index."""
    if key == RUN_KEY:
        return "run_index", list(runs.names)
    if key == ROBOT_KEY:
        return "environment_index", list(robot_names(runs.environments))
    for kind, entries in (("environment", runs.environments), ("planner", runs.planners)):
        values = [each.name if key == kind else value_of(each, key) for each in entries]
        if any(value is not None for value in values):
            return f"{kind}_index", values
    known = ["environment", "planner", *swept_keys([*runs.environments, *runs.planners])]
    raise unknown("key", key, known)


def _matches(key: str, values: Sequence[Any], wanted: Any) -> NDArray[np.bool_]:
    """Text is a pattern only if nothing equals it, since names such as RRT* hold a star."""
    text = as_text(wanted)
    try:
        parsed = json.loads(text)
    except ValueError:
        parsed = text
    hits = [
        value in (text, parsed) and is_number(value) <= is_number(parsed) and value is not None
        for value in values
    ]
    if not any(hits):
        hits = [
            isinstance(value, str)
            and (fnmatchcase(value, text) or (key.endswith("path") and _ends_with(value, text)))
            for value in values
        ]
    if not any(hits):
        raise unknown(key, text, (as_text(value) for value in values if value is not None))
    return np.array(hits)


def _ends_with(path: str, pattern: str) -> bool:
    return bool(PurePath(pattern).parts) and PurePath(path).match(pattern)
