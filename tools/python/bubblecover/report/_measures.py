"""What a trial is measured by."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bubblecover._geometry import Floats

SAFE_RATE = "safe_rate"
# A relative difference below this is a tie: it may come from the solver's tolerance alone.
TIE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Measure:
    title: str
    unit: str = ""
    """As shown. "length" stands for the unit of the environments at hand."""
    scale: float = 1
    """From the column's unit to the one shown."""
    logarithmic: bool = False
    decimals: int | None = None
    """None if the values at hand decide."""

    def heading(self, length_unit: str) -> str:
        unit = length_unit if self.unit == "length" else self.unit
        return f"{self.title} ({unit})" if unit else self.title


MEASURES = {
    SAFE_RATE: Measure("Safe success", "%", 100, decimals=1),
    "success_rate": Measure("Solved", "%", 100, decimals=1),
    "field_queries": Measure("Field queries", logarithmic=True, decimals=0),
    "field_calls": Measure("Field calls", logarithmic=True, decimals=0),
    "seconds": Measure("Time", "ms", 1000, logarithmic=True),
    "seconds_cpu": Measure("CPU time", "ms", 1000, logarithmic=True),
    "seconds_shared": Measure("Shared build", "ms", 1000),
    "shared_bytes": Measure("Shared memory", "MB", 1e-6),
    "length": Measure("Length", "length"),
    "length_over_best": Measure("Length / best", decimals=3),
    "length_over_optimum": Measure("Length / optimum", decimals=3),
    "cost": Measure("Cost", logarithmic=True),
    "scans": Measure("Scans", decimals=0),
    "replans": Measure("Replans", decimals=0),
    "seconds_slowest_step": Measure("Slowest step", "ms", 1000, logarithmic=True),
}
RATES = (SAFE_RATE, "success_rate")
SHARED = ("seconds_shared", "shared_bytes")
"""Facts about a cover that all trials on a map share, whatever their outcomes."""
EXPLORING = ("scans", "replans", "seconds_slowest_step")


def outcomes(trials: pd.DataFrame, measure: str) -> Floats:
    """By trial: the value if it is safe, infinite if it is not, and NaN if none was recorded."""
    if measure not in trials:
        return np.full(len(trials), np.nan)
    values = trials[measure].to_numpy(dtype=float)
    known = np.ones(len(trials), dtype=bool)
    if measure == "length_over_optimum":
        known = trials["optimal_length"].notna().to_numpy()
    elif measure in ("field_calls", "seconds_cpu"):
        known = values >= 0
    elif measure in EXPLORING:
        known = trials["explores"].to_numpy()
    return np.where(known, np.where(trials["safe"], values, np.inf), np.nan)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """top / bottom, with 0 / 0 = 1: lengths are 0 where the start equals the goal."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(top == bottom, 1.0, top / bottom)
