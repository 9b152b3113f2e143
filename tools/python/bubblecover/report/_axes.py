"""Grids, limits and ticks whose labels do not collide."""

from __future__ import annotations

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes


def format_axes(axes: Axes) -> None:
    axes.grid(visible=True)
    if not axes.has_data():
        axes.text(0.5, 0.5, "Too few safe trials", ha="center", transform=axes.transAxes)
        axes.set_yticks([])
    for axis, set_limits in ((axes.xaxis, axes.set_xlim), (axes.yaxis, axes.set_ylim)):
        if axis.get_scale() != "log" or isinstance(axis.get_major_locator(), ticker.FixedLocator):
            continue
        low, high = axis.get_view_interval()
        if high < 5 * low:
            # A single value, or a few close ones, would get one tick or none.
            low, high = set_limits(np.sqrt(low * high / 5), np.sqrt(low * high * 5))
        powers = np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
        # Powers of ten alone would leave a short axis with one label or none.
        ticks = np.outer(10**powers, (1, 2, 5) if high < 30 * low else 1).ravel()
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        axis.set_major_locator(ticker.FixedLocator(list(ticks[:: len(ticks) // 8 + 1])))
        if low > 1e-3 and high < 1e5 and (high < 30 * low or axis is axes.yaxis):
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
        else:
            axis.set_major_formatter(ticker.LogFormatterSciNotation(minor_thresholds=(9, 9)))
        # Minor ticks take most of the time to draw a panel.
        axis.set_minor_locator(ticker.NullLocator())


def inches(axes: Axes) -> tuple[float, float]:
    """The width and the height, which a layout engine may still change a little."""
    box = axes.get_window_extent()
    return box.width / axes.figure.dpi, box.height / axes.figure.dpi
