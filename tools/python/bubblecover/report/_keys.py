"""The dotted keys of a config, such as "cover.overlap", and their values as text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from bubblecover import Environment, Planner

Entry = Environment | Planner

RUN_KEY = "run"
"""Not an option: it tells apart equal entries of several runs."""


class SelectionError(ValueError):
    """A key, a value or a planner was asked for that the results do not have."""


def flattened(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Turns nested sections into dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        is_section = isinstance(value, dict) and value
        flat |= flattened(value, f"{prefix}{key}.") if is_section else {prefix + key: value}
    return flat


def swept_keys(entries: Iterable[Entry]) -> list[str]:
    return list(dict.fromkeys(key for entry in entries for key in flattened(entry.swept)))


def value_of(entry: Entry, key: str) -> Any:
    """The entry's value of a key, swept or not; None if it has none."""
    swept = flattened(entry.swept)
    if key in swept:
        return swept[key]
    value: Any = entry.options
    for name, index in re.findall(r"([^.\[]+)|\[(\d+)\]", key):
        if name and isinstance(value, dict):
            value = value.get(name)
        elif index and isinstance(value, list) and int(index) < len(value):
            value = value[int(index)]
        else:
            return None
    return value


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def as_cell(value: Any) -> Any:
    """A number, text or None, which a table can hold and a dict can be keyed by."""
    return value if value is None or is_number(value) else as_text(value)


def assignments(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {as_text(value)}" for key, value in values.items())


def label(name: str, swept: Mapping[str, Any]) -> str:
    return f"{name} ({assignments(swept)})" if swept else name


def entry_label(entry: Entry) -> str:
    return label(entry.name, entry.swept)


def flat_label(entry: Entry) -> str:
    """Shorter than `entry_label` where a whole section is swept."""
    return label(entry.name, flattened(entry.swept))


def slug(text: str) -> str:
    """Part of a file's name."""
    return re.sub(r"[^a-z0-9]+", "_", text.lower())[:40].strip("_")


def unknown(what: str, given: str, known: Iterable[str]) -> SelectionError:
    choices = list(dict.fromkeys(known))
    listed = "; ".join(choices[:16]) + ("; ..." if len(choices) > 16 else "")
    return SelectionError(f'there is no {what} "{given}"; the results have: {listed or "none"}')
