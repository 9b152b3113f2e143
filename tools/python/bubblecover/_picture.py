"""Draws a field and a plan in it. The C++ program runs: python -m bubblecover._picture DATA FORMAT.

DATA is a JSON file, which is overwritten with the picture.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from bubblecover._geometry import Floats, Trajectory

_INCHES = 8
_SEGMENT_KEYS = ("duration", "control_points")


def _draw_plane(axes: Axes, plane: dict[str, Any], max_distance: float) -> AxesImage:
    distances = np.reshape(plane["distances"], (-1, plane["width"]))
    left, right, bottom, top = plane["extent"]
    pixel = (right - left) / plane["width"]
    options: dict[str, Any] = {"origin": "lower", "extent": (left, right, bottom, top)}
    colors = mpl.colormaps["viridis"].with_extremes(bad="#d9d9d9")
    image = axes.imshow(
        np.ma.masked_less_equal(distances, 0), colors, vmin=0, vmax=max_distance, **options
    )
    # A thin wall can fall between the samples, so free pixels next to an obstacle are drawn black.
    walls = np.zeros((*distances.shape, 4))
    walls[..., 3] = (distances > 0) & (distances < pixel)
    axes.imshow(walls, **options)
    first, second = ("xyz"[axis] for axis in plane["axes"])
    axes.set(xlabel=f"{first} (m)", ylabel=f"{second} (m)")
    axes.ticklabel_format(style="plain", useOffset=False)
    if "at" in plane:
        height = f"{plane['at']:.3f}".rstrip("0").rstrip(".")
        axes.set_title(f"{'xyz'[3 - sum(plane['axes'])]} = {height} m", fontsize=9)
    return image


def _draw_bubbles(axes: Axes, centers: Floats, radii: Floats, **style: Any) -> None:
    sizes = 2 * radii
    circles = EllipseCollection(
        sizes, sizes, 0, units="xy", offsets=centers, offset_transform=axes.transData, **style
    )
    axes.add_collection(circles, autolim=False)


def _draw_plan(axes: Axes, plane: dict[str, Any], data: dict[str, Any]) -> None:
    """In 3D, the path and its bubbles are projected, and the other bubbles cut by the plane."""
    if cover := data.get("bubble_cover"):
        centers, radii = np.array(cover["centers"]), np.array(cover["radii"])
        to_plane = centers[:, 3 - sum(plane["axes"])] - plane["at"] if "at" in plane else 0
        cut = radii > np.abs(to_plane)
        section_radii = np.sqrt((radii**2 - to_plane**2)[cut])
        shown, path = centers[:, plane["axes"]], cover["path"]
        _draw_bubbles(axes, shown[cut], section_radii, fc="none", ec=(1, 1, 1, 0.5), lw=0.4)
        _draw_bubbles(axes, shown[path], radii[path], fc=(1, 1, 1, 0.2), ec="white", lw=0.7)
    if segments := data.get("segments"):
        durations, points = ([each[key] for each in segments] for key in _SEGMENT_KEYS)
        line = Trajectory(np.array(durations), np.array(points)).polyline()
        axes.plot(*line[:, plane["axes"]].T, color="#ff3b1f", linewidth=1.6)


def _draw_queries(axes: Axes, plane: dict[str, Any], queries: list[list[float]]) -> None:
    """In 3D they are projected, so a start or goal may seem to lie in an obstacle."""
    for query in queries:
        start, goal = np.reshape(query, (2, -1))[:, plane["axes"]]
        axes.plot(*np.transpose([start, goal]), color="#ff3b1f", linewidth=0.6)
        axes.plot(*start, "o", mfc="white", mec="black", markersize=4)
        axes.plot(*goal, "s", mfc="#ff3b1f", mec="black", markersize=4)


def draw(data: dict[str, Any]) -> Figure:
    planes = data["planes"]
    sides = np.array([np.diff(plane["extent"])[::2] for plane in planes])
    heights = (0.8 * _INCHES * sides[:, 1] / sides[:, 0]).clip(0.8, _INCHES / len(planes) ** 0.5)
    figure = Figure((_INCHES, heights.sum() + 0.8 * len(planes) + 0.4), layout="constrained")
    panels = figure.subplots(len(planes), squeeze=False, height_ratios=heights)[:, 0]
    max_distance = max(max(plane["distances"]) for plane in planes) or 1
    for axes, plane in zip(panels, planes, strict=True):
        image = _draw_plane(axes, plane, max_distance)
        _draw_plan(axes, plane, data)
        _draw_queries(axes, plane, data.get("queries", []))
        for mark in data["marks"]:
            axes.plot(*np.take(mark, plane["axes"]), "o", mfc="white", mec="black", markersize=5)
    figure.colorbar(image, ax=list(panels), shrink=0.7, label="distance (m); grey is not free")
    figure.suptitle(data["title"], parse_math=False)
    return figure


if __name__ == "__main__":
    path = Path(sys.argv[1])
    draw(json.loads(path.read_bytes())).savefig(path, format=sys.argv[2], dpi=170)
