"""Arranges the trials along swept keys: which variants form a line, a column or a heat map."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bubblecover import Environment, Planner
from bubblecover.report._keys import (
    SelectionError,
    as_cell,
    is_number,
    label,
    unknown,
    value_of,
)
from bubblecover.report._robot_names import ROBOT_KEY
from bubblecover.report._sample import Sample
from bubblecover.report._series import objective_of, styles_of
from bubblecover.report._settings import PATH_KEYS
from bubblecover.report._study import Study
from bubblecover.report._style import LineStyle

_MAX_LINES = 10
_MAX_COLUMNS = 4


class Variant(NamedTuple):
    """A planner under one setting, on all its maps."""

    planner: Planner
    environments: list[Environment]
    values: dict[str, Any]


@dataclass(frozen=True)
class Line:
    label: str
    style: LineStyle
    points: dict[Any, Sample]
    """By the key's value. A planner that does not sweep the key has one point, at None."""


@dataclass(frozen=True)
class Sweep:
    """What the figure of one key shows."""

    key: str
    values: list[Any]
    columns: dict[str, list[Line]]
    """By title."""
    notes: list[str]
    objectives: set[str]


def varying_keys(study: Study) -> list[str]:
    """The keys that have several values for some planner, the budgets last."""
    variants = _all_variants(study)
    keys = dict.fromkeys(study.setting_keys + study.planner_keys)
    return sorted(
        (key for key in keys if _sweeping(variants, key)), key=study.budget_keys.__contains__
    )


def check_keys(study: Study, keys: Iterable[str]) -> None:
    known = varying_keys(study)
    for key in keys:
        if key in PATH_KEYS:
            raise SelectionError(f"{key} cannot be on an axis, since the report pools the maps")
        if key not in known:
            raise unknown("swept key with several values", key, known)


def make_sweep(study: Study, key: str, max_columns: int = _MAX_COLUMNS) -> Sweep:
    """Other keys become the columns and the lines. Those for which there is no room are pooled."""
    variants = _variants(study, [key])
    sweeping = _sweeping(variants, key)
    others = _other_keys(study, variants, [key])
    crossed = [each for each in others if _crossing(variants, key, each)]
    column_key = next(
        (each for each in crossed if len(_values(variants, each)) <= max_columns), None
    )
    line_keys = [each for each in others if each != column_key]
    while (poolable := [each for each in line_keys if each != ROBOT_KEY]) and len(
        _split(variants, line_keys)
    ) > _MAX_LINES:
        line_keys.remove(
            max(
                reversed(poolable),
                key=lambda each: (not _is_type(each), len(_values(variants, each))),
            )
        )

    groups = _split(variants, line_keys)
    styles = styles_of(members[0].planner for members in groups.values())
    columns: dict[str, list[Line]] = {}
    for value in _values(variants, column_key) if column_key else [None]:
        lines = columns[f"{column_key} = {value}" if column_key else ""] = []
        for (name, members), style in zip(groups.items(), styles, strict=True):
            shown = [each for each in members if each.values.get(column_key or "") in (value, None)]
            keys = [key] if members[0].planner.name in sweeping else []
            points = {
                at[0] if at else None: each for at, each in _samples(study, shown, keys).items()
            }
            lines.append(Line(name, style, points))
    pooled = [each for each in others if each != column_key and each not in line_keys]
    objectives = {objective_of(each.planner) for each in variants if each.planner.name in sweeping}
    maps = study.interval_note(each for variant in variants for each in variant.environments)
    notes = [*filter(None, [maps]), *_notes(study, [key], pooled)]
    return Sweep(key, _values(variants, key), columns, notes, objectives)


@dataclass(frozen=True)
class Grid:
    """What the heat maps of two keys show for one planner."""

    planner: str
    keys: tuple[str, str]
    values: tuple[list[Any], list[Any]]
    cells: dict[tuple[Any, ...], Sample]
    notes: list[str]
    objectives: set[str]


def make_grids(study: Study, x: str, y: str) -> list[Grid]:
    """One for each planner that sweeps both keys, and for each robot unless that is a key."""
    variants = _variants(study, [x, y])
    grids = []
    crossing = _crossing(variants, x, y)
    apart = [] if ROBOT_KEY in (x, y) else [ROBOT_KEY]
    for name, own in _split([v for v in variants if v.planner.name in crossing], apart).items():
        maps = study.count_maps(each for variant in own for each in variant.environments)
        notes = [f"Pooled over {maps} maps."] if maps > 1 else []
        notes += _notes(study, [x, y], _other_keys(study, own, [x, y]))
        values = _values(own, x), _values(own, y)
        objectives = {objective_of(each.planner) for each in own}
        grids.append(Grid(name, (x, y), values, _samples(study, own, [x, y]), notes, objectives))
    return grids


