"""The figure of one swept key: a row of panels for each measure, with the key on the x axis."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bubblecover._geometry import Floats
from bubblecover.report._axes import format_axes, inches
from bubblecover.report._curves import draw_intervals
from bubblecover.report._keys import is_number, slug
from bubblecover.report._layout import (
    CaptionedFigure,
    Legend,
    make_figure,
    panel_title,
    solved_entry,
    wrap_and_escape,
)
from bubblecover.report._measures import MEASURES, RATES, SAFE_RATE
from bubblecover.report._numbers import key_text
from bubblecover.report._study import Study, length_unit
from bubblecover.report._sweeps import Line, Sweep, make_sweep

_CHARACTERS_PER_INCH = 14
_CAPTION = (
    "Safe success, and medians in which a trial that is not safe counts as infinite. Bars are 95% "
    "intervals. A point is hollow if its interval has no upper end, and missing if its median is "
    "infinite. A planner that does not sweep the key is a horizontal line."
)


def sweep_figure(study: Study, key: str) -> CaptionedFigure:
    return CaptionedFigure(
        f"sweep_{slug(key)}", f"Against {key}", _CAPTION, partial(_draw, study, key)
    )


def figure_measures(study: Study, keys: tuple[str, ...], objectives: set[str]) -> list[str]:
    """Safe success, effort, time, and the best measure of quality for these keys."""
    if len(objectives) == 1 and "length" not in objectives:
        quality = "cost"
    elif study.trials["optimal_length"].notna().all():
        quality = "length_over_optimum"
    else:
        # The best length changes with the setting, so a ratio to it would hide that effect.
        quality = "length" if set(keys) & set(study.setting_keys) else "length_over_best"
    return [SAFE_RATE, "field_queries", "seconds", quality]


def draw_sweep(axes: Axes, sweep: Sweep, lines: list[Line], measure: str) -> None:
    positions = _set_x_axis(axes, sweep)
    curves = [each for each in lines if each.points.keys() - {None}]
    gap = 0.014 if _is_numeric(sweep) else 0.6 / len(positions) / max(len(curves), 1)
    for line in lines:
        if None in line.points:
            _draw_reference(axes, line, measure)
        if line in curves:
            # Side by side, so that equal values and their intervals do not hide each other.
            shift = (curves.index(line) - (len(curves) - 1) / 2) * gap
            _draw_line(axes, sweep, line, _shifted(axes, positions, shift), measure)
    if measure in RATES:
        low = min(axes.get_ylim()[0], 90)
        axes.set_ylim(low, 100 + 0.04 * (100 - low))
    elif MEASURES[measure].logarithmic and 0 < axes.dataLim.y0 < axes.dataLim.y1 / 4:
        axes.set_yscale("log")
    else:
        axes.ticklabel_format(axis="y", useOffset=False)


def sweep_legend(sweep: Sweep) -> Legend:
    lines = [line for column in sweep.columns.values() for line in column]
    entries = {}
    for line in lines:
        is_curve = any(each.label == line.label and each.points.keys() - {None} for each in lines)
        style = line.style.marked_line() if is_curve else line.style.line()
        entries[line.label] = Line2D([], [], **style)
    differs = any(sample.has_unsafe for line in lines for sample in line.points.values())
    return [*((h, label) for label, h in entries.items()), *([solved_entry()] if differs else [])]


def _draw(study: Study, key: str) -> Figure:
    sweep = make_sweep(study, key)
    measures = figure_measures(study, (key,), sweep.objectives)
    panels = [(measure, title) for measure in measures for title in sweep.columns]
    is_faceted = len(sweep.columns) > 1
    columns = len(sweep.columns) if is_faceted else 2
    notes = [" ".join(sweep.notes)]
    figure, places = make_figure(
        len(panels), 1.7 if is_faceted else 2.3, sweep_legend(sweep), notes, columns
    )
    row: list[Axes] = []
    for index, ((measure, title), place) in enumerate(zip(panels, places, strict=True)):
        axes = figure.add_subplot(place)
        row.append(axes)
        draw_sweep(axes, sweep, sweep.columns[title], measure)
        if is_faceted and index < columns:
            panel_title(axes, title, columns)
        if is_faceted and index < len(panels) - columns:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
        if len(row) == len(sweep.columns):
            _share_y_axis(row)
            row[0].set_ylabel(MEASURES[measure].heading(length_unit(study.environments)))
            row = []
    figure.align_ylabels()
    return figure


def _share_y_axis(row: list[Axes]) -> None:
    filled = [axes for axes in row if axes.has_data()]
    if len(filled) > 1:
        lows, highs = np.transpose([axes.get_ylim() for axes in filled])
        if any(axes.get_yscale() == "log" for axes in filled):
            lows = np.array([0.85 * axes.dataLim.minposy for axes in filled])
            for axes in filled:
                axes.set_yscale("log")
        for axes in filled:
            axes.set_ylim(lows.min(), highs.max())
            axes.tick_params(labelleft=axes is filled[0])
    for axes in row:
        format_axes(axes)


def _set_x_axis(axes: Axes, sweep: Sweep) -> Floats:
    """Returns where the values are. Each gets a label if there is room."""
    texts = [key_text(value) for value in sweep.values]
    room = _CHARACTERS_PER_INCH * inches(axes)[0]
    axes.set_xlabel(wrap_and_escape(sweep.key, int(room)))
    if not _is_numeric(sweep):
        width = max(int(room / len(texts)), 1)
        fits = max(map(len, texts)) <= width
        labels = [wrap_and_escape(text, width if fits else 24) for text in texts]
        upright = len(texts) > room / 3 or any("\n" in label for label in labels)
        slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
        axes.set_xticks(
            range(len(texts)), labels, **({} if fits else {"rotation": 90} if upright else slant)
        )
        axes.set_xlim(-0.5, len(texts) - 0.5)
        return np.arange(len(texts), dtype=float)
    values = np.array(sweep.values, dtype=float)
    # The scale on which the values are more evenly spread.
    is_log = values[0] > 0 and _least_gap(np.log(values)) > 1.2 * _least_gap(values)
    axes.set_xscale("log" if is_log else "linear")
    scaled = np.log(values) if is_log else values
    limits = scaled[[0, -1]] + np.array([-0.09, 0.09]) * np.ptp(scaled)
    axes.set_xlim(*(np.exp(limits) if is_log else limits))
    places = (scaled - limits[0]) / np.ptp(limits) * room
    kept = [0]
    for index in range(1, len(values)):
        if places[index] - places[kept[-1]] > (len(texts[index]) + len(texts[kept[-1]])) / 2 + 0.5:
            kept.append(index)
    axes.set_xticks(values, [text if index in kept else "" for index, text in enumerate(texts)])
    axes.xaxis.set_minor_locator(ticker.NullLocator())
    return values


def _is_numeric(sweep: Sweep) -> bool:
    return all(map(is_number, sweep.values)) and not sweep.key.endswith("seed")


def _least_gap(values: Floats) -> float:
    return float(np.diff(values).min() / np.ptp(values))


def _shifted(axes: Axes, positions: Floats, share: float) -> Floats:
    """Moved by a share of the axis' length."""
    low, high = axes.get_xlim()
    if axes.get_xscale() == "log":
        return np.asarray(positions * (high / low) ** share)
    return positions + (high - low) * share


