"""Pictures of a map: each sampler's cover and bubble path, then all trajectories together."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bubblecover import MapSketch
from bubblecover._geometry import Floats
from bubblecover.report._cutaway import Cutaway
from bubblecover.report._examples import Attempt, Example
from bubblecover.report._layout import (
    PAGE_INCHES,
    Legend,
    columns_for,
    descriptions,
    make_figure,
    panel_title,
    title_inches,
)
from bubblecover.report._series import distinct_samplers

_MAX_COVERS = 5
_WALL = "#404040"
_ENDS = (("Start", "o", 5), ("Goal", "*", 8))


def map_figure(example: Example) -> Figure:
    view = view_of(example)
    samplers = distinct_samplers(each.series for each in example.attempts if each.cover)
    covers = [each for each in example.attempts if each.series in samplers][:_MAX_COVERS]
    titles = [*(each.title for each in covers), f"{example.label}: all planners"]
    columns = columns_for(len(titles))
    width, height = view.high - view.low
    panel_height = float(np.clip(PAGE_INCHES / max(columns, 1.5) * height / width, 1, 4.2))
    panel_height += title_inches(titles, columns)
    notes = descriptions([example.environment])
    figure, places = make_figure(len(titles), panel_height, map_legend(example), notes)
    for place, attempt, title in zip(places, [*covers, None], titles, strict=True):
        axes = figure.add_subplot(place)
        draw_attempts(axes, view, example, [attempt] if attempt else example.attempts, attempt)
        panel_title(axes, title, columns)
    return figure


def map_legend(example: Example) -> Legend:
    curves = [(Line2D([], [], **each.series.style.line()), each.label) for each in example.attempts]
    return [*curves, *((_end_marker(marker, size), name) for name, marker, size in _ENDS)]


def draw_attempts(
    axes: Axes, view: View, example: Example, attempts: list[Attempt], covering: Attempt | None
) -> None:
    """The map, the cover of one attempt, and the curves of all."""
    view.draw_map(axes)
    if covering:
        _draw_cover(axes, view, covering)
    for each in attempts:
        if each.curve is not None:
            view.draw_curve(axes, each.curve, each)
    for end, (_, marker, size) in zip(view.project(example.ends), _ENDS, strict=True):
        axes.add_line(_end_marker(marker, size, end))
    fit_axes(axes, view)


class PlanarView:
    """A 2D map."""

    def __init__(self, sketch: MapSketch) -> None:
        self.sketch = sketch
        self.low, self.high = sketch.bounds_min, sketch.bounds_max

    def project(self, points: Floats) -> Floats:
        return points

    def draw_map(self, axes: Axes) -> None:
        sketch = self.sketch
        if sketch.free is not None:
            shades = np.where(sketch.free, 1, 0.88)
            axes.imshow(shades, "gray", vmin=0, vmax=1, origin="lower", extent=sketch.free_extent)
        square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        outlines = []
        for x, y, half_x, half_y, yaw in sketch.blocks:
            rotation = np.array([[np.cos(yaw), np.sin(yaw)], [-np.sin(yaw), np.cos(yaw)]])
            outlines.append(square * (half_x, half_y) @ rotation + (x, y))
        axes.add_collection(PolyCollection(outlines, facecolors=_WALL, linewidths=0))
        draw_discs(axes, sketch.balls[:, :2], sketch.balls[:, 2], _WALL)
        axes.add_collection(LineCollection(list(sketch.facets), colors=_WALL, linewidths=0.7))
        axes.plot(*sketch.points.T, ".", color=_WALL, markersize=0.9, mew=0, rasterized=True)
        low, high = sketch.bounds_min, sketch.bounds_max
        corners = (low + high + square * (high - low)) / 2
        axes.fill(*corners.T, fill=False, edgecolor="#999999", linewidth=0.5)

    def draw_curve(self, axes: Axes, curve: Floats, attempt: Attempt) -> None:
        axes.plot(*curve.T, zorder=4, **attempt.series.style.line())


class _CutawayView:
    """A 3D map, seen from above at a slant."""

    def __init__(self, example: Example) -> None:
        self.picture = Cutaway(example.sketch)
        shown = [self.picture.content_bounds(), self.project(example.ends)]
        for attempt in example.attempts:
            if attempt.curve is not None:
                shown.append(self.project(attempt.curve))
            if attempt.cover:
                centers, radii = self.project(attempt.cover.centers), attempt.cover.radii[:, None]
                shown += [centers - radii, centers + radii]
        self.low, self.high = np.vstack(shown).min(axis=0), np.vstack(shown).max(axis=0)

    def project(self, points: Floats) -> Floats:
        return self.picture.project(points)[:, :2]

    def draw_map(self, axes: Axes) -> None:
        # The map is drawn in translucent black, so that it lies over the cover without hiding it.
        shadow = np.zeros((*self.picture.image.shape, 4), np.uint8)
        shadow[..., 3] = 255 * (1 - self.picture.image)
        axes.imshow(shadow, origin="lower", extent=self.picture.extent, zorder=2.5)

    def draw_curve(self, axes: Axes, curve: Floats, attempt: Attempt) -> None:
        projected = self.project(curve)
        line = attempt.series.style.line()
        axes.plot(*projected.T, zorder=4, alpha=0.35, **line)
        hidden = self.picture.is_hidden(curve)
        axes.plot(*np.where(hidden[:, None], np.nan, projected).T, zorder=4, **line)


View = PlanarView | _CutawayView


def view_of(example: Example) -> View:
    return _CutawayView(example) if example.is_spatial else PlanarView(example.sketch)


def draw_discs(
    axes: Axes, centers: Floats, radii: Floats, face: object, edge: object = "none"
) -> None:
    discs = EllipseCollection(
        2 * radii,
        2 * radii,
        0,
        units="xy",
        offsets=centers,
        offset_transform=axes.transData,
        facecolors=face,
        edgecolors=edge,
        linewidths=0.4,
        zorder=2,
        rasterized=len(radii) > 1000,
    )
    axes.add_collection(discs, autolim=False)


def _draw_cover(axes: Axes, view: View, attempt: Attempt) -> None:
    cover, color = attempt.cover, attempt.series.style.color
    if cover is None:
        return
    centers, radii = view.project(cover.centers), cover.radii.clip(0)
    # Opaque discs, the largest on top, stay legible however many overlap.
    order = np.argsort(radii)
    draw_discs(axes, centers[order], radii[order], _tint(color, 0.13), _tint(color, 0.45))
    draw_discs(axes, centers[cover.path], radii[cover.path], to_rgba(color, 0.18), "#222222")


def _tint(color: str, strength: float) -> tuple[float, ...]:
    return tuple(1 - strength * (1 - channel) for channel in to_rgba(color))


def _end_marker(marker: str, size: float, at: Floats | None = None) -> Line2D:
    x, y = ([], []) if at is None else ([at[0]], [at[1]])
    return Line2D(x, y, ls="", marker=marker, ms=size, mfc="white", mec="black", mew=0.8, zorder=5)


class _Extent(Protocol):
    low: Floats
    high: Floats


def fit_axes(axes: Axes, view: _Extent) -> None:
    """Fits the axes to the map, and adds a scale bar below it."""
    size = view.high - view.low
    margin = 0.01 * size.max()
    power = 10 ** math.floor(math.log10(size[0] / 4))
    bar = max(step * power for step in (1, 2, 5) if step * power <= size[0] / 4)
    left, bottom = view.low[0], view.low[1] - 3 * margin
    axes.plot([left, left + bar], [bottom, bottom], color="black", linewidth=1)
    axes.text(left + bar + margin, bottom, f"{bar:g} m", va="center", fontsize=6.5)
    axes.set_xlim(left - margin, view.high[0] + margin)
    axes.set_ylim(bottom - 3 * margin, view.high[1] + margin)
    axes.set_aspect("equal")
    axes.set_axis_off()
