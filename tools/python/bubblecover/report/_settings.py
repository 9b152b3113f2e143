"""Tells apart what varies between environments: the map, and the setting, such as the radius."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bubblecover import Environment
from bubblecover.report._keys import as_cell, assignments, flattened, swept_keys, value_of
from bubblecover.report._robot_names import ROBOT_KEY

PATH_KEYS = ("ingest.path", "queries.path")


@dataclass(frozen=True, eq=False)
class Group:
    """Environments that a panel or a row of a table treats as one."""

    label: str
    environments: list[Environment]


@dataclass(frozen=True, eq=False)
class Setting(Group):
    """All maps under one combination of the swept values. Its label is empty if there are none."""

    values: dict[str, Any]


def setting_keys(environments: Sequence[Environment], robots: Mapping[int, str]) -> list[str]:
    """The swept keys, without the paths and the options that go with a path, such as its scale.

    The robot is a key too, if those alone would pool different robots.
    """
    keys = [
        key
        for key in swept_keys(environments)
        if key not in PATH_KEYS and not _follows_from_paths(environments, key)
    ]
    with_robot = [ROBOT_KEY, *keys]
    pooled, apart = (len(make_settings(environments, each, robots)) for each in (keys, with_robot))
    return with_robot if apart > pooled else keys


def make_settings(
    environments: Sequence[Environment], keys: Sequence[str], robots: Mapping[int, str]
) -> list[Setting]:
    """`robots` has the name of each environment's robot, by index."""
    settings: dict[tuple[Any, ...], Setting] = {}
    for environment in environments:
        cells = tuple(
            robots[environment.index] if key == ROBOT_KEY else as_cell(value_of(environment, key))
            for key in keys
        )
        values = dict(zip(keys, cells, strict=True))
        text = assignments({key: value for key, value in values.items() if value is not None})
        settings.setdefault(cells, Setting(text, [], values)).environments.append(environment)
    return list(settings.values())


def make_maps(environments: Sequence[Environment]) -> list[Group]:
    """One group for each map, labelled by its name and the part of its path that differs."""
    groups: dict[tuple[str, ...], list[Environment]] = {}
    for environment in environments:
        groups.setdefault(_map_of(environment), []).append(environment)
    labels = {}
    for name in {identity[0] for identity in groups}:
        namesakes = [identity for identity in groups if identity[0] == name]
        maps, queries = (_shortened([each[i] for each in namesakes]) for i in (1, 2))
        if len(set(maps)) == len(maps):
            queries = [""] * len(maps)
        for identity, *paths in zip(namesakes, maps, queries, strict=True):
            text = ", ".join(filter(None, paths))
            labels[identity] = f"{name}: {text}" if text else name
    return [Group(labels[identity], members) for identity, members in groups.items()]


def _map_of(environment: Environment) -> tuple[str, ...]:
    swept = flattened(environment.swept)
    return environment.name, *(str(swept.get(key, "")) for key in PATH_KEYS)


def _follows_from_paths(environments: Sequence[Environment], key: str) -> bool:
    sweeping = [each for each in environments if key in flattened(each.swept)]
    maps = {_map_of(each) for each in sweeping}
    pairs = {(_map_of(each), as_cell(value_of(each, key))) for each in sweeping}
    return len(pairs) == len(maps) and all(any(identity[1:]) for identity in maps)


def _shortened(paths: list[str]) -> list[str]:
    """Without the folders that all have in common."""
    folders = zip(*(path.split("/")[:-1] for path in paths), strict=False)
    shared = len(list(itertools.takewhile(lambda names: len(set(names)) == 1, folders)))
    return ["/".join(path.split("/")[shared:]) for path in paths]
