"""Colours, markers and fonts, the same in every figure."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any

# Okabe and Ito's colours, then Paul Tol's. Markers and dashes tell series apart without colour.
_STYLES_BY_TYPE = {
    "ebg": ("#0072B2", "o"),
    "rbg": ("#009E73", "s"),
    "brm": ("#56B4E9", "D"),
    "rrt_star": ("#D55E00", "^"),
    "prm_star": ("#E69F00", "v"),
    "bit_star": ("#CC79A7", "P"),
    "rrt_connect": ("#000000", "X"),
    "informed_rrt_star": ("#882255", "<"),
    "guided": ("#332288", "p"),
}
_SPARE_STYLES = [("#999933", ">"), ("#44AA99", "*"), ("#777777", "h")]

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
    dashed: bool

    def line(self) -> dict[str, Any]:
        return {"color": self.color, "linestyle": (0, (4, 1.5)) if self.dashed else "-"}

    def marked_line(self) -> dict[str, Any]:
        return {**self.line(), "marker": self.marker}


def choose_styles(planners: list[tuple[str, bool]]) -> list[LineStyle]:
    """A distinct style for each planner, given as (type, is_baseline).

    The first planner of a built-in type gets the same style in every report.
    """
    types = [kind for kind, _ in planners]
    unused = [style for kind, style in _STYLES_BY_TYPE.items() if kind not in types]
    colors, markers = zip(*_STYLES_BY_TYPE.values(), *_SPARE_STYLES, strict=True)
    mixed = (
        (color, markers[(index + shift) % len(markers)])
        for shift in itertools.count(1)
        for index, color in enumerate(colors)
    )
    others = itertools.chain(_SPARE_STYLES, unused, mixed)
    styles = []
    for index, (kind, is_baseline) in enumerate(planners):
        is_first = kind in _STYLES_BY_TYPE and types.index(kind) == index
        color, marker = _STYLES_BY_TYPE[kind] if is_first else next(others)
        styles.append(LineStyle(color, marker, is_baseline))
    return styles
