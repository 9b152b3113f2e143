"""Lays out panels in a figure as wide as a journal page, with a legend above and notes below."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import matplotlib.legend
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.lines import Line2D

from bubblecover import Environment
from bubblecover.report._series import Series

PAGE_INCHES = 7.2
_NOTE_CHARACTERS_PER_INCH = 20
_LEGEND_CHARACTERS_PER_INCH = 16
_MAX_DESCRIPTIONS = 12

Legend = Sequence[tuple[Artist, str]]


@dataclass(frozen=True)
class CaptionedFigure:
    """A figure with its title and caption. It is drawn on first use, perhaps by another process."""

    name: str
    """The name of its files, without the extension."""
    title: str
    caption: str
    draw: Callable[[], Figure]

    @cached_property
    def figure(self) -> Figure:
        return self.draw()


def wrap_and_escape(text: str, width: int) -> str:
    """Wraps a user's text, and escapes it so that matplotlib does not parse it as mathtext."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.fill(printable, width).replace("$", r"\$")


def panel_title(axes: Axes, text: str, columns: int) -> None:
    axes.set_title(_wrapped_title(text, columns))


def title_inches(texts: Iterable[str], columns: int) -> float:
    """The height of the tallest title."""
    return 0.1 + 0.15 * max(_wrapped_title(text, columns).count("\n") + 1 for text in texts)


def _wrapped_title(text: str, columns: int) -> str:
    return wrap_and_escape(text, 96 // max(columns, 2))


def columns_for(panels: int) -> int:
    return 2 if panels == 4 else min(panels, 3)


def legend_entries(series: Sequence[Series]) -> list[tuple[Artist, str]]:
    return [(Line2D([], [], **each.style.marked_line()), each.label) for each in series]


def solved_entry() -> tuple[Artist, str]:
    return Line2D(
        [], [], color="black", linestyle=":", linewidth=0.8
    ), "Solved, where not all is safe"


def make_figure(
    panels: int,
    panel_height: float,
    legend: Legend,
    notes: Iterable[str],
    columns: int | None = None,
) -> tuple[Figure, list[SubplotSpec]]:
    """A figure and the places of its panels."""
    columns = columns or columns_for(panels)
    rows = math.ceil(panels / columns)
    width = PAGE_INCHES if columns > 1 else 4.8
    footer = "\n".join(
        wrap_and_escape(note, int(width * _NOTE_CHARACTERS_PER_INCH)) for note in notes
    )
    max_characters = int(width * _LEGEND_CHARACTERS_PER_INCH)
    labels = [wrap_and_escape(text, max_characters - 10) for _, text in legend]
    legend_columns = _legend_columns(labels, max_characters)
    legend_lines = math.ceil(sum(text.count("\n") + 1 for text in labels) / legend_columns)
    height = rows * panel_height + 0.18 * legend_lines + 0.11 * len(footer.splitlines()) + 0.15

    figure = Figure(figsize=(width, height))
    top = 1.0
    if legend:
        entries = [(handle, text) for (handle, _), text in zip(legend, labels, strict=True)]
        box = add_legend(figure, entries, loc="upper center", ncols=legend_columns)
        # Debian's matplotlib 3.6 cannot make room for a legend by itself.
        top = (box.get_window_extent().y0 / figure.dpi - 0.03) / height
    figure.set_layout_engine("constrained", rect=(0, 0, 1, top))
    if footer:
        figure.supxlabel(footer, x=0.01, ha="left", fontsize=6, color="#444444")
    grid = figure.add_gridspec(rows, columns)
    return figure, [grid[divmod(panel, columns)] for panel in range(panels)]


def add_legend(owner: Figure | Axes, entries: Legend, **options: Any) -> matplotlib.legend.Legend:
    """The labels must be escaped already."""
    # They are set afterwards, since matplotlib may hide one that starts with an underscore.
    box = owner.legend([handle for handle, _ in entries], ["x"] * len(entries), **options)
    for text, (_, content) in zip(box.get_texts(), entries, strict=True):
        text.set_text(content)
    return box


def descriptions(environments: Iterable[Environment]) -> list[str]:
    notes = (
        f"{each.name}: {each.options['description']}"
        for each in environments
        if each.options.get("description")
    )
    return list(dict.fromkeys(notes))[:_MAX_DESCRIPTIONS]


def _legend_columns(labels: list[str], max_characters: int) -> int:
    """The number of columns that needs the fewest rows. A handle is about eight characters wide."""
    for rows in range(1, len(labels)):
        columns = np.array_split(labels, math.ceil(len(labels) / rows))
        if sum(max(map(len, column)) + 8 for column in columns) <= max_characters:
            return len(columns)
    return 1
