"""Colours, markers and fonts, the same in every figure."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any

# Mostly Okabe and Ito's colours and Paul Tol's. Markers and dashes work without colour.
_STYLES_BY_TYPE = {
    "ebg": ("#0072B2", "o"),
    "rbg": ("#009E73", "s"),
    "brm": ("#56B4E9", "D"),
    "rrt_star": ("#D55E00", "^"),
    "prm_star": ("#E69F00", "v"),
    "bit_star": ("#CC79A7", "P"),
    "rrt_connect": ("#000000", "X"),
    "informed_rrt_star": ("#882255", "<"),
    "guided": ("#8E24C9", "p"),
    "reusable": ("#E0147A", "H"),
    "explore": ("#117733", "d"),
}
# For further variants and custom methods, so that none can be mistaken for a built-in planner.
_SPARE_COLORS = (
    *("#999933", "#332288", "#CC3311", "#44AA99", "#777777", "#8C510A"),
    *("#EE8866", "#225555", "#AA99DD", "#66CC33", "#C9B200", "#663333"),
)
_SPARE_MARKERS = ">*hsvo^D<PX"
_DASHED, _DASH_DOT = (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2))

RC: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "legend.columnspacing": 1.4,
    "savefig.dpi": 220,
    # Journals refuse matplotlib's default Type 3 fonts.
    "pdf.fonttype": 42,
}


@dataclass(frozen=True)
class LineStyle:
    """The line style of one series."""

    color: str
    marker: str
    dashes: tuple[float, tuple[float, ...]] | None

    def line(self) -> dict[str, Any]:
        return {"color": self.color, "linestyle": self.dashes or "-"}

    def marked_line(self) -> dict[str, Any]:
        return {**self.line(), "marker": self.marker}

    def solved_line(self) -> dict[str, Any]:
        """For the share solved, where it is above the share that is safe."""
        return {"color": self.color, "linestyle": ":", "linewidth": 0.8}


def choose_styles(planners: list[tuple[str, bool]]) -> list[LineStyle]:
    """A distinct style for each planner, given as (type, is_baseline).

    The first planner of a built-in type gets the same style in every report. Baselines are dashed,
    and custom samplers and planners have dashes and dots.
    """
    types = [kind for kind, _ in planners]
    others = zip(itertools.cycle(_SPARE_COLORS), itertools.cycle(_SPARE_MARKERS))
    styles = []
    for index, (kind, is_baseline) in enumerate(planners):
        is_built_in = kind in _STYLES_BY_TYPE
        is_first = is_built_in and types.index(kind) == index
        color, marker = _STYLES_BY_TYPE[kind] if is_first else next(others)
        dashes = _DASHED if is_baseline else None if is_built_in else _DASH_DOT
        styles.append(LineStyle(color, marker, dashes))
    return styles