def _draw_line(axes: Axes, sweep: Sweep, line: Line, positions: Floats, measure: str) -> None:
    present = [index for index, value in enumerate(sweep.values) if value in line.points]
    xs, samples = positions[present], [line.points[sweep.values[index]] for index in present]
    estimates = MEASURES[measure].scale * np.array([each.estimate(measure) for each in samples])
    finite = np.isfinite(estimates[:, 0])
    # Names have no order, so no line joins them.
    joined: dict[str, Any] = {} if _is_numeric(sweep) else {"linestyle": "none"}
    style = line.style.marked_line() | joined
    if finite.any():
        axes.plot(xs, np.where(finite, estimates[:, 0], np.nan), **style)
        values, lows, highs = estimates[finite].T
        draw_intervals(axes, xs[finite], values, lows, highs, style)
    if measure == SAFE_RATE and any(each.has_unsafe for each in samples):
        solved = [100 * each["solved"].mean() for each in samples]
        axes.plot(xs, solved, marker="_", **(line.style.solved_line() | joined))
        if joined:
            axes.vlines(xs, estimates[:, 0], solved, **line.style.solved_line())


def _draw_reference(axes: Axes, line: Line, measure: str) -> None:
    sample, ends = line.points[None], axes.get_xlim()
    value = MEASURES[measure].scale * sample.estimate(measure).value
    if np.isfinite(value):
        axes.plot(ends, [value] * 2, linewidth=0.9, zorder=1.8, **line.style.line())
    if measure == SAFE_RATE and sample.has_unsafe:
        axes.plot(ends, [100 * sample["solved"].mean()] * 2, **line.style.solved_line())
