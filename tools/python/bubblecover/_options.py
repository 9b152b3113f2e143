"""Converts options from Python values to the JSON that the C++ stages read."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any

from bubblecover._core import InputError


def _to_serializable(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"an option cannot be a {type(value).__name__}")


_ENCODER = json.JSONEncoder(default=_to_serializable, allow_nan=False)


def as_json(options: Mapping[str, Any]) -> str:
    try:
        return _ENCODER.encode(options)
    except ValueError as error:
        raise InputError(f"every number must be finite, but the options are {options}") from error
