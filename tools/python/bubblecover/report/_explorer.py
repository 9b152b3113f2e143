"""The section of the page in which the reader chooses what to see. explorer.js draws it."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from bubblecover import Environment
from bubblecover._geometry import Floats
from bubblecover.report import _html as html
from bubblecover.report._distributions import box_quantiles
from bubblecover.report._keys import flat_label, flattened
from bubblecover.report._measures import MEASURES, SHARED
from bubblecover.report._sample import Sample
from bubblecover.report._settings import Group
from bubblecover.report._study import MAX_MAPS_LISTED, Study, length_unit

# These keep the page's data to about 2 MB, however large the study.
_MAX_CELLS = 4000
_MAX_CURVE_VALUES = 100_000
_MIN_POINTS, _MAX_POINTS = 5, 300
_MAX_FOLDERS = 24


def explorer(study: Study, hardest_first: Sequence[Group]) -> str:
    planners = [(series, planner) for series in study.series for planner in series.planners]
    room = min(_MAX_CELLS // (len(planners) * len(study.settings)), MAX_MAPS_LISTED)
    maps = [each for each in study.maps if each in hardest_first[:room]]
    groups = [[Group(f"All {len(study.maps)} maps", study.environments), *_folders(study)], maps]
    if len(study.maps) == 1:
        groups = [study.maps]
    measures = [name for name in study.measures if name not in SHARED]
    data = {
        "measures": [
            {
                "log": each.logarithmic,
                "decimals": each.decimals,
                "title": each.title,
                "unit": each.unit,
            }
            for each in map(MEASURES.__getitem__, measures)
        ],
        "planners": [
            {
                "label": flat_label(planner),
                "color": series.style.color,
                "dashes": [2 * each for each in series.style.dashes[1]]
                if series.style.dashes
                else [],
            }
            for series, planner in planners
        ],
        "units": [length_unit(each.environments) for each in study.settings],
        "cells": [cells for part in groups for cells in _cells(study, part, measures)],
    }
    boxes = "".join(
        f'<label><input type="checkbox"{" checked" * (planner is series.planners[-1])}> '
        f'<span class="swatch" style="background:{series.style.color}"></span>'
        f"{escape(flat_label(planner))}</label>"
        for series, planner in planners
    )
    settings = html.select("explore-setting", "Setting", (each.label for each in study.settings))
    left_out = f" Only the {len(maps)} hardest maps can be chosen alone." * (room < len(study.maps))
    return (
        "<p>A box spans the middle half of the trials, with a line at the median, and its whiskers "
        "reach the 5th and 95th percentiles. A curve gives the share of all trials that are safe "
        f"and at or below a value. A trial that is not safe counts as infinite.{left_out}</p>"
        '<div class="controls">'
        + html.select("explore-measure", "Measure", (MEASURES[name].title for name in measures))
        + html.select("explore-map", "Map", (each.label for part in groups for each in part))
        + (settings if len(study.settings) > 1 else f"<span hidden>{settings}</span>")
        + '<label><input type="checkbox" id="explore-log"> Logarithmic axis</label></div>'
        '<fieldset><legend>Planners <button id="explore-all">All</button> '
        f'<button id="explore-none">None</button></legend><div id="explore-planners">{boxes}</div>'
        '</fieldset><div id="explore-boxes" class="scroll"></div><div id="explore-curves"></div>'
        + html.json_script("explore-data", data)
        + html.script("explorer.js")
    )


def _folders(study: Study) -> list[Group]:
    """The maps of each folder together, since a benchmark's folders are its kinds of scene."""
    folders: dict[str, list[Environment]] = {}
    for each in study.maps:
        if "/" in each.label and "ingest.path" in flattened(each.environments[0].swept):
            folders.setdefault(each.label.rpartition("/")[0], []).extend(each.environments)
    groups = [Group(f"{name}/ ({study.count_maps(e)} maps)", e) for name, e in folders.items()]
    return groups if len(groups) <= min(_MAX_FOLDERS, len(study.maps) / 2) else []


def _cells(study: Study, groups: Sequence[Group], measures: list[str]) -> list[Any]:
    """[group][setting][planner]."""
    planners = [planner for series in study.series for planner in series.planners]
    curves = max(len(groups) * len(study.settings) * len(planners) * len(measures), 1)
    points = int(np.clip(_MAX_CURVE_VALUES // curves, _MIN_POINTS, _MAX_POINTS))
    cells = []
    for group in groups:
        members = set(group.environments)
        by_setting = [[e for e in each.environments if e in members] for each in study.settings]
        cells.append(
            [
                [_cell(study.sample(environments, [each]), measures, points) for each in planners]
                for environments in by_setting
            ]
        )
    return cells


def _cell(sample: Sample, measures: list[str], points: int) -> list[Any] | None:
    """The counts of all, the safe and the solved trials, and a distribution for each measure."""
    if len(sample) == 0:
        return None
    return [
        len(sample),
        int(sample["safe"].sum()),
        int(sample["solved"].sum()),
        [_distribution(MEASURES[name].scale * sample.outcomes(name), points) for name in measures],
    ]


def _distribution(values: Floats, points: int) -> list[Any] | None:
    """The counts of all and of the finite values, the box, and finite values at even ranks."""
    ordered = np.sort(values[~np.isnan(values)])
    if len(ordered) == 0:
        return None
    finite = int(np.isfinite(ordered).sum())
    count = min(points, finite)
    curve = ordered[np.arange(count) * (finite - 1) // max(count - 1, 1)]
    box = [_rounded(value, 7) for value in box_quantiles(ordered)]
    return [len(ordered), finite, box, [_rounded(value, 5) for value in curve.tolist()]]


def _rounded(value: float, digits: int) -> float | None:
    """JSON has no infinity, so that is None."""
    if value == np.inf:
        return None
    return int(value) if value.is_integer() else float(f"{value:.{digits}g}")
