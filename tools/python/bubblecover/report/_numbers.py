"""Numbers as text, with the same precision throughout a column."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from bubblecover.report._measures import MEASURES, RATES

INFINITE = "∞"
Format = Callable[[float], str]


def column_format(values: Iterable[float], decimals: int | None = None) -> Format:
    """Unless `decimals` is given, the typical value gets three digits and the smallest two."""
    sizes = sorted(abs(value) for value in values if math.isfinite(value) and value != 0) or [1]
    if decimals is not None:
        pattern = f",.{decimals}f"
    elif sizes[-1] >= 1e7 or sizes[0] < 1e-4:
        pattern = ".2e"
    else:
        typical, least = (
            math.floor(math.log10(each)) for each in (sizes[len(sizes) // 2], sizes[0])
        )
        pattern = f",.{max(2 - typical, 1 - least, 0)}f"

    def text(value: float) -> str:
        if math.isnan(value):
            return ""
        return INFINITE if math.isinf(value) else format(value, pattern)

    return text


def measure_format(name: str, values: Iterable[float]) -> Format:
    """Takes values in the column's unit, and shows them in the measure's."""
    if name in RATES:
        return percent
    measure = MEASURES[name]
    text = column_format((measure.scale * value for value in values), measure.decimals)
    return lambda value: text(measure.scale * value)


def percent(share: float) -> str:
    """100.0 means all, and 0.0 none."""
    return f"{min(max(100 * share, 0.1), 99.9) if 0 < share < 1 else 100 * share:.1f}"


def key_text(value: Any) -> str:
    """A swept value from a table, in which a whole number may have become a float."""
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else str(value).removesuffix(".0")