def _all_variants(study: Study) -> list[Variant]:
    variants = []
    for planner in study.planners:
        own = {key: as_cell(value_of(planner, key)) for key in study.planner_keys}
        for setting in study.settings:
            if len(study.sample(setting.environments, [planner])) > 0:
                given = {key: value for key, value in setting.values.items() if value is not None}
                variants.append(Variant(planner, setting.environments, own | given))
    return variants


def _variants(study: Study, keys: Sequence[str]) -> list[Variant]:
    """Each series at its largest budget, unless that is a key, on the maps that sweep the keys."""
    planners = [
        planner
        for each in study.series
        for planner in (each.planners if each.budget_key in keys else each.planners[-1:])
    ]
    maps = [each.environments for each in study.maps]
    for key in set(keys) & set(study.setting_keys) - {ROBOT_KEY}:
        # A map that has only one of the values would be mistaken for that value's effect.
        maps = [m for m in maps if len({as_cell(value_of(each, key)) for each in m}) > 1] or maps
    wanted = set(itertools.chain(*maps))
    return [
        each._replace(environments=environments)
        for each in _all_variants(study)
        if each.planner in planners
        and (environments := [e for e in each.environments if e in wanted])
    ]


def _values(variants: list[Variant], key: str) -> list[Any]:
    """Of the planners that sweep the key. Numbers are sorted, and others stay as listed."""
    names = _sweeping(variants, key)
    found = dict.fromkeys(each.values.get(key) for each in variants if each.planner.name in names)
    values = [value for value in found if value is not None]
    return sorted(values) if all(map(is_number, values)) else values


def _combinations(variants: list[Variant], keys: Sequence[str]) -> dict[str, set[tuple[Any, ...]]]:
    """By planner name, the combinations of values that it has for the keys."""
    found: dict[str, set[tuple[Any, ...]]] = {}
    for each in variants:
        found.setdefault(each.planner.name, set()).add(tuple(map(each.values.get, keys)))
    return found


def _sweeping(variants: list[Variant], key: str) -> list[str]:
    found = _combinations(variants, [key])
    return [name for name, values in found.items() if len(values - {(None,)}) > 1]


def _crossing(variants: list[Variant], x: str, y: str) -> list[str]:
    """The planners in which each of the two keys varies while the other stays the same."""
    names = []
    for name, found in _combinations(variants, [x, y]).items():
        pairs = {pair for pair in found if None not in pair}
        if all(len({pair[side] for pair in pairs}) < len(pairs) for side in (0, 1)):
            names.append(name)
    return names


def _other_keys(study: Study, variants: list[Variant], keys: Sequence[str]) -> list[str]:
    """Those that, with `keys`, tell the variants apart, but none that follows from others."""

    def count(chosen: list[str]) -> int:
        return sum(map(len, _combinations(variants, [*keys, *chosen]).values()))

    others: list[str] = []
    # A type comes first, since it explains which options a variant has.
    for key in sorted(study.setting_keys + study.planner_keys, key=lambda each: not _is_type(each)):
        if count([*others, key]) > count(others):
            others.append(key)
    return sorted(others, key=lambda each: each not in study.setting_keys)


def _is_type(key: str) -> bool:
    return key.endswith((".type", ".objective"))


def _split(variants: list[Variant], keys: Sequence[str]) -> dict[str, list[Variant]]:
    """By planner name, and by the values of those keys that vary for that planner."""
    counts = {key: _combinations(variants, [key]) for key in keys}
    groups: dict[str, list[Variant]] = {}
    for each in variants:
        name = each.planner.name
        varying = [key for key in keys if len(counts[key][name]) > 1]
        values = {key: each.values[key] for key in varying if each.values.get(key) is not None}
        groups.setdefault(label(name, values), []).append(each)
    return groups


def _samples(
    study: Study, variants: list[Variant], keys: Sequence[str]
) -> dict[tuple[Any, ...], Sample]:
    cells: dict[tuple[Any, ...], list[tuple[Environment, Planner]]] = {}
    for each in variants:
        pairs = cells.setdefault(tuple(map(each.values.get, keys)), [])
        pairs += [(environment, each.planner) for environment in each.environments]
    return {values: study.sample_of(pairs) for values, pairs in cells.items()}


def _notes(study: Study, keys: Sequence[str], pooled: Sequence[str]) -> list[str]:
    notes = []
    if pooled:
        notes.append(f"Pooled over all values of {', '.join(pooled)}; --where chooses one.")
    if study.budget_keys - set(keys):
        notes.append("Other swept budgets are at their largest.")
    return notes
